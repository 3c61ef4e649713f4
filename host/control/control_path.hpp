// Collects what the packet path has found, prices it, decides the positions, and hands the results
// to the sinks. `replay`, `run` and the library all go this way. It reads no clock, file or socket.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/control/result_sink.hpp"
#include "host/fixing/pricing/pricer.hpp"
#include "host/fixing/windows/tracker.hpp"

namespace fxfix {

struct ControlOptions {
  std::string source;  // names the input, for the store
  // It keeps only the latest day, and a book that cannot be decided is a result and not an Error.
  bool is_live = false;
  bool is_users_window = false;
  std::vector<GivenPrice> given;
  // For a tracker on another thread. It is called only when a sink asks for the evidence.
  std::function<void()> collect_ticks;
};

class ControlPath {
 public:
  explicit ControlPath(Calendar& calendar, ControlOptions options = {});

  // It must outlive the last Publish. Sinks are called in this order.
  void AddSink(ResultSink& sink) { sinks_.push_back(&sink); }

  // A window that has ended keeps the rate that it has.
  void SetSpotRates(std::shared_ptr<const SpotRates> rates);
  void SetPortfolio(Portfolio portfolio);
  [[nodiscard]] const Portfolio& Positions() const noexcept { return *portfolio_; }
  // Counts the portfolios that were given.
  [[nodiscard]] std::int64_t BookNumber() const noexcept { return book_number_; }

  // From a tracker on this thread. True if it had any finding. Throws Error if it lost some.
  bool Collect(Tracker& tracker) {
    return (!tracker.outbox.IsEmpty() || !tracker.tick_log.IsEmpty()) && TakeAll(tracker);
  }
  void Collect(const Finding& finding);
  // True once after the calendar has learnt of an expiry, which may change the fixings needed.
  [[nodiscard]] bool TakeCalendarChange() noexcept {
    return std::exchange(calendar_changed_, false);
  }
  // Whether there is a window, and anything has come since the last Publish.
  [[nodiscard]] bool IsDue() const noexcept { return is_due_ && day_; }

  [[nodiscard]] Results Price();
  // Decides the positions and calls the sinks. What it returns is valid until the next call.
  const Results& Publish(Results priced);
  // So that all of the next results count as changed, for a reader who has come late.
  void ForgetPublished();
  // So that an input can be read again.
  void ForgetEvidence() { pricer.ForgetBefore(Date::max()); }

  Pricer pricer;

 private:
  bool TakeAll(Tracker& tracker);
  [[nodiscard]] std::shared_ptr<const DecidedBook> Decide(const Results& priced);

  Calendar& calendar_;
  ControlOptions options_;
  std::vector<ResultSink*> sinks_;
  std::shared_ptr<const Portfolio> portfolio_ = std::make_shared<Portfolio>();
  std::int64_t book_number_ = 0;
  std::shared_ptr<const PreparedBook> prepared_;
  std::optional<Date> day_;  // of the latest window
  std::optional<Date> priced_day_;
  bool is_due_ = false;
  bool calendar_changed_ = false;
  Results published_;
};

}  // namespace fxfix
