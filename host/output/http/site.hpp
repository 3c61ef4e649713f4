// The appliance's HTTP routes: the page, the same results as JSON, health and metrics.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "host/output/formats/day_results.hpp"
#include "host/output/http/access.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

// Show only swaps a pointer. All other work is done on the requesting client's thread.
class Site {
 public:
  // The rest of the server's clients are kept for other requests.
  static constexpr int kMaxStreams = 24;
  // A status older than this means that the control thread is stuck.
  static constexpr Duration kStaleAfter = std::chrono::seconds{5};

  explicit Site(AccessRules rules);

  void Show(std::shared_ptr<const DayResults> day);
  void Show(ApplianceStatus appliance);
  // Ends the streams.
  void Close();

  [[nodiscard]] HttpReply Answer(const HttpRequest& request);

 private:
  struct State {
    std::shared_ptr<const DayResults> day;
    std::shared_ptr<const ApplianceStatus> appliance;
    Timestamp at;  // when `appliance` was set, on the steady clock
    bool is_closed = false;

    [[nodiscard]] std::optional<std::string> WhyUnhealthy() const;
  };

  void Change(const std::function<void(State&)>& change);
  [[nodiscard]] State ReadState();
  [[nodiscard]] HttpReply Route(const std::string& path);
  [[nodiscard]] HttpReply OpenStream();
  void Stream(const Output& output);
  [[nodiscard]] std::shared_ptr<const std::string> Render(
      const std::shared_ptr<const DayResults>& day);

  AccessRules access_rules_;
  std::atomic<int> streams_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  State state_;

  std::mutex render_mutex_;  // so that a day is rendered once for all clients
  std::shared_ptr<const DayResults> rendered_day_;
  std::shared_ptr<const std::string> rendered_;
};

}  // namespace fxfix
