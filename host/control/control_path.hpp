// The control path: collects the packet path's findings, prices them, decides the positions, and
// passes the results to the sinks. `replay`, `run` and the library all use it. It reads no clock,
// file or socket.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/control/amendments.hpp"
#include "host/control/result_sink.hpp"
#include "host/fixing/pricing/pricer.hpp"
#include "host/fixing/windows/tracker.hpp"

namespace fxfix {

struct ControlOptions {
  std::string source;  // names the input, for the store
  // Keep only the latest day, and report an undecidable book as a result instead of throwing.
  bool is_live = false;
  bool is_users_window = false;
  std::vector<GivenPrice> given;
  // Fetches the ticks of a tracker on another thread. Called only when they are needed.
  std::function<void()> collect_ticks;
  // Set while a closed window's evidence waits on another thread. A rehearsal, or results that are
  // only provisional, then give way to it.
  const std::atomic<bool>* has_closed = nullptr;
};

class ControlPath {
 public:
  explicit ControlPath(Calendar& calendar, ControlOptions options = {});

  // The sink must outlive the last Publish. Sinks are called in the order they were added.
  void AddSink(ResultSink& sink) { sinks_.push_back(&sink); }

  // A window that has ended keeps its old rate.
  void SetSpotRates(std::shared_ptr<const SpotRates> rates, std::optional<Date> today = {});
  void SetPortfolio(Portfolio portfolio);
  [[nodiscard]] const Portfolio& Positions() const noexcept { return *portfolio_; }
  // How many portfolios have been set.
  [[nodiscard]] std::int64_t BookNumber() const noexcept { return book_number_; }

  // Drains a tracker on this thread. True if it had findings. Throws Error if it lost any.
  bool Collect(Tracker& tracker) {
    return (!tracker.outbox.IsEmpty() || !tracker.tick_log.IsEmpty()) && TakeAll(tracker);
  }
  void Collect(const Finding& finding);
  // It stands for the window for as long as it lacks less than the tracker's own evidence.
  void Collect(RecoveredWindow recovered);
  // What an earlier run found. Call before any evidence is collected.
  void Restore(const FixingKey& key, Contradictions found) { amendments_.Add(key, found); }
  // True once after the calendar gains an expiry, which may change the fixings needed.
  [[nodiscard]] bool TakeCalendarChange() noexcept {
    return std::exchange(calendar_changed_, false);
  }
  // True if there is a window, and anything has changed since the last Publish.
  [[nodiscard]] bool IsDue() const noexcept { return is_due_ && day_; }

  [[nodiscard]] Results Price();
  // Decides the positions and calls the sinks. The result is valid until the next call.
  const Results& Publish(Results priced);
  // Prices and decides windows that are about to close, from Tracker::Forecast, and lets the sinks
  // get ready. It changes no result: Price and Publish take from it only what has the same inputs.
  void Rehearse(std::span<const Evidence> forecasts);
  // Makes all the next results count as changed, for a reader that joined late.
  void ForgetPublished();
  // Call before reading an input again.
  void ForgetEvidence() { pricer.ForgetBefore(Date::max()); }

  Pricer pricer;

 private:
  bool TakeAll(Tracker& tracker);
  [[nodiscard]] std::shared_ptr<const DecidedBook> Decide(const Results& priced);
  [[nodiscard]] bool HasSameBook(const Results& priced, const Results& decided) const;
  [[nodiscard]] bool IsOnlyProvisional(const ResultUpdate& update) const;

  Calendar& calendar_;
  ControlOptions options_;
  Amendments amendments_;
  std::vector<ResultSink*> sinks_;
  std::shared_ptr<const Portfolio> portfolio_ = std::make_shared<Portfolio>();
  std::int64_t book_number_ = 0;
  std::shared_ptr<const PreparedBook> prepared_;
  std::optional<Date> day_;  // of the latest window
  std::optional<Date> priced_day_;
  bool is_due_ = false;
  bool calendar_changed_ = false;
  Results published_;
  Results rehearsed_;
  Results superseded_;  // kept, so that freeing it delays no result
};

}  // namespace fxfix
