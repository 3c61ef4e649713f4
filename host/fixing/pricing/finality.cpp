#include "host/fixing/pricing/finality.hpp"

#include <algorithm>

#include "host/fixing/pricing/scale.hpp"
#include "host/fixing/pricing/spot_checks.hpp"

namespace fxfix {
namespace {

Reason WhyNoPrice(const Evidence& evidence, const Valuation& valuation) {
  using enum Reason::Code;
  if ((evidence.sums.faults & kFaultOverflow) != 0) return {kSumOverflow};
  if (evidence.sums.faults != 0) return {kQuoteDisorder};
  if (evidence.flaws.no_room) return {kNoRoom};
  if (auto fault = TryDescribeWrongScale(evidence, valuation.exact))
    return {kWrongScale, Reason::Words{std::move(*fault)}};
  if (valuation.needs_previous) return {kNoPrevious};
  if (valuation.exact) return {kPriceTooLarge};
  if (valuation.method == Method::kLastTrade) return {evidence.last_trade ? kNoTier : kNoLastTrade};
  if (const std::string& otherwise = evidence.plan.rule->otherwise;
      valuation.method != Method::kSynthetic)
    return otherwise.empty() ? Reason{kNoTier} : Reason{kLacksInput, Reason::Words{otherwise}};
  if (evidence.plan.future == nullptr) return {kNoPair};
  return {kNoSpotRate, evidence.plan.future->pair};
}

}  // namespace

Status StatusOf(Stage stage, bool has_price, std::span<const Reason> reasons) noexcept {
  if (stage == Stage::kOpen) return Status::kIndicative;
  if (stage == Stage::kEnded) return Status::kProvisional;
  if (!has_price) return Status::kUnavailable;
  const auto forbids = [](const Reason& reason) { return reason.ForbidsFinal(); };
  return std::any_of(reasons.begin(), reasons.end(), forbids) ? Status::kIncomplete
                                                              : Status::kFinal;
}

Reason ReasonFor(const Exclusion& exclusion) {
  using enum Reason::Code;
  if (exclusion.kind == Exclusion::Kind::kNotLeadMonth)
    return {kNotLeadMonth, Reason::Words{std::string(exclusion.lead.View())}};
  return {exclusion.kind == Exclusion::Kind::kHoliday ? kHoliday : kShortDay};
}

std::vector<Reason> FindObjections(const Evidence& evidence, const Valuation& valuation) {
  using enum Reason::Code;
  if (evidence.plan.exclusion) return {ReasonFor(*evidence.plan.exclusion)};
  const Flaws& flaws = evidence.flaws;
  std::vector<Reason> reasons;
  const auto add = [&](Reason::Code code, Reason::Detail detail = {}) {
    reasons.push_back({code, std::move(detail)});
  };
  if (flaws.engines_differ) add(kEnginesDiffer);
  if (flaws.ticks_lost) add(kTicksLost);
  if (flaws.vendor_gap) add(kVendorGap);
  if (flaws.repeated) add(kRepeatedRows);
  if (flaws.disputed && evidence.origin != Evidence::Origin::kFeed) add(kFilesDisagree);
  if (flaws.silence) add(kSilence);
  if (flaws.no_trades) add(kNoTrades);
  if (flaws.no_fills) add(kNoFills);
  if (flaws.no_tick) add(kNoTick);
  if (flaws.never_seen) add(evidence.origin == Evidence::Origin::kFeed ? kNeverSeen : kNotInFile);
  if (flaws.channel_absent) add(kChannelAbsent);
  if (flaws.complete_from) add(kLateStart, *flaws.complete_from);
  if (flaws.proven_until)
    add(evidence.stage == Stage::kEnded ? kEndPending : kEndUnproven, *flaws.proven_until);
  if (flaws.lost_packets != 0) add(kPacketsLost, static_cast<std::int64_t>(flaws.lost_packets));
  if (flaws.restarted) add(kRestarted);
  if (flaws.missed) add(kMissed);
  if (flaws.disorder) add(kDisorder);
  if (flaws.unmatched) add(kUnmatched);
  const std::uint32_t disputed = evidence.contradictions.disputed_packet;
  if (evidence.origin == Evidence::Origin::kFeed &&
      (flaws.disputed || (disputed != 0 && flaws.book_unknown && valuation.consulted_book)))
    add(kDisputedPacket, Reason::Words{std::to_string(disputed)});
  if (flaws.dropped) add(kDroppedTrade);
  // Any other flaw already explains an unknown book.
  if (flaws.book_unknown && valuation.consulted_book && reasons.empty() && !flaws.no_room)
    add(evidence.origin == Evidence::Origin::kTradesAlone ? kNoQuotes : kBookUnknown);
  if (!valuation.price) reasons.push_back(WhyNoPrice(evidence, valuation));
  if (flaws.spot_off_market) add(kSpotOffMarket, Reason::Words{NameMarketPrice(evidence)});
  if (flaws.spot_undated) add(kSpotUndated);
  return reasons;
}

void AddMarketState(const Evidence& evidence, const Valuation& valuation,
                    std::vector<Reason>& reasons) {
  using enum Reason::Code;
  if (evidence.halted) reasons.push_back({kHalted, *evidence.halted});
  if (valuation.consulted_book && evidence.not_open)
    reasons.push_back({kNotOpen, *evidence.not_open});
  if (valuation.consulted_book && evidence.reset)
    reasons.push_back({kChannelReset, *evidence.reset});
}

void AddSpotRemarks(const FixingPlan& plan, const Valuation& valuation, const SpotRate* spot,
                    std::vector<Reason>& reasons) {
  if (valuation.method != Method::kSynthetic || spot == nullptr) return;
  reasons.insert(reasons.end(), spot->remarks.begin(), spot->remarks.end());
  if (const auto limit = TryFindCarryExceeded(*spot, plan))
    reasons.push_back({Reason::Code::kSteepPoints, Reason::Words{std::to_string(*limit) + "%"}});
}

void AddRemarks(const Evidence& evidence, const Valuation& valuation,
                const Assumptions& assumptions, std::vector<Reason>& reasons) {
  using enum Reason::Code;
  const FixingPlan& plan = evidence.plan;
  if (evidence.origin != Evidence::Origin::kFeed) reasons.push_back({kTickFile});
  if (evidence.is_joined_on_trust) reasons.push_back({kFilesJoined});
  if (plan.borrows_rule) reasons.push_back({kBorrowedRule});
  if (evidence.unapplied_corrections != 0 && !plan.rule->IsCross()) {
    reasons.push_back({assumptions.corrections ? kLateCorrections : kIgnoredCorrections,
                       std::int64_t{evidence.unapplied_corrections}});
  }
  if (!plan.rule->IsCross()) AddMarketState(evidence, valuation, reasons);
  if (plan.future != nullptr && IsDefinedOnScale(evidence) &&
      TickOf(evidence) != plan.future->tick.On(plan.date)) {
    reasons.push_back(
        {kTickOverridden, Reason::TickOverride{TickOf(evidence), plan.future->tick.On(plan.date)}});
  }
}

}  // namespace fxfix
