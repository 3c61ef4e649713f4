// Each rule of docs/offload.md, with the events that it should give written out.
#include "tests/engine/decoder/driver.hpp"

namespace fxfix::test::decoder {
namespace {

// Instrument 0 is watched on channel 0, with slot 0, and its book is unknown.
struct Rule {
  const char* says;
  Stream stream;
  const char* events;
  std::uint8_t settings = 0;
};

void CheckRules(const std::vector<Rule>& rules) {
  for (const Pace& pace : {Pace{}, Pace{.idle_per_cent = 60, .seed = 2}}) {
    Driver driver(pace);
    for (const Rule& rule : rules) {
      Stream stream;
      stream.Do({.kind = Kind::kStart, .flags = rule.settings}).Watch(kWatchedId, 0).Attach(0, 0);
      const Outcome outcome = driver.Run(stream.Then(rule.stream));
      EXPECT_EQ(Describe(outcome.events), rule.events) << rule.says;
      EXPECT_EQ(outcome.malformed, 0U) << rule.says;
      EXPECT_TRUE(FollowsTheContract(stream, outcome)) << rule.says;
    }
    EXPECT_FALSE(driver.Model().Rejected());
  }
}

Stream Sent(const std::vector<Message>& messages) { return Stream().Send(messages); }

// A bid of 5 and an ask of 7, with an unknown book behind them.
Message FiveSeven(std::int64_t time = 10, std::uint8_t indicator = kEnds) {
  return {46, time, {{5, '0'}, {7, '1'}}, indicator};
}

Stream AfterFiveSeven(const std::vector<Entry>& entries) {
  return Sent({FiveSeven(), {46, 11, entries}});
}

TEST(RtlDecoder, MakesTradesByTheRules) {
  const Entry unprovoked{.price = 9, .orders = 3, .aggressor = 0};
  CheckRules({
      {"a trade", Sent({{48, 10, {{.price = -9, .size = 4, .orders = 3}}}}),
       "0: 4 x -9 with 2 at 10"},
      {"seven decimals", Sent({{42, 10, {{9}}}, {36, 11, {{-kNoPrice / 100}}}}),
       "0: 1 x 900 with 1 at 10; 0: 1 x -9223372036854775800 with 1 at 11"},
      {"no orders", Sent({{48, 10, {{.orders = INT32_MAX}, {.orders = 0}, {.orders = -1}}}}),
       "0: 1 x 0 with 0 at 10; 0: 1 x 0 with 0 at 10; 0: 1 x 0 with 0 at 10"},
      {"no aggressor", Sent({{48, 10, {unprovoked}}}), ""},
      {"no aggressor, counted", Sent({{48, 10, {unprovoked}}}), "0: 1 x 9 with 3 at 10",
       stream::kTradesWithoutAggressor},
      {"by SendingTime", Sent({{48, 10, {{9}}}}), "0: 1 x 9 with 1 at 1000",
       stream::kBySendingTime},
      {"resent", Sent({{48, 10, {{9}}, kResent}}), ""},
      {"corrections", Sent({{48, 10, {{.action = kChange}, {.action = kDelete}}}}), ""},
      {"not watched", Sent({{48, 10, {{.id = kWatchedId + (1U << 31U)}}}}), ""},
      {"another channel", Stream().Send({{48, 10, {{9}}}}, 1), ""},
      {"unwatched",
       Stream().Do({.value = kWatchedId, .kind = Kind::kUnwatch}).Send({{48, 10, {{9}}}}), ""},
      {"each slot", Stream().Attach(0, 511).Send({{48, 10, {{9}}}}),
       "0: 1 x 9 with 1 at 10; 511: 1 x 9 with 1 at 10"},
      {"detached", Stream().Do({.kind = Kind::kDetach}).Attach(0, 3).Send({{48, 10, {{9}}}}),
       "3: 1 x 9 with 1 at 10"},
      {"a later schema",
       Sent({{.template_id = 48,
              .time = 10,
              .entries = {{8}, {9}},
              .longer_block = 7,
              .longer_entries = 11,
              .orders = 2,
              .longer_message = 5,
              .version = 99}}),
       "0: 1 x 8 with 1 at 10; 0: 1 x 9 with 1 at 10"},
  });
}

TEST(RtlDecoder, KeepsBooksByTheRules) {
  const Entry empty{.type = 'J'};
  const Entry deleted{.action = kDelete};
  const char* const lost = "0: 5/7 at 10; 0: -/- at 11";
  std::vector<Entry> eleven_in_ten_out = {empty, {99, '1'}};
  for (std::int64_t price = 1; price <= 11; ++price) eleven_in_ten_out.push_back({price});
  eleven_in_ten_out.insert(eleven_in_ten_out.end(), 9, deleted);
  CheckRules({
      {"one side known", Sent({{46, 10, {{5}}}}), ""},
      {"seven decimals", Sent({{32, 10, {{5, '0'}, {7, '1'}}}}), "0: 500/700 at 10"},
      {"a deeper level", AfterFiveSeven({{.price = 4, .level = 2}}), "0: 5/7 at 10"},
      {"new, then deleted", AfterFiveSeven({{6}, {8}, deleted}), "0: 5/7 at 10; 0: 6/7 at 11"},
      {"replaced", AfterFiveSeven({{4, '0', kChange}, {8, '1', kOverlay}}),
       "0: 5/7 at 10; 0: 4/8 at 11"},
      {"an unknown level moves up", AfterFiveSeven({deleted}), lost},
      {"an empty level moves up", AfterFiveSeven({empty, {6}, {8, '1'}, deleted}),
       "0: 5/7 at 10; 0: -/8 at 11"},
      {"ten levels", Sent({{46, 10, eleven_in_ten_out}, {46, 11, {deleted}}}),
       "0: 2/99 at 10; 0: -/99 at 11"},
      {"a depth of one",
       Stream().Do({.depth = 1, .kind = Kind::kAssign}).Then(AfterFiveSeven({{6}, deleted})),
       "0: 5/7 at 10; 0: -/7 at 11"},
      {"DeleteThru", AfterFiveSeven({{.action = 3, .level = 9}}), lost},
      {"DeleteFrom", AfterFiveSeven({{.action = 4, .level = 9}}), lost},
      {"level 0", AfterFiveSeven({{.level = 0}}), lost},
      {"level 11", AfterFiveSeven({{.level = 11}}), lost},
      {"a null price", AfterFiveSeven({{kNoPrice}}), lost},
      {"too large a price", Sent({FiveSeven(), {32, 11, {{kNoPrice / 100 + 1}}}}), lost},
      {"another type", AfterFiveSeven({{6, 'x'}}), "0: 5/7 at 10"},
      {"empty beside unknown", Sent({{46, 10, {empty, {.action = 3}}}}), "0: -/- at 10"},
      {"implied, not counted", AfterFiveSeven({{6, 'E'}}), "0: 5/7 at 10"},
      {"implied, unknown", Sent({FiveSeven()}), "", stream::kImpliedQuotes},
      {"implied, better and worse", AfterFiveSeven({{6, 'E'}, {8, 'F'}}), "0: 6/7 at 11",
       stream::kImpliedQuotes},
      {"implied, alone", Sent({{46, 10, {empty, {4, 'E'}, {7, '1'}}}}), "0: 4/7 at 10",
       stream::kImpliedQuotes},
      {"too wide for a slot", Stream().Attach(0, 1, 2).Attach(0, 2, 1).Send({FiveSeven()}),
       "0: 5/7 at 10; 1: 5/7 at 10; 2: -/- at 10"},
      {"crossed is not wide", Stream().Attach(0, 1, 0).Send({{46, 10, {{7}, {5, '1'}}}}),
       "0: 7/5 at 10; 1: 7/5 at 10"},
  });
}

TEST(RtlDecoder, EndsEventsByTheRules) {
  const Message open = FiveSeven(10, 0);
  const Message unknown{.template_id = 0x2e00};
  const Message later{30, 12, {}, 0};
  std::vector<Rule> rules = {
      {"not ended", Sent({open, {12}, {52}, later}), ""},
      {"across packets", Sent({open}).Send({{37, 11}}, 1).Send({{46, 12}}), "0: 5/7 at 12"},
      {"by a definition", Sent({open, {54}}), "0: 5/7 at 10"},
      {"an old statistic", Sent({open, {49, 3}}), "0: 5/7 at 10"},
      {"an old resent message", Sent({open, {46, 3, {}, kEnds | kResent}}), "0: 5/7 at 10"},
      {"time goes back", Sent({open, {46, 3}}), "0: 5/7 at 3"},
      {"but a quote's does not", Sent({FiveSeven(), {46, 3, {{6}}}}), "0: 5/7 at 10; 0: 6/7 at 10"},
      {"in doubt, at the same time", Sent({open, unknown, {30, 10, {}, 0}}), ""},
      {"in doubt, then later", Sent({open, unknown, later}), "0: 5/7 at 10"},
      {"doubt ends", Sent({unknown, {46, 0}, open, later}), ""},
      {"a reset", Sent({FiveSeven(), {4, 11}}), "0: 5/7 at 10; 0: -/- at 11"},
      {"a reset leaves doubt", Sent({{4, 11, {}, 0}, {46, 11, {{6}}, 0}, later}), "0: 6/- at 11"},
      {"another channel's reset", Sent({FiveSeven()}).Send({{4, 11}}, 1), "0: 5/7 at 10"},
  };
  for (const int id :
       {30, 33, 34, 35, 36, 37, 39, 42, 43, 47, 48, 49, 50, 51, 60, 62, 64, 65, 66, 67}) {
    rules.push_back(
        {"by any template", Sent({open, {static_cast<std::uint16_t>(id), 11}}), "0: 5/7 at 11"});
  }
  CheckRules(rules);
}

TEST(RtlDecoder, ObeysCommands) {
  const Message open = FiveSeven(10, 0);
  const stream::Command end{.kind = Kind::kEndEvent};
  const stream::Command report{.time_ns = 20, .kind = Kind::kReport};
  const stream::Command forget{.kind = Kind::kForget};
  const stream::Command unmark{.kind = Kind::kUnmark};
  CheckRules({
      {"an event", Stream().Pass({1, 2, 3, 4, Slot{5}, EventKind::kRetract, 6}), "5: kind 3 at 1"},
      {"attach",
       Sent({FiveSeven()})
           .Attach(0, 1)
           .Attach(0, 2, 2, stream::kWithQuote)
           .Attach(0, 3, 1, stream::kWithQuote),
       "0: 5/7 at 10; 2: 5/7 at 10; 3: -/- at 10"},
      {"forget",
       Sent({FiveSeven()})
           .Do(forget)
           .Do(report)
           .Attach(0, 1, 2, stream::kWithQuote)
           .Send({FiveSeven(30)}),
       "0: 5/7 at 10; 0: 5/7 at 30; 1: 5/7 at 10; 1: 5/7 at 30"},
      {"a snapshot",
       Stream()
           .Do({.type = 'J', .kind = Kind::kEntry})
           .Do({.value = 4, .type = '1', .action = kChange, .level = 1, .kind = Kind::kEntry})
           .Do(report),
       "0: -/4 at 20"},
      {"withdraw", Sent({FiveSeven()}).Do({.time_ns = 15, .kind = Kind::kWithdraw}).Do(report),
       "0: 5/7 at 10; 0: -/- at 15; 0: 5/7 at 20"},
      {"end event", Sent({open}).Do(end), "0: 5/7 at 10"},
      {"unmark", Sent({open}).Do(unmark).Do(end), ""},
      {"mark", Sent({open}).Do(unmark).Do({.kind = Kind::kMark}).Do(end), "0: 5/7 at 10"},
      {"advance", Sent({open}).Do({.time_ns = 15, .kind = Kind::kAdvance}).Do(end), "0: 5/7 at 15"},
      {"doubt", Sent({open}).Do({.kind = Kind::kDoubt}).Do({.time_ns = 15, .kind = Kind::kAdvance}),
       "0: 5/7 at 10"},
      {"start", Sent({open}).Do({.kind = Kind::kStart}).Attach(0, 0).Send({FiveSeven()}).Do(report),
       ""},
  });
}

TEST(RtlDecoder, HoldsAPayloadUntilItIsRun) {
  // Its entries are at 34, 60 and 86.
  const auto held = [] { return Stream().Hold({{48, 10, {{1}, {2}, {3}}}}); };
  const auto run_to = [](std::uint16_t offset) {
    return stream::Command{.offset = offset, .kind = Kind::kRunTo};
  };
  CheckRules({
      {"held", held().Do(run_to(34)), ""},
      {"run", held().Do(run_to(35)).Do(run_to(60)), "0: 1 x 1 with 1 at 10"},
      {"skip",
       held()
           .Do(run_to(60))
           .Do({.offset = 61, .kind = Kind::kSkipTo})
           .Do(run_to(stream::kEndOfPayload)),
       "0: 1 x 1 with 1 at 10; 0: 1 x 3 with 1 at 10"},
      {"a command acts first",
       held().Do(run_to(60)).Do({.kind = Kind::kDetach}).Attach(0, 1).Do(run_to(61)),
       "0: 1 x 1 with 1 at 10; 1: 1 x 2 with 1 at 10"},
      {"the next payload", held().Do({.offset = 86, .kind = Kind::kSkipTo}).Hold({{48, 11, {{4}}}}),
       "0: 1 x 3 with 1 at 0"},
      {"start", held().Do({.kind = Kind::kStart}).Watch(kWatchedId, 0).Attach(0, 0).Send({{12}}),
       ""},
      {"nothing is held", Stream().Do(run_to(99)).Then(held()), ""},
  });
}

}  // namespace
}  // namespace fxfix::test::decoder
