#include "host/fixing/pricing/valuation.hpp"

#include "host/fixing/pricing/scale.hpp"

namespace fxfix {
namespace {

Ratio Mean(Int128 sum, Int128 weight, const Instrument& instrument) noexcept {
  return {Decimal(sum, Price::kPlaces), Decimal(weight, 0), instrument.display_factor};
}

bool HasEnoughTrades(const Evidence& evidence, Count count) noexcept {
  return CountTrades(evidence.sums, count) >= evidence.plan.rule->min_trades;
}

std::optional<Ratio> TryVwap(const Evidence& evidence, Count count) noexcept {
  const SlotSums& sums = evidence.sums;
  if (!HasEnoughTrades(evidence, count) || sums.volume <= 0) return {};
  return Mean(sums.notional, sums.volume, *evidence.instrument);
}

std::optional<Ratio> TryMidpoint(const Evidence& evidence, Midpoint midpoint) noexcept {
  const SlotSums& sums = evidence.sums;
  const auto [twice_mid, weight] =
      midpoint == Midpoint::kTime    ? std::pair(sums.twice_mid_by_time, sums.quoted_ns)
      : midpoint == Midpoint::kQuote ? std::pair(sums.twice_mid_by_quote, sums.quotes)
                                     : std::pair(sums.twice_mid_by_second, sums.seconds);
  if (weight <= 0) return std::nullopt;
  return Mean(twice_mid, Int128{2} * weight, *evidence.instrument);
}

// The first tier with enough data gives the price.
Valuation ChooseTier(const Evidence& evidence, const SpotRate* spot, const Assumptions& assumptions,
                     const Reading& reading) {
  Valuation chosen;
  for (const Method method : evidence.plan.rule->tiers) {
    chosen.tier = chosen.tier.value_or(0) + 1;
    chosen.method = method;
    if (method == Method::kVwap) {
      chosen.exact = TryVwap(evidence, reading.count);
    } else if (method == Method::kMidpoint) {
      chosen.exact = TryMidpoint(evidence, reading.midpoint);
      chosen.consulted_book = true;
      if (evidence.sums.trades != 0 && !assumptions.synthetic_despite_trades) break;
    } else {
      // A missing spot rate is a fault of our input, not of the market, so no later tier applies.
      if (spot != nullptr) chosen.exact = spot->PriceOf(*evidence.plan.future);
      break;
    }
    if (chosen.exact) break;
  }
  return chosen;
}

}  // namespace

std::int64_t CountTrades(const SlotSums& sums, Count count) noexcept {
  if (count == Count::kEntries) return sums.trades;
  return count == Count::kFills ? sums.fills : sums.volume;
}

Decimal TickOf(const Evidence& evidence) noexcept {
  return evidence.instrument ? evidence.instrument->tick
                             : evidence.plan.future->tick.On(evidence.plan.date);
}

Decimal IncrementOf(const Evidence& evidence, const Reading& reading) noexcept {
  const FixingPlan& plan = evidence.plan;
  const bool to_point =
      reading.rounding == Rounding::kPoint && !plan.borrows_rule && plan.future->point;
  return to_point ? *plan.future->point : TickOf(evidence);
}

Valuation Value(const Evidence& evidence, const SpotRate* spot, const Assumptions& assumptions,
                const Reading& reading) {
  Valuation valuation = ChooseTier(evidence, spot, assumptions, reading);
  if (evidence.sums.faults != 0 || evidence.flaws.no_room) valuation.exact.reset();
  if (valuation.exact) valuation.price = TryRound(*valuation.exact, IncrementOf(evidence, reading));
  // A synthetic price does not come through the display factor, and the spot file has its own
  // check.
  const bool is_off_scale = valuation.price && valuation.method != Method::kSynthetic &&
                            evidence.plan.future != nullptr &&
                            !evidence.plan.future->IsOnScale(*valuation.price);
  if (is_off_scale || !IsDefinedOnScale(evidence)) valuation.price.reset();
  return valuation;
}

bool MayChange(const Valuation& valuation, const Evidence& evidence, const Reading& from,
               const Reading& to) noexcept {
  return valuation.method == Method::kCross || from.rounding != to.rounding ||
         (from.midpoint != to.midpoint && valuation.consulted_book) ||
         HasEnoughTrades(evidence, from.count) != HasEnoughTrades(evidence, to.count);
}

Valuation ValueCross(const Valuation& over, const Valuation& under, const Decimal& tick,
                     CrossLegs legs) {
  const auto above = legs == CrossLegs::kRounded ? over.price : Unrounded(over);
  const auto below = legs == CrossLegs::kRounded ? under.price : Unrounded(under);
  Valuation cross{.method = Method::kCross};
  if (above && below && below->IsPositive()) {
    cross.exact = Ratio{*above, *below};
    cross.price = TryRound(*cross.exact, tick);
  }
  return cross;
}

std::optional<Decimal> Unrounded(const Valuation& valuation) noexcept {
  return valuation.exact ? TryRound(*valuation.exact, Decimal(1, 12)) : std::nullopt;
}

}  // namespace fxfix
