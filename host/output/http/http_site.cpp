#include "host/output/http/http_site.hpp"

#include "host/base/values/error.hpp"
#include "host/output/http/site.hpp"

namespace fxfix {

struct HttpSite::Parts {
  explicit Parts(const HttpSettings& settings)
      : site({settings.hosts, settings.token_file ? std::optional(ReadToken(*settings.token_file))
                                                  : std::nullopt}) {
    const auto answer = [this](const HttpRequest& request) { return site.Answer(request); };
    try {
      server.emplace(settings.listen.value_or(HttpSettings::kDefaultAddress), answer);
    } catch (const Error& error) {
      if (settings.listen) throw Error("the page cannot be served: {}", error.what());
      server.emplace(Endpoint{HttpSettings::kDefaultAddress.address, 0}, answer);
    }
  }

  Site site;
  std::optional<HttpServer> server;
};

HttpSite::HttpSite(const HttpSettings& settings) : parts_(std::make_unique<Parts>(settings)) {}
HttpSite::~HttpSite() { parts_->site.Close(); }

std::string HttpSite::Url() const {
  return fmt::format("http://{}/", FormatEndpoint(parts_->server->Address()));
}
void HttpSite::OnResults(const ResultUpdate& update) { parts_->site.Show(DayOf(update)); }
void HttpSite::Show(ApplianceStatus appliance) { parts_->site.Show(std::move(appliance)); }

void CheckToken(const std::string& path) { static_cast<void>(ReadToken(path)); }

}  // namespace fxfix
