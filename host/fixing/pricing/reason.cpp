#include "host/fixing/pricing/reason.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "host/base/values/text.hpp"
#include "host/base/values/time_zone.hpp"
#include "host/fixing/pricing/readings.hpp"

namespace fxfix {
namespace {

enum class Effect : std::uint8_t { kForbidsFinal, kRemark };

struct ReasonKind {
  Reason::Code code;
  std::string_view name;
  Effect effect;
  std::string_view note;  // the reason's detail fills the braces
  std::string_view unit;  // if the detail is a count
};

using Code = Reason::Code;

// Stored notes are recognised by this text. If you reword one, FromStoredNote must still match the
// old text.
constexpr std::array kReasonKinds{
    ReasonKind{Code::kEnginesDiffer, "engines_differ", Effect::kForbidsFinal,
               "the two engines have given different sums"},
    ReasonKind{Code::kVendorGap, "vendor_gap", Effect::kForbidsFinal,
               "the vendor marks a gap, or the RptSeq in its file jumps"},
    ReasonKind{Code::kNoTrades, "no_trades", Effect::kForbidsFinal,
               "the input has no trades for it, but only quotes"},
    ReasonKind{Code::kNoFills, "no_fills", Effect::kForbidsFinal,
               "the rulebook counts fills, and the input does not give them"},
    ReasonKind{Code::kNoTick, "no_tick", Effect::kForbidsFinal,
               "it has no definition, so the price is not rounded to its tick"},
    ReasonKind{Code::kNotInFile, "not_in_file", Effect::kForbidsFinal,
               "the input has nothing of it within an hour of the window"},
    ReasonKind{Code::kNeverSeen, "never_seen", Effect::kForbidsFinal,
               "the instrument never appears in the input, which may lack its channel; a channel "
               "column in the definitions would settle that"},
    ReasonKind{Code::kChannelAbsent, "channel_absent", Effect::kForbidsFinal,
               "the input lacks the instrument's channel"},
    ReasonKind{Code::kLateStart, "late_start", Effect::kForbidsFinal,
               "the input is whole only from {}, after the window's start"},
    ReasonKind{Code::kEndPending, "end_pending", Effect::kForbidsFinal,
               "the feed is whole only up to {} so far"},
    ReasonKind{Code::kEndUnproven, "end_unproven", Effect::kForbidsFinal,
               "the input stops at {}, and does not prove the window's end"},
    ReasonKind{Code::kPacketsLost, "packets_lost", Effect::kForbidsFinal,
               "{} lost on every line during the window", "packet"},
    ReasonKind{Code::kRestarted, "restarted", Effect::kForbidsFinal,
               "the packet numbers restarted, so some may have been lost"},
    ReasonKind{Code::kMissed, "missed", Effect::kForbidsFinal,
               "updates were missed: its RptSeq jumps, or its definition came after them"},
    ReasonKind{Code::kDisorder, "disorder", Effect::kForbidsFinal,
               "a trade came out of the order of its time stamp"},
    ReasonKind{Code::kUnmatched, "unmatched", Effect::kForbidsFinal,
               "a correction or a resent trade could not be matched to one trade"},
    ReasonKind{Code::kNoQuotes, "no_quotes", Effect::kForbidsFinal,
               "the input has trades alone, and the rule needs every quote"},
    ReasonKind{Code::kBookUnknown, "book_unknown", Effect::kForbidsFinal,
               "the best bid and ask were not known all through the window"},
    ReasonKind{Code::kSumOverflow, "sum_overflow", Effect::kForbidsFinal,
               "a sum overflowed, so the sums are void"},
    ReasonKind{Code::kQuoteDisorder, "quote_disorder", Effect::kForbidsFinal,
               "quotes came out of order, so the sums are void"},
    ReasonKind{Code::kNoRoom, "no_room", Effect::kForbidsFinal,
               "there were more windows at once than the engine has slots"},
    ReasonKind{Code::kPriceTooLarge, "price_too_large", Effect::kForbidsFinal,
               "the price is too large to be written"},
    ReasonKind{Code::kNoTier, "no_tier", Effect::kForbidsFinal,
               "no tier of the rule has what it needs"},
    ReasonKind{Code::kNoPair, "no_pair", Effect::kForbidsFinal,
               "a synthetic price needs a currency pair"},
    ReasonKind{Code::kNoSpotRate, "no_spot_rate", Effect::kForbidsFinal,
               "no spot rate for {} was given; the synthetic price needs one from the spot file"},
    ReasonKind{Code::kLegMissing, "leg_missing", Effect::kForbidsFinal,
               "it has no definition, or no fixing in this window"},
    ReasonKind{Code::kLegsIndivisible, "legs_indivisible", Effect::kForbidsFinal,
               "its legs cannot be divided"},
    ReasonKind{Code::kSnapLength, "snap_length", Effect::kRemark,
               "the capture's snap length is too short: it cut {}; capture with `tcpdump -s 0`",
               "packet"},
    ReasonKind{Code::kTickFile, "tick_file", Effect::kRemark,
               "from a tick file, whose completeness is the vendor's"},
    ReasonKind{Code::kBorrowedRule, "borrowed_rule", Effect::kRemark,
               "has no CME fixing on this date, so takes the tiers of EUR/USD"},
    ReasonKind{Code::kLateCorrections, "late_corrections", Effect::kRemark,
               "{} to the window's trades came after its end, and changed nothing", "correction"},
    ReasonKind{Code::kIgnoredCorrections, "ignored_corrections", Effect::kRemark,
               "{} to the window's trades changed nothing", "correction"},
    ReasonKind{Code::kHalted, "halted", Effect::kRemark, "trading was halted at {}"},
    ReasonKind{Code::kTickOverridden, "tick_overridden", Effect::kRemark,
               "its definition's tick of {} overrides the rulebook's {}"},
    ReasonKind{Code::kPublishedDiffers, "published_differs", Effect::kRemark,
               "differs from CME's published {}, which {} would give"},
    ReasonKind{Code::kUnknown, "unknown", Effect::kRemark, ""},
};

constexpr const ReasonKind& KindOf(Code code) noexcept {
  return kReasonKinds[static_cast<std::size_t>(code)];
}

static_assert(kReasonKinds.back().code == Code::kUnknown &&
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
  return nearest.empty() ? "no reading" : Join(nearest, " or ");
}

struct NoteWriter {
  std::string operator()(std::monostate /*unused*/) const { return Fill(""); }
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

bool Reason::ForbidsFinal() const noexcept { return KindOf(code).effect == Effect::kForbidsFinal; }

std::vector<std::string_view> CodesOf(std::span<const Reason> reasons) {
  std::vector<std::string_view> codes;
  codes.reserve(reasons.size());
  for (const Reason& reason : reasons) codes.push_back(KindOf(reason.code).name);
  return codes;
}

std::string NoteOf(const Reason& reason) {
  const std::string note = std::visit(NoteWriter{KindOf(reason.code)}, reason.detail);
  return reason.leg ? fmt::format("its leg {} is not final: {}", reason.leg->View(), note) : note;
}

std::vector<std::string> NotesOf(std::span<const Reason> reasons) {
  std::vector<std::string> notes;
  notes.reserve(reasons.size());
  for (const Reason& reason : reasons) notes.push_back(NoteOf(reason));
  return notes;
}

Reason FromStoredNote(std::string note) {
  // The last kind's pattern is empty, so it matches any note.
  const auto matches = [&](const ReasonKind& kind) { return MatchesPattern(note, kind.note); };
  const Code code = std::find_if(kReasonKinds.begin(), kReasonKinds.end(), matches)->code;
  return {code, std::move(note)};
}

}  // namespace fxfix
