#include "host/fixing/pricing/finality.hpp"

#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

// Each code, with a note as stores of format 1 hold it. Neither may ever be taken out of this list.
const std::vector<std::pair<std::string_view, std::string>> kStoredObjections{
    {"engines_differ", "the two engines have given different sums"},
    {"vendor_gap", "the vendor marks a gap, or the RptSeq in its file jumps"},
    {"no_trades", "the input has no trades for it, but only quotes"},
    {"no_fills", "the rulebook counts fills, and the input does not give them"},
    {"no_tick", "it has no definition, so the price is not rounded to its tick"},
    {"not_in_file", "the input has nothing of it within an hour of the window"},
    {"never_seen",
     "the instrument never appears in the input, which may lack its channel; a channel column in "
     "the definitions would settle that"},
    {"channel_absent", "the input lacks the instrument's channel"},
    {"late_start", "the input is whole only from 08:59:04.250, after the window's start"},
    {"end_pending", "the feed is whole only up to 08:59:59 so far"},
    {"end_unproven", "the input stops at 08:59:59, and does not prove the window's end"},
    {"packets_lost", "its leg 6EH6 is not final: 7 packets lost on every line during the window"},
    {"restarted", "the packet numbers restarted, so some may have been lost"},
    {"missed", "updates were missed: its RptSeq jumps, or its definition came after them"},
    {"disorder", "a trade came out of the order of its time stamp"},
    {"unmatched", "a correction or a resent trade could not be matched to one trade"},
    {"no_quotes", "the input has trades alone, and the rule needs every quote"},
    {"book_unknown", "the best bid and ask were not known all through the window"},
    {"sum_overflow", "a sum overflowed, so the sums are void"},
    {"quote_disorder", "quotes came out of order, so the sums are void"},
    {"no_room", "there were more windows at once than the engine has slots"},
    {"price_too_large", "the price is too large to be written"},
    {"no_tier", "no tier of the rule has what it needs"},
    {"no_pair", "a synthetic price needs a currency pair"},
    {"no_spot_rate",
     "no spot rate for USD/ZAR was given; the synthetic price needs one from the spot file"},
    {"leg_missing", "its leg 6SH6 is not final: it has no definition, or no fixing in this window"},
    {"legs_indivisible", "its legs cannot be divided"},
};
const std::vector<std::pair<std::string_view, std::string>> kStoredRemarks{
    {"snap_length",
     "the capture's snap length is too short: it cut 1 packet; capture with `tcpdump -s 0`"},
    {"tick_file", "from a tick file, whose completeness is the vendor's"},
    {"borrowed_rule", "has no CME fixing on this date, so takes the tiers of EUR/USD"},
    {"late_corrections",
     "1 correction to the window's trades came after its end, and changed nothing"},
    {"ignored_corrections", "2 corrections to the window's trades changed nothing"},
    {"halted", "trading was halted at 08:59:30"},
    {"tick_overridden", "its definition's tick of 0.0001 overrides the rulebook's 0.00005"},
    {"published_differs", "differs from CME's published 1.0851, which no reading would give"},
    {"unknown", "words of a later release"},
};

TEST(Reasons, KeepTheirCodesAndTheirWordsThroughAStore) {
  for (const auto& stored : {kStoredObjections, kStoredRemarks}) {
    for (const auto& [code, note] : stored) {
      const Reason reason = FromStoredNote(note);
      EXPECT_EQ(CodesOf({&reason, 1}).front(), code);
      EXPECT_EQ(NoteOf(reason), note);
    }
  }
  // Today's words lead back to their code too, and the manual lists it.
  const std::string manual = Contents(FXFIX_SOURCE "/docs/rules.md");
  for (std::size_t code = 0; code <= IndexOf(Reason::Code::kUnknown); ++code) {
    const Reason reason{static_cast<Reason::Code>(code)};
    EXPECT_EQ(FromStoredNote(NoteOf(reason)).code, reason.code) << code;
    EXPECT_HAS(manual, fmt::format("| `{}`", CodesOf({&reason, 1}).front()));
  }
}

TEST(Finality, IsForbiddenByAnyObjectionInAnyPlaceAndByNoRemark) {
  std::vector<Reason> remarks;
  remarks.reserve(kStoredRemarks.size());
  for (const auto& [code, note] : kStoredRemarks) remarks.push_back(FromStoredNote(note));
  EXPECT_EQ(StatusOf(Stage::kClosed, true, remarks), Status::kFinal);
  for (const auto& [code, note] : kStoredObjections) {
    for (std::ptrdiff_t place = 0; place <= std::ssize(remarks); ++place) {
      std::vector<Reason> reasons = remarks;
      reasons.insert(reasons.begin() + place, FromStoredNote(note));
      EXPECT_EQ(StatusOf(Stage::kClosed, true, reasons), Status::kIncomplete) << code;
    }
  }
}

TEST(Finality, NeedsAPriceAndAWindowThatIsOver) {
  EXPECT_EQ(StatusOf(Stage::kClosed, false, {}), Status::kUnavailable);
  EXPECT_EQ(StatusOf(Stage::kOpen, true, {}), Status::kIndicative);
  EXPECT_EQ(StatusOf(Stage::kEnded, true, {}), Status::kProvisional);
}

TEST(Finality, OfACrossHasTheCodesOfItsLegs) {
  Script script;
  script.Open({"6EH6", "6SH6", "RFH6"}).Trades("6EH6", "08:59:05", 20, "1.0850").Pass();
  const PlayResult result = script.Play();
  EXPECT_EQ(Join(CodesOf(result["RFH6"].reasons), " "), "no_spot_rate");
  EXPECT_HAS(result.Notes("RFH6"), "its leg 6SH6 is not final: no spot rate");
}

}  // namespace
}  // namespace fxfix::test
