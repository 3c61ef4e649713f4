// What the appliance serves: the page, the same results as JSON, its health and its metrics.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "host/output/formats/day.hpp"
#include "host/output/http/access.hpp"
#include "host/output/http/appliance_status.hpp"

namespace fxfix {

// Showing only swaps a pointer. All else is done on the thread of the client who asks.
class Site {
 public:
  // The rest of the server's clients are kept for other requests.
  static constexpr int kMaxStreams = 24;
  // Vitals that are older than this come from a control thread that is stuck.
  static constexpr Duration kStaleAfter = std::chrono::seconds{5};

  explicit Site(AccessRules access);

  void Show(std::shared_ptr<const DayResults> day);
  void Show(ApplianceStatus appliance);
  // Ends the streams.
  void Close();

  [[nodiscard]] HttpReply Answer(const HttpRequest& request);

 private:
  struct Shown {
    std::shared_ptr<const DayResults> day;
    std::shared_ptr<const ApplianceStatus> appliance;
    Timestamp at;  // of the vitals, on the steady clock
    bool is_closed = false;

    [[nodiscard]] std::optional<std::string> WhyUnhealthy() const;
  };

  void Change(const std::function<void(Shown&)>& change);
  [[nodiscard]] Shown Look();
  [[nodiscard]] HttpReply Route(const std::string& path);
  [[nodiscard]] HttpReply OpenStream();
  void Stream(const Output& output);
  [[nodiscard]] std::shared_ptr<const std::string> Render(
      const std::shared_ptr<const DayResults>& day);

  AccessRules access_;
  std::atomic<int> streams_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  Shown shown_;

  std::mutex render_mutex_;  // so that a day is rendered once, however many watch it
  std::shared_ptr<const DayResults> rendered_day_;
  std::shared_ptr<const std::string> rendered_;
};

}  // namespace fxfix
