#include "host/app/live/forecaster.hpp"

#include <algorithm>

#include "host/app/live/queues.hpp"

namespace fxfix {
namespace {

constexpr Duration kLookPeriod = std::chrono::milliseconds{100};
constexpr Duration kAwakeLookPeriod = std::chrono::milliseconds{1};

}  // namespace

Forecaster::Forecaster(const EngineChoice& engine, Tracker& tracker, Queues& queues)
    : tracker_(tracker),
      queues_(queues),
      has_quick_engine_(engine.kind == EngineKind::kCpu && !engine.verify) {}

bool Forecaster::Step(Timestamp steady) noexcept {
  if (tracker_.Latest() != latest_) {
    latest_ = tracker_.Latest();
    offset_ = latest_ - steady;
  }
  return latest_ != kMinTime && !looked_.Contains(steady + offset_) && Look(steady);
}

bool Forecaster::Look(Timestamp steady) noexcept {
  const Timestamp time = steady + offset_;
  const auto end = tracker_.TryFindEndNear(time);
  awake_from_ = end ? *end - kAwakeBefore : kMaxTime;
  const bool is_awake = time >= awake_from_;
  // A packet that comes late sets the time back.
  looked_ = is_awake ? Window{time - kAwakeLookPeriod, time + kAwakeLookPeriod}
                     : Window{time - kLookPeriod, std::min(time + kLookPeriod, awake_from_)};
  if (!end) return false;
  if (is_awake) queues_.awake_until.store(steady + 3 * kAwakeLookPeriod, std::memory_order_relaxed);

  // Packets wait while a card or a simulation gives its sums.
  if (!has_quick_engine_ && steady < next_forecast_) return false;
  next_forecast_ = steady + kLookPeriod;
  const auto forecasts = tracker_.Forecast(*end);
  if (queues_.forecasts.write_available() < forecasts.size()) return false;
  queues_.forecasts.push(forecasts.data(), forecasts.size());
  queues_.control_wakeup.Signal();
  return true;
}

Duration Forecaster::LongestSleep(Timestamp steady) const noexcept {
  if (latest_ == kMinTime) return Duration::max();
  const Timestamp time = steady + offset_;
  return time >= awake_from_ ? Duration{} : std::max(looked_.end - time, Duration{});
}

}  // namespace fxfix
