// The sink that serves the appliance's HTTP routes: the page, the same results as JSON, health and
// metrics.
#pragma once

#include "host/base/values/endpoint.hpp"
#include "host/control/result_sink.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

struct HttpSettings {
  static constexpr Endpoint kDefaultAddress{0x7f00'0001, 8'314};

  std::optional<Endpoint> listen;  // if unset, kDefaultAddress, or a free port if that is taken
  std::vector<std::string> hosts;
  std::optional<std::string> token_file;
};

// OnResults and Show only swap a pointer. All other work is done on the requesting client's thread.
class HttpSite final : public ResultSink {
 public:
  // The rest of the server's clients are kept for other requests.
  static constexpr int kMaxStreams = 24;

  // Throws Error if it cannot listen, or the token cannot be read.
  explicit HttpSite(const HttpSettings& settings);
  ~HttpSite() override;

  [[nodiscard]] std::string Url() const;
  void OnResults(const ResultUpdate& update) override;
  void Show(ApplianceStatus appliance);

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

// Throws Error unless the file holds a valid token.
void CheckToken(const std::string& path);

}  // namespace fxfix
