#include "host/fixing/pricing/reason.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "host/base/values/text.hpp"
#include "host/base/values/time_zone.hpp"
#include "host/fixing/pricing/readings.hpp"

namespace fxfix {
namespace {

enum class Effect : std::uint8_t { kObjection, kRemark };  // an objection forbids `final`

struct ReasonKind {
  Reason::Code code;
  std::string_view name;
  Effect effect;
  std::string_view note;          // the reason's detail fills the braces
  std::string_view unit;          // if the detail is a count
  std::string_view earlier_note;  // as a released version worded it
};

// Stored notes are recognised by this text. If you reword one, keep the old text beside it.
constexpr auto kReasonKinds = [] {
  using enum Reason::Code;
  using enum Effect;
  return std::to_array<ReasonKind>({
      {kEnginesDiffer, "engines_differ", kObjection, "the two engines have given different sums"},
      {kTicksLost, "ticks_lost", kObjection,
       "the card failed, and the trades and quotes that were kept to recompute its sums are "
       "incomplete"},
      {kVendorGap, "vendor_gap", kObjection,
       "the vendor marks a gap, a part is missing between rows or files, or the RptSeq in its file "
       "jumps",
       "", "the vendor marks a gap, or the RptSeq in its file jumps"},
      {kRepeatedRows, "repeated_rows", kObjection,
       "records of the window are repeated, so a trade may be counted twice"},
      {kFilesDisagree, "files_disagree", kObjection,
       "two files cover the same time and differ in what they hold"},
      {kSilence, "silence", kObjection,
       "the input has no record for so long around the window that a part may be missing"},
      {kNoTrades, "no_trades", kObjection, "the input has no trades for it, but only quotes"},
      {kNoFills, "no_fills", kObjection,
       "the rulebook counts fills, and the input does not give them"},
      {kNoTick, "no_tick", kObjection,
       "it has no definition, so the price is not rounded to its tick"},
      {kNotInFile, "not_in_file", kObjection,
       "the input has nothing of it within an hour of the window"},
      {kNeverSeen, "never_seen", kObjection,
       "the instrument never appears in the input, which may lack its channel; a channel "
       "column in the definitions would settle that"},
      {kChannelAbsent, "channel_absent", kObjection, "the input lacks the instrument's channel"},
      {kLateStart, "late_start", kObjection,
       "the input is whole only from {}, after the window's start"},
      {kEndPending, "end_pending", kObjection, "the feed is whole only up to {} so far"},
      {kEndUnproven, "end_unproven", kObjection,
       "the input stops at {}, and does not prove the window's end"},
      {kPacketsLost, "packets_lost", kObjection, "{} lost on every line during the window",
       "packet"},
      {kRestarted, "restarted", kObjection,
       "the packet numbers restarted, so some may have been lost"},
      {kMissed, "missed", kObjection,
       "updates were missed: its RptSeq jumps, or its definition came after them"},
      {kDisorder, "disorder", kObjection, "a trade came out of the order of its time stamp"},
      {kUnmatched, "unmatched", kObjection,
       "a correction or a resent trade could not be matched to one trade"},
      {kDisputedPacket, "disputed_packet", kObjection,
       "packet {} may be corrupt: its copies differ, or its checksum fails"},
      {kDroppedTrade, "dropped_trade", kObjection,
       "a trade of the window came only in a packet that could not be used"},
      {kNoQuotes, "no_quotes", kObjection,
       "the input has trades alone, and the rule needs every quote"},
      {kBookUnknown, "book_unknown", kObjection,
       "the best bid and ask were not known all through the window"},
      {kSpotOffMarket, "spot_off_market", kObjection,
       "the synthetic price is too far from the future's own price of {}; check the spot rate's "
       "direction and its points"},
      {kSpotUndated, "spot_undated", kObjection,
       "the spot rate has no date and would serve more than one day; add a date column"},
      {kSumOverflow, "sum_overflow", kObjection, "a sum overflowed, so the sums are void"},
      {kQuoteDisorder, "quote_disorder", kObjection,
       "quotes came out of order, so the sums are void"},
      {kNoRoom, "no_room", kObjection, "there were more windows at once than the engine has slots"},
      {kWrongScale, "wrong_scale", kObjection, "its definition contradicts the rulebook: {}"},
      {kPriceTooLarge, "price_too_large", kObjection, "the price is too large to be written"},
      {kNoTier, "no_tier", kObjection, "no tier of the rule has what it needs"},
      {kNoPair, "no_pair", kObjection, "a synthetic price needs a currency pair"},
      {kNoSpotRate, "no_spot_rate", kObjection,
       "no spot rate for {} was given; the synthetic price needs one from the spot file, where a "
       "rate of another day or contract does not count",
       "", "no spot rate for {} was given; the synthetic price needs one from the spot file"},
      {kNoLastTrade, "no_last_trade", kObjection,
       "the rule needs the last trade, and the input shows none for certain within the hour before "
       "the window"},
      {kNoPrevious, "no_previous", kObjection,
       "it lies exactly on a half, which the rule rounds towards the previous settlement, and "
       "fxfix lacks that"},
      {kLacksInput, "lacks_input", kObjection, "CME would now turn to {}, which fxfix lacks"},
      {kNotLeadMonth, "not_lead_month", kObjection,
       "the lead month is {}; other months are not covered, as CME settles them from spreads"},
      {kHoliday, "holiday", kObjection,
       "the day is a holiday or a closure, on which CME does not run this procedure as usual"},
      {kShortDay, "short_day", kObjection,
       "on this short day CME moves the window to a time that the rulebook lacks; give it with "
       "--window"},
      {kLegMissing, "leg_missing", kObjection, "it has no definition, or no fixing in this window"},
      {kLegsIndivisible, "legs_indivisible", kObjection, "its legs cannot be divided"},
      {kSnapLength, "snap_length", kRemark,
       "the capture's snap length is too short, or a switch truncates what it mirrors: that cut "
       "{}; raise the mirror's MTU, or else capture with `tcpdump -s 0`",
       "packet", "the capture's snap length is too short: it cut {}; capture with `tcpdump -s 0`"},
      {kTickFile, "tick_file", kRemark, "from a tick file, whose completeness is the vendor's"},
      {kBorrowedRule, "borrowed_rule", kRemark,
       "has no CME fixing on this date, so takes the tiers of EUR/USD"},
      {kLateCorrections, "late_corrections", kRemark,
       "{} to the window's trades came after its end, and changed nothing", "correction"},
      {kIgnoredCorrections, "ignored_corrections", kRemark,
       "{} to the window's trades changed nothing", "correction"},
      {kHalted, "halted", kRemark, "trading was halted at {}"},
      {kNotOpen, "not_open", kRemark, "the market was in pre-open or closed from {}"},
      {kChannelReset, "channel_reset", kRemark, "the exchange reset the order book at {}"},
      {kFilesJoined, "files_joined", kRemark,
       "the window spans files that are taken to follow each other, which nothing in them shows"},
      {kSpotAtImm, "spot_at_imm", kRemark,
       "the forward is the spot file's own for the IMM date: {}"},
      {kSpotInterpolated, "spot_interpolated", kRemark,
       "the forward is interpolated to the IMM date, {}"},
      {kSteepPoints, "steep_points", kRemark,
       "the forward points come to over {} a year; check that they are in pips, and to the IMM "
       "date"},
      {kSpotShared, "spot_shared", kRemark,
       "the same spot rate stands for the window that ends at {}, and is right for one of the two "
       "hours at most"},
      {kTickOverridden, "tick_overridden", kRemark,
       "its definition's tick of {} overrides the rulebook's {}"},
      {kPublishedDiffers, "published_differs", kRemark,
       "differs from CME's published {}, which {} would give"},
      {kUnknown, "unknown", kRemark, ""},
  });
}();

constexpr const ReasonKind& KindOf(Reason::Code code) noexcept {
  return kReasonKinds[static_cast<std::size_t>(code)];
}

static_assert(kReasonKinds.back().code == Reason::Code::kUnknown &&
              std::all_of(kReasonKinds.begin(), kReasonKinds.end(),
                          [](const ReasonKind& kind) { return &KindOf(kind.code) == &kind; }));

// Names the readings that give CME's price and differ least from ours.
std::string NameNearest(const Reason::PublishedPrice& published) {
  int fewest = 3;
  for (const Reading& reading : published.matching)
    fewest = std::min(fewest, CountDepartures(reading, published.ours));
  std::vector<std::string> nearest;
  for (const Reading& reading : published.matching) {
    if (CountDepartures(reading, published.ours) == fewest)
      nearest.push_back(Join(Departures(reading, published.ours), " with "));
  }
  if (nearest.empty()) nearest = published.rule_doubts;
  return nearest.empty() ? "no reading" : Join(nearest, " or ");
}

struct NoteWriter {
  std::string operator()(std::monostate /*unused*/) const { return std::string(kind.note); }
  std::string operator()(std::int64_t count) const { return Fill(Counted(count, kind.unit)); }
  std::string operator()(Timestamp time) const {
    return Fill(TimeZone::Chicago().FormatTime(time));
  }
  std::string operator()(const CurrencyPair& pair) const { return Fill(pair.ToString()); }
  std::string operator()(const Reason::TickOverride& ticks) const {
    return Fill(ticks.defined.ToString(), ticks.in_rulebook.ToString());
  }
  std::string operator()(const Reason::PublishedPrice& published) const {
    return Fill(published.price.ToString(), NameNearest(published));
  }
  std::string operator()(const Reason::Words& words) const { return Fill(words.text); }
  std::string operator()(const std::string& stored) const { return stored; }

  [[nodiscard]] std::string Fill(const std::string& first, const std::string& second = "") const {
    return fmt::format(fmt::runtime(kind.note), first, second);
  }

  const ReasonKind& kind;
};

// True if the note contains all the pattern's text outside the braces.
bool MatchesPattern(std::string_view note, std::string_view pattern) noexcept {
  const std::size_t braces = pattern.find("{}");
  return note.find(pattern.substr(0, braces)) != std::string_view::npos &&
         (braces == std::string_view::npos || MatchesPattern(note, pattern.substr(braces + 2)));
}

}  // namespace

bool Reason::ForbidsFinal() const noexcept { return KindOf(code).effect == Effect::kObjection; }

std::vector<std::string_view> CodesOf(std::span<const Reason> reasons) {
  std::vector<std::string_view> codes;
  codes.reserve(reasons.size());
  for (const Reason& reason : reasons) codes.push_back(KindOf(reason.code).name);
  return codes;
}

std::string NoteOf(const Reason& reason) {
  std::string note = std::visit(NoteWriter{KindOf(reason.code)}, reason.detail);
  if (!reason.leg) return note;
  return fmt::format("its leg {}{}: {}", reason.leg->View(),
                     reason.ForbidsFinal() ? " is not final" : "", note);
}

std::vector<std::string> NotesOf(std::span<const Reason> reasons) {
  std::vector<std::string> notes;
  notes.reserve(reasons.size());
  for (const Reason& reason : reasons) notes.push_back(NoteOf(reason));
  return notes;
}

Reason FromStoredNote(std::string note) {
  // The last kind's pattern is empty, so it matches any note.
  const auto matches = [&](const ReasonKind& kind) {
    return MatchesPattern(note, kind.note) ||
           (!kind.earlier_note.empty() && MatchesPattern(note, kind.earlier_note));
  };
  const Reason::Code code = std::find_if(kReasonKinds.begin(), kReasonKinds.end(), matches)->code;
  return {code, std::move(note)};
}

}  // namespace fxfix
