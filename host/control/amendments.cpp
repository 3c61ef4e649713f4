#include "host/control/amendments.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

bool LacksLess(const Evidence& recovered, const Evidence& live) noexcept {
  const Flaws& flaws = recovered.flaws;
  const bool covers_window = !flaws.never_seen && !flaws.channel_absent && !flaws.complete_from &&
                             !flaws.proven_until && !flaws.no_room;
  const bool is_same_instrument =
      recovered.instrument && live.instrument && recovered.instrument->id == live.instrument->id;
  return live.stage == Stage::kClosed && covers_window && is_same_instrument &&
         std::tie(flaws.lost_packets, flaws.book_unknown) <
             std::tie(live.flaws.lost_packets, live.flaws.book_unknown);
}

// The live tracker has seen more of the day than the second pass, and packets that were not used.
Evidence WithRecoveredSums(Evidence live, const Evidence& recovered) noexcept {
  const Flaws own = std::exchange(live.flaws, recovered.flaws);
  live.flaws.engines_differ |= own.engines_differ;
  live.flaws.restarted |= own.restarted;
  live.sums = recovered.sums;
  live.engine = recovered.engine;
  live.read_at = recovered.read_at;
  live.last_trade = recovered.last_trade;
  live.closing_quote = recovered.closing_quote;
  live.unapplied_corrections =
      std::max(live.unapplied_corrections, recovered.unapplied_corrections);
  live.contradictions.Add(recovered.contradictions);
  for (const auto remark : {&Evidence::halted, &Evidence::not_open, &Evidence::reset}) {
    if (recovered.*remark) live.*remark = recovered.*remark;
  }
  if (recovered.market_price) live.market_price = recovered.market_price;
  if (!live.published) live.published = recovered.published;
  return live;
}

}  // namespace

void Amendments::Add(const FixingKey& key, Contradictions found) {
  contradictions_[key].Add(found);
}

Evidence Amendments::Add(RecoveredWindow recovered, const Evidence& current) {
  Passes& passes = passes_.try_emplace(current.plan.Key(), Passes{current}).first->second;
  passes.recovered = std::move(recovered);
  passes.recovered.evidence.flaws.engines_differ |= have_engines_differed_;
  passes.known_lost = passes.live.flaws.lost_packets;
  return passes.live;
}

Evidence Amendments::Amend(const Evidence& live, TickHistory& ticks) {
  have_engines_differed_ |= live.flaws.engines_differ;
  Evidence amended = live;
  if (const auto found = passes_.find(live.plan.Key()); found != passes_.end()) {
    Passes& passes = found->second;
    passes.live = live;
    passes.known_lost = std::min(passes.known_lost, live.flaws.lost_packets);
    const bool is_adopted = LacksLess(passes.recovered.evidence, live);
    ticks.Replace(live.plan, is_adopted ? passes.recovered.ticks : nullptr);
    if (is_adopted) {
      amended = WithRecoveredSums(live, passes.recovered.evidence);
      amended.flaws.lost_packets += live.flaws.lost_packets - passes.known_lost;
    }
  }
  if (const auto found = contradictions_.find(live.plan.Key()); found != contradictions_.end())
    amended.contradictions.Add(found->second);
  amended.contradictions.AddTo(amended.flaws);
  return amended;
}

void Amendments::ForgetRecoveredBefore(Date date) {
  std::erase_if(passes_, [&](const auto& kept) { return kept.second.live.plan.date < date; });
}

}  // namespace fxfix
