#include "host/output/http/http_site.hpp"

#include "host/base/values/error.hpp"
#include "host/output/http/site.hpp"

namespace fxfix {

struct Showcase::Parts {
  explicit Parts(const HttpSettings& settings)
      : site({settings.hosts, settings.token_file ? std::optional(ReadToken(*settings.token_file))
                                                  : std::nullopt}) {
    const auto answer = [this](const HttpRequest& request) { return site.Answer(request); };
    try {
      server.emplace(settings.listen.value_or(HttpSettings::kUsualAddress), answer);
    } catch (const Error& error) {
      if (settings.listen) throw Error("the page cannot be served: {}", error.what());
      server.emplace(Endpoint{HttpSettings::kUsualAddress.address, 0}, answer);
    }
  }

  Site site;
  std::optional<HttpServer> server;
};

Showcase::Showcase(const HttpSettings& settings) : parts_(std::make_unique<Parts>(settings)) {}
Showcase::~Showcase() { parts_->site.Close(); }

std::string Showcase::Url() const {
  return fmt::format("http://{}/", FormatEndpoint(parts_->server->Address()));
}
void Showcase::Show(std::shared_ptr<const DayResults> day) { parts_->site.Show(std::move(day)); }
void Showcase::Show(Vitals vitals) { parts_->site.Show(std::move(vitals)); }

void CheckToken(const std::string& path) { static_cast<void>(ReadToken(path)); }

}  // namespace fxfix
