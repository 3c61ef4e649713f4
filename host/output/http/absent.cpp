// Stubs for a build without the HTTP feature.
#include "host/base/features/features.hpp"
#include "host/output/http/http_site.hpp"

namespace fxfix {

class HttpSite::Parts {};

HttpSite::HttpSite(const HttpSettings& /*unused*/) { RefuseWithout(Feature::kHttp); }
HttpSite::~HttpSite() = default;

// NOLINTBEGIN(performance-unnecessary-value-param): as they are declared
std::string HttpSite::Url() const { RefuseWithout(Feature::kHttp); }
void HttpSite::OnResults(const ResultUpdate& /*unused*/) { RefuseWithout(Feature::kHttp); }
void HttpSite::Show(ApplianceStatus /*unused*/) { RefuseWithout(Feature::kHttp); }
// NOLINTEND(performance-unnecessary-value-param)

void CheckToken(const std::string& /*unused*/) { RefuseWithout(Feature::kHttp); }

}  // namespace fxfix
