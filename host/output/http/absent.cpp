// For a build that leaves it out.
#include "host/base/features/features.hpp"
#include "host/output/http/http_site.hpp"

namespace fxfix {

struct Showcase::Parts {};

Showcase::Showcase(const HttpSettings& /*unused*/) { RefuseWithout(Part::kHttp); }
Showcase::~Showcase() = default;

// NOLINTBEGIN(performance-unnecessary-value-param): as they are declared
std::string Showcase::Url() const { RefuseWithout(Part::kHttp); }
void Showcase::Show(std::shared_ptr<const DayResults> /*unused*/) { RefuseWithout(Part::kHttp); }
void Showcase::Show(Vitals /*unused*/) { RefuseWithout(Part::kHttp); }
// NOLINTEND(performance-unnecessary-value-param)

void CheckToken(const std::string& /*unused*/) { RefuseWithout(Part::kHttp); }

}  // namespace fxfix
