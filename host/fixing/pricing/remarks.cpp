#include "host/fixing/pricing/remarks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/fixing/pricing/readings.hpp"

namespace fxfix {
namespace {

std::string WhyNoPrice(const Evidence& evidence, const Valuation& valuation) {
  if ((evidence.sums.faults & kFaultOverflow) != 0) return "a sum overflowed, so the sums are void";
  if (evidence.sums.faults != 0) return "quotes came out of order, so the sums are void";
  if (evidence.flaws.no_room) return "there were more windows at once than the engine has slots";
  if (valuation.exact) return "the price is too large to be written";
  if (valuation.method != Method::kSynthetic) return "no tier of the rule has what it needs";
  if (evidence.plan.future == nullptr) return "a synthetic price needs a currency pair";
  return fmt::format(
      "no spot rate for {} was given; the synthetic price needs one from the spot file",
      evidence.plan.future->pair.ToString());
}

void AddLosses(const Evidence& evidence, const TimeZone& zone, std::vector<std::string>& notes) {
  const Flaws& flaws = evidence.flaws;
  if (flaws.engines_differ) notes.emplace_back("the two engines have given different sums");
  if (flaws.vendor_gap)
    notes.emplace_back("the vendor marks a gap, or the RptSeq in its file jumps");
  if (flaws.no_trades) notes.emplace_back("the input has no trades for it, but only quotes");
  if (flaws.no_fills)
    notes.emplace_back("the rulebook counts fills, and the input does not give them");
  if (flaws.no_tick)
    notes.emplace_back("it has no definition, so the price is not rounded to its tick");
  if (flaws.never_seen && evidence.origin != Evidence::Origin::kFeed) {
    notes.emplace_back("the input has nothing of it within an hour of the window");
  } else if (flaws.never_seen) {
    notes.emplace_back(
        "the instrument never appears in the input, which may lack its channel; a channel column "
        "in the definitions would settle that");
  }
  if (flaws.channel_absent) notes.emplace_back("the input lacks the instrument's channel");
  if (flaws.complete_from) {
    notes.push_back(fmt::format("the input is whole only from {}, after the window's start",
                                zone.FormatTime(*flaws.complete_from)));
  }
  if (flaws.proven_until) {
    const std::string time = zone.FormatTime(*flaws.proven_until);
    notes.push_back(
        evidence.stage == Stage::kEnded
            ? fmt::format("the feed is whole only up to {} so far", time)
            : fmt::format("the input stops at {}, and does not prove the window's end", time));
  }
  if (flaws.lost_packets != 0) {
    notes.push_back(Counted(static_cast<std::int64_t>(flaws.lost_packets), "packet") +
                    " lost on every line during the window");
  }
  if (flaws.restarted)
    notes.emplace_back("the packet numbers restarted, so some may have been lost");
  if (flaws.missed) {
    notes.emplace_back("updates were missed: its RptSeq jumps, or its definition came after them");
  }
  if (flaws.disorder) notes.emplace_back("a trade came out of the order of its time stamp");
  if (flaws.unmatched) {
    notes.emplace_back("a correction or a resent trade could not be matched to one trade");
  }
}

}  // namespace

std::string_view UnitOf(Count count) noexcept {
  if (count == Count::kEntries) return "trade";
  return count == Count::kFills ? "fill" : "lot";
}

std::string ExplainTier(const Evidence& evidence, const Valuation& valuation, const SpotRate* spot,
                        Count count) {
  const std::int64_t trades = CountTrades(evidence.sums, count);
  const std::int64_t needed = evidence.plan.rule->min_trades;
  // Appended and not formatted, because a closing window waits for it.
  std::string text;
  const auto add = [&](std::initializer_list<std::string_view> words) {
    if (!text.empty()) text += ", ";
    for (const std::string_view word : words) text += word;
  };
  if (valuation.method == Method::kVwap) {
    add({Counted(trades, UnitOf(count)), ", ", Grouped(needed), " needed"});
  } else if (trades < needed && trades == 0) {
    add({"no ", UnitOf(count), "s"});
  } else if (trades < needed) {
    add({"only ", std::to_string(trades), " of ", Counted(needed, UnitOf(count))});
  }
  if (valuation.consulted_book && valuation.method != Method::kVwap &&
      (valuation.method == Method::kSynthetic || !valuation.exact)) {
    add({"no quote"});
  }
  if (valuation.method != Method::kSynthetic) return text;
  if (spot == nullptr) {
    add({"no spot rate"});
  } else {
    add({spot->pair.ToString(), " ", spot->outright.ToString()});
  }
  return text;
}

std::vector<std::string> Objections(const Evidence& evidence, const Valuation& valuation,
                                    const Rulebook& rules) {
  std::vector<std::string> notes;
  AddLosses(evidence, rules.chicago, notes);
  if (evidence.flaws.book_unknown && valuation.consulted_book && !evidence.flaws.TouchTrades()) {
    notes.emplace_back(evidence.origin == Evidence::Origin::kTradesAlone
                           ? "the input has trades alone, and the rule needs every quote"
                           : "the best bid and ask were not known all through the window");
  }
  if (!valuation.price) notes.push_back(WhyNoPrice(evidence, valuation));
  return notes;
}

std::vector<std::string> Asides(const Evidence& evidence, const Rulebook& rules) {
  std::vector<std::string> notes;
  const FixingPlan& plan = evidence.plan;
  if (evidence.origin != Evidence::Origin::kFeed) notes.emplace_back(kVendorsNote);
  if (plan.borrows_rule)
    notes.emplace_back("has no CME fixing on this date, so takes the tiers of EUR/USD");
  if (evidence.unapplied_corrections != 0 && !plan.rule->IsCross()) {
    notes.push_back(fmt::format(
        "{} to the window's trades {}", Counted(evidence.unapplied_corrections, "correction"),
        rules.assumptions.corrections ? "came after its end, and changed nothing"
                                      : "changed nothing"));
  }
  if (evidence.halted) {
    notes.push_back("trading was halted at " + rules.chicago.FormatTime(*evidence.halted));
  }
  if (plan.future != nullptr && TickOf(evidence) != plan.future->tick.On(plan.date)) {
    notes.push_back(fmt::format("its definition's tick of {} overrides the rulebook's {}",
                                TickOf(evidence).ToString(),
                                plan.future->tick.On(plan.date).ToString()));
  }
  return notes;
}

std::string ExplainDifference(const Fixing& fixing, const Reading& base) {
  int fewest = 3;
  for (const Reading& reading : fixing.matching)
    fewest = std::min(fewest, CountDepartures(reading, base));
  std::vector<std::string> nearest;
  for (const Reading& reading : fixing.matching) {
    if (CountDepartures(reading, base) == fewest)
      nearest.push_back(Join(Departures(reading, base), " with "));
  }
  return fmt::format("differs from CME's published {}, which {} would give",
                     fixing.published->ToString(),
                     nearest.empty() ? "no reading" : Join(nearest, " or "));
}

}  // namespace fxfix
