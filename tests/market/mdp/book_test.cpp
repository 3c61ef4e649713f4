#include "host/market/mdp/book.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

using sim::Action;
using sim::EntryType;

void Apply(BookSide& side, BookAction action, std::size_t level, std::int64_t price = 0,
           std::size_t depth = 10) {
  side.Apply(action, level, {price}, depth);
}

TEST(BookSide, LearnsLevelsOneByOneWhenJoinedMidStream) {
  BookSide side;
  Apply(side, BookAction::kChange, 2, 98);
  EXPECT_EQ(side.Best(), BookSide::kUnknown);
  Apply(side, BookAction::kNew, 1, 100);
  EXPECT_EQ(side.Best(), Price{100});
  for (const Price expected : {BookSide::kUnknown, Price{98}, BookSide::kUnknown}) {
    Apply(side, BookAction::kDelete, 1);
    EXPECT_EQ(side.Best(), expected);
  }
}

TEST(BookSide, ForgetsALevelPushedOutOfView) {
  for (const std::size_t depth : {2U, 10U}) {
    BookSide side;
    side.Clear();
    for (std::int64_t price = 1; price <= 12; ++price)
      Apply(side, BookAction::kNew, 1, price, depth);
    for (std::size_t level = 0; level < depth; ++level) {
      EXPECT_EQ(side.Best(), Price{12 - static_cast<std::int64_t>(level)});
      Apply(side, BookAction::kDelete, 1, 0, depth);
    }
    EXPECT_TRUE(side.Best().IsNone());
  }
}

TEST(BookSide, BecomesUnknownOnWhatItCannotFollow) {
  for (const auto& [action, level] :
       {std::pair(BookAction::kDeleteThru, 1U), std::pair(BookAction::kDeleteFrom, 3U),
        std::pair(BookAction{9}, 1U), std::pair(BookAction::kNew, 0U),
        std::pair(BookAction::kNew, 11U)}) {
    BookSide side;
    side.Clear();
    Apply(side, action, level, 5);
    EXPECT_EQ(side.Best(), BookSide::kUnknown);
  }
}

sim::Buffer Update(Script& script, std::string_view time, EntryType type, Action action,
                   std::string_view price, std::uint8_t indicator) {
  const sim::BookEntry entry{script.Tag("6EH6"), type, action, 1, Script::Wire(price)};
  return script.Encode().Book({script.At(time), indicator}, {&entry, 1});
}

TEST(Market, ReportsTheTopOnlyAtTheEndOfAnEventWhicheverMessageEndsIt) {
  Script script;
  script.Open({"6EH6"}).Quote("6EH6", "08:58:30", "1.0000", "1.0002");
  script.Send(script.At("08:59:10"),
              Update(script, "08:59:10", EntryType::kAsk, Action::kNew, "9.0000", 0));
  script.Send(script.At("08:59:10"),
              Update(script, "08:59:10", EntryType::kAsk, Action::kChange, "1.0402", 0));
  const PlayResult played = script.Pass("08:59:30").Pass().Play();
  EXPECT_EQ(Text(played["6EH6"].unrounded), "1.010100000000");
  EXPECT_TRUE(played["6EH6"].doubts.empty())
      << "the passing 9.0000 would have moved the mean of the quotes";
}

TEST(Market, LeavesImpliedQuotesOutUnlessTheRulebookSaysOtherwise) {
  Script script;
  script.Open({"6EH6"}).Quote("6EH6", "08:58:30", "1.0000", "1.0010");
  script
      .Send(script.At("08:58:40"), Update(script, "08:58:40", EntryType::kImpliedBid, Action::kNew,
                                          "1.0004", sim::kEndOfEvent))
      .Pass();
  EXPECT_EQ(script.Play().Brief("6EH6"), "final 2 1.0005");
  const Rulebook rules = Amended("assumptions.implied_quotes = true");
  EXPECT_EQ(script.Play({&rules}).Brief("6EH6"), "final 2 1.0007");
}

TEST(Market, KnowsAMidpointOnlyIfTheTopWasKnownFromTheStart) {
  const auto learnt_at = [](std::string_view time) {
    return Script()
        .Pass("08:58:00")
        .Define("6EH6")
        .Quote("6EH6", time, "1.0000", "1.0002")
        .Pass()
        .Play();
  };
  EXPECT_EQ(learnt_at("08:59:00").Brief("6EH6"), "final 2 1.0001");
  EXPECT_EQ(learnt_at("08:59:00.000000001").Brief("6EH6"), "incomplete 2 1.0001");
  EXPECT_HAS(learnt_at("08:59:10").Notes("6EH6"), "not known all through the window");
}

TEST(Market, NeedsNoBookForAVolumeWeightedPrice) {
  EXPECT_EQ(Script()
                .Pass("08:58:00")
                .Define("6EH6")
                .Trades("6EH6", "08:59:10", 20, "1.0850")
                .Pass()
                .Play()
                .Brief("6EH6"),
            "final 1 1.0850");
}

TEST(Market, EmptiesBooksOnAResetAndKeepsTheTrades) {
  Script script;
  script.Open({"6EH6", "6BH6"})
      .Quote("6BH6", "08:58:30", "1.2000", "1.2002")
      .Trades("6EH6", "08:59:05", 10, "1.0850");
  script.Reset("08:59:10")
      .Trades("6EH6", "08:59:20", 10, "1.0852")
      .Quote("6BH6", "08:59:50", "1.3000", "1.3002")
      .Pass();
  EXPECT_EQ(script.Play().Brief("6EH6"), "final 1 1.0851");
  EXPECT_EQ(script.Play().Brief("6BH6"), "final 2 1.2501");
}

TEST(Market, NotesAHaltOfTheGroup) {
  Script script;
  script.Open({"6EH6", "6BH6"}).Quote("6EH6", "08:58:30", "1.0000", "1.0002");
  script
      .Send(script.At("08:59:20"),
            script.Encode().Status({script.At("08:59:20")}, "6E", std::nullopt, 2))
      .Pass();
  EXPECT_EQ(script.Play().Notes("6EH6"), "trading was halted at 08:59:20");
  EXPECT_FALSE(Has(script.Play().Notes("6BH6"), "halted"));
}

TEST(Market, SkipsATradeThatIsSentAgain) {
  Script script;
  script.Open({"6EH6"}).Trades("6EH6", "08:59:05", 19, "1.0850");
  const sim::TradeEntry entry{.tag = script.Tag("6EH6"), .price = Script::Wire("1.0850")};
  script.Send(script.At("08:59:06"), script.Encode().Trades({script.At("08:59:06")}, {&entry, 1}));
  script.Send(script.At("08:59:07"),
              script.Encode().Trades({script.At("08:59:07"), sim::kRecovery | sim::kEndOfEvent},
                                     {&entry, 1}));
  EXPECT_EQ(script.Pass().Play()["6EH6"].trades, 20);
}

}  // namespace
}  // namespace fxfix::test
