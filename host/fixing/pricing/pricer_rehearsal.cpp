// Prices windows before they close, and takes those prices afterwards where nothing has changed.
#include <algorithm>
#include <tuple>

#include "host/fixing/pricing/pricer.hpp"

namespace fxfix {
namespace {

// Each binding names every member, so that a new one cannot be left out of a comparison.

bool AreSamePlans(const FixingPlan& one, const FixingPlan& other) noexcept {
  const auto& [date, symbol, window, rule, future, borrows_rule, asked_for, only_a_leg, exclusion] =
      one;
  return date == other.date && symbol == other.symbol && window == other.window &&
         rule == other.rule && future == other.future && borrows_rule == other.borrows_rule &&
         asked_for == other.asked_for && only_a_leg == other.only_a_leg &&
         exclusion.has_value() == other.exclusion.has_value() &&
         (!exclusion ||
          (exclusion->kind == other.exclusion->kind && exclusion->lead == other.exclusion->lead));
}

bool AreSameTrades(const std::optional<Trade>& one, const std::optional<Trade>& other) noexcept {
  if (!one || !other) return !one && !other;
  const auto& [time, price, size, fills] = *one;
  return time == other->time && price == other->price && size == other->size &&
         fills == other->fills;
}

// Apart from their plans.
bool AreSameEvidence(const Evidence& one, const Evidence& other) noexcept {
  const auto& [plan, instrument, sums, read_at, flaws, unapplied_corrections, contradictions,
               halted, not_open, reset, is_joined_on_trust, market_price, last_trade, closing_quote,
               published, stage, origin, engine, lacks_sums] = one;
  return stage == other.stage && sums == other.sums && instrument == other.instrument &&
         read_at == other.read_at && flaws == other.flaws &&
         unapplied_corrections == other.unapplied_corrections &&
         contradictions == other.contradictions && halted == other.halted &&
         not_open == other.not_open && reset == other.reset &&
         is_joined_on_trust == other.is_joined_on_trust && market_price == other.market_price &&
         AreSameTrades(last_trade, other.last_trade) && closing_quote == other.closing_quote &&
         published == other.published && origin == other.origin && engine == other.engine &&
         lacks_sums == other.lacks_sums;
}

}  // namespace

const std::vector<Fixing>& Pricer::Rehearse(std::span<const Evidence> forecasts) {
  std::map<FixingKey, Evidence> expected = evidence_;
  for (const Evidence& forecast : forecasts) {
    const auto known = evidence_.find(forecast.plan.Key());
    if (known != evidence_.end() && known->second.stage == Stage::kClosed) continue;
    TakeSettlement(expected.insert_or_assign(forecast.plan.Key(), forecast).first->second);
  }
  // Through the code of a real close, which then finds that code in the caches.
  evidence_.swap(expected);
  std::vector<Fixing> fixings;
  try {
    fixings = TakeFixings();
  } catch (...) {
    evidence_.swap(expected);  // a forecast must never stand as evidence
    throw;
  }
  evidence_.swap(expected);
  rehearsal_ = {true, std::move(expected), std::move(fixings)};
  return rehearsal_.fixings;
}

std::optional<std::vector<const Evidence*>> Pricer::TryCompareWithRehearsal() const {
  if (!rehearsal_.is_usable || rehearsal_.evidence.size() != evidence_.size()) return std::nullopt;
  std::vector<const Evidence*> changed;
  auto rehearsed = rehearsal_.evidence.begin();
  for (const auto& [key, now] : evidence_) {
    const Evidence& then = (rehearsed++)->second;
    if (!AreSamePlans(now.plan, then.plan) ||
        now.instrument.has_value() != then.instrument.has_value() ||
        now.flaws.channel_absent != then.flaws.channel_absent)
      return std::nullopt;
    if (!AreSameEvidence(now, then)) changed.push_back(&now);
  }
  return changed;
}

std::vector<Fixing> Pricer::TakeFixings() {
  const auto changed = TryCompareWithRehearsal();
  if (!changed) return Fixings();
  // A window that has yet to close will want them again.
  rehearsal_.is_usable = std::ranges::any_of(*changed, [](const Evidence* evidence) {
    return evidence->instrument && evidence->stage != Stage::kClosed;
  });
  std::vector<Fixing> fixings =
      rehearsal_.is_usable ? rehearsal_.fixings : std::exchange(rehearsal_.fixings, {});
  if (changed->empty()) return fixings;

  const auto has_changed = [&](const Evidence* evidence) {
    return std::ranges::find(*changed, evidence) != changed->end();
  };
  for (Fixing& fixing : fixings) {
    const Evidence& own = evidence_.at(fixing.Key());
    if (has_changed(&own) || (own.plan.rule->IsCross() &&
                              (has_changed(LegOf(own.plan, 0)) || has_changed(LegOf(own.plan, 1)))))
      fixing = PriceWindow(own);
  }
  return fixings;
}

}  // namespace fxfix
