// Tells the card's decoder which slots each instrument's trades and quotes go to.
#include "host/base/values/ratio.hpp"
#include "host/fixing/windows/tracker.hpp"
#include "host/market/offload/card_decoder.hpp"

namespace fxfix {
namespace {

// TrackedWindow::Counted's limit, in the feed's own units. Nothing if there is none.
std::optional<Price> WidestSpreadOf(const TrackedWindow& tracked,
                                    const TrackedInstrument& instrument) noexcept {
  if (!tracked.limits_spread || !instrument.definition) return std::nullopt;
  const Instrument& defined = *instrument.definition;
  const Decimal widest = defined.tick * Decimal(*tracked.evidence.plan.rule->max_spread_ticks, 0);
  const auto nearest = TryRound({widest, defined.display_factor}, Decimal(1, Price::kPlaces));
  if (!nearest || nearest->Units() >= kNoPrice) return std::nullopt;
  Price spread{static_cast<std::int64_t>(nearest->Units())};
  if (defined.Conventional(spread) > widest) --spread.billionths;
  return spread;
}

}  // namespace

void Tracker::OpenOnCard(Slot slot) noexcept {
  const TrackedWindow& tracked = (*this)[slot];
  card_->Open(tracked.index, OpenEvent(slot, tracked.window),
              WidestSpreadOf(tracked, (*this)[tracked.index]));
}

void Tracker::AttachOnCard(InstrumentIndex index) noexcept {
  const TrackedInstrument& instrument = (*this)[index];
  card_->Detach(index);
  for (const Slot slot : instrument.slots) {
    const TrackedWindow& tracked = (*this)[slot];
    if (tracked.IsOpen()) card_->Attach(index, slot, WidestSpreadOf(tracked, instrument));
  }
}

void Tracker::AddCorrection(const Event& event) noexcept {
  batch_.Add(event);
  if (card_ != nullptr) card_->frames.Write(event);
}

}  // namespace fxfix
