#include "host/fixing/windows/tracker.hpp"

namespace fxfix {

bool Tracker::AwaitsItsChannel(const TrackedWindow& tracked) const noexcept {
  if (!tracked.IsOpen()) return false;
  const auto channel = instruments_[IndexOf(tracked.index)].channel;
  return channel && channels_[IndexOf(*channel)].complete_from;
}

std::optional<Timestamp> Tracker::TryFindEndNear(Timestamp time) const noexcept {
  std::optional<Timestamp> first;
  for (const TrackedWindow& tracked : windows_) {
    const Timestamp end = tracked.window.end;
    if (abs(end - time) <= std::chrono::seconds{1} && AwaitsItsChannel(tracked))
      first = std::min(end, first.value_or(end));
  }
  return first;
}

std::span<const Evidence> Tracker::Forecast(Timestamp end) noexcept {
  for (std::size_t index = 0; index < windows_.size(); ++index) {
    if (windows_[index].window.end == end && AwaitsItsChannel(windows_[index]))
      batch_.AddRead(static_cast<Slot>(index), end);
  }
  forecasts_.Clear();
  for (const SlotSums& sums : batch_.TakeAnswers()) {
    const TrackedWindow& tracked = (*this)[sums.slot];
    const TrackedInstrument& instrument = (*this)[tracked.index];
    Evidence& evidence = forecasts_.Append(tracked.evidence);
    evidence.instrument = instrument.definition;
    evidence.flaws = tracked.FlawsNow(instrument);
    Fill(evidence, tracked, sums);
    evidence.read_at = end;
    evidence.flaws.proven_until.reset();
  }
  return {forecasts_.begin(), forecasts_.size()};
}

}  // namespace fxfix
