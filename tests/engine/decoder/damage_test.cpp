// Wrong bytes neither hang the decoder nor change a sum.
#include "tests/engine/decoder/driver.hpp"
#include "tests/engine/decoder/reference_steps.hpp"

namespace fxfix::test::decoder {
namespace {

constexpr Event kReadSlotZero{.time_ns = 900, .kind = EventKind::kRead};

Stream WithAWindow() {
  Stream stream;
  stream.Do({.kind = Kind::kStart})
      .Watch(kWatchedId, 0)
      .Pass({.first = 900, .kind = EventKind::kOpen});
  return stream.Attach(0, 0).Send({{46, 1, {{5, '0'}, {700, '1'}}}});
}

// The decoder's verdict on the payload, which a trade follows with no clock between them.
bool IsDropped(Driver& driver, const std::vector<sim::Beat>& payload) {
  std::vector<sim::Beat> beats = payload;
  for (const sim::Beat& beat : BeatsOf(Stream().Send({{48, 10, {{77}}}}))) beats.push_back(beat);
  const Outcome outcome = driver.Run(beats);
  EXPECT_TRUE(Describe(outcome.events).ends_with("0: 1 x 77 with 1 at 10"));
  if (outcome.malformed != 0) {
    EXPECT_EQ(outcome.events.size(), 1U);
  }
  return outcome.malformed == 1;
}

TEST(RtlDecoder, DrawsEachLineBetweenWellFormedAndMalformed) {
  struct Line {
    const char* says;
    Payload good;
    Payload bad;
  };
  // After a trade, which must be rolled back.
  const auto of = [](const Message& message, std::int64_t sent = 1000) {
    return Packet({{48, 10, {{9}}}, message}, sent);
  };
  constexpr std::int64_t kLate = std::int64_t{1} << 62;
  const std::vector<Line> lines = {
      {"no message", Packet({{12}}), Packet({})},
      {"the longest", of({.template_id = 12, .longer_block = 4026}),
       of({.template_id = 12, .longer_block = 4027})},
      {"far too long", of({12}), of({.template_id = 12, .longer_block = 60'000})},
      {"the block overruns", of({47}),
       of({.template_id = 47, .longer_block = 1, .longer_message = -1})},
      {"schema", of({12}), of({.template_id = 12, .schema = 257})},
      {"version", of({.version = 5}), of({.version = 4})},
      {"no indicator", of({39}), of({.template_id = 39, .longer_block = -1, .longer_message = 1})},
      {"a definition's", of({54}),
       of({.template_id = 54, .longer_block = -1, .longer_message = 1})},
      {"no group", of({37}), of({.template_id = 37, .longer_message = -3})},
      {"a reset's group", of({.template_id = 4, .longer_message = -3}),
       of({.template_id = 4, .longer_message = -2})},
      {"entries overrun", of({.template_id = 37, .entries = {{}, {}}, .longer_entries = 3}),
       of({.template_id = 37, .entries = {{}, {}}, .longer_entries = 3, .longer_message = -1})},
      {"short book entries", of({.longer_entries = -1}),
       of({.entries = {{}}, .longer_entries = -1, .longer_message = 1})},
      {"short trade entries", of({42, 0, {{}}}),
       of({.template_id = 42, .entries = {{}}, .longer_entries = -1, .longer_message = 1})},
      {"short old entries", of({36, 0, {{}}}),
       of({.template_id = 36, .entries = {{}}, .longer_entries = -1, .longer_message = 1})},
      {"orders overrun", of({.orders = 2}), of({.orders = 2, .longer_message = -1})},
      {"orders begin", of({.orders = 1, .longer_message = -25}),
       of({.orders = 1, .longer_message = -24})},
      {"SendingTime", of({12}, kLate - 1), of({12}, kLate)},
      {"TransactTime", of({37, kLate - 1}), of({37, kLate})},
      {"ahead", of({46, 1'000'001'000}), of({46, 1'000'001'001})},
      {"ahead, unless resent", of({46, kLate - 1, {}, kResent}), of({46, kLate - 1})},
      {"a trade's action", of({48, 0, {{.action = 2}}}), of({48, 0, {{.action = 3, .id = 1}}})},
      {"a trade's size", of({48, 0, {{.action = 2, .size = 0}}}),
       of({48, 0, {{.action = 1, .size = 0}}})},
      {"a negative size", of({48, 0, {{.size = INT32_MAX}}}), of({48, 0, {{.size = -1}}})},
      {"a null price", of({48, 0, {{kNoPrice - 1}}}), of({48, 0, {{kNoPrice}}})},
      {"a high price", of({42, 0, {{kNoPrice / 100}}}), of({42, 0, {{kNoPrice / 100 + 1}}})},
      {"a low price", of({42, 0, {{INT64_MIN / 100}}}), of({42, 0, {{INT64_MIN / 100 - 1}}})},
  };
  Driver driver;
  driver.Run(WithAWindow());
  for (const Line& line : lines) {
    SCOPED_TRACE(line.says);
    EXPECT_FALSE(IsDropped(driver, BeatsOf(Stream().Frame(line.good, 0))));
    EXPECT_TRUE(IsDropped(driver, BeatsOf(Stream().Frame(line.bad, 0))));
    EXPECT_TRUE(TryWalk(line.good) && !TryWalk(line.bad));
  }
}

TEST(RtlDecoder, DropsAPayloadWithAGapOrOnNoChannel) {
  const std::vector<sim::Beat> whole =
      BeatsOf(Stream().Send({{.template_id = 48, .entries = {{9}}, .longer_message = 4}}));
  Driver driver;
  driver.Run(WithAWindow());
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::vector<sim::Beat> beats = whole;
    beats[at].keep = static_cast<std::uint8_t>(~(1U << at % 7));
    EXPECT_TRUE(IsDropped(driver, beats)) << at;
  }
  EXPECT_TRUE(IsDropped(driver, {{.keep = 0, .last = true}}));
  EXPECT_TRUE(IsDropped(driver, BeatsOf(Stream().Send({{12}}, 128))));

  std::vector<sim::Beat> empty_last_beat = whole;
  empty_last_beat.back().last = false;
  empty_last_beat.push_back({.keep = 0, .last = true});
  EXPECT_FALSE(IsDropped(driver, empty_last_beat));
}

std::vector<Payload> CutAndDamagedEverywhere(const Payload& whole) {
  std::vector<Payload> payloads;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    if (at != 0) payloads.emplace_back(whole.data(), whole.data() + at);
    for (const int value : {0, 0xff, whole[at] + 1, whole[at] - 1, whole[at] ^ 0x10}) {
      payloads.emplace_back(whole)[at] = static_cast<std::uint8_t>(value);
    }
  }
  return payloads;
}

TEST(RtlDecoder, SurvivesACutOrAWrongByteAtEveryPosition) {
  const std::vector<std::vector<Message>> shapes = {
      {{32, 10, {{2}, {6, '1', kChange}}, kEnds, 2, 5, 1}},
      {{48, 10, {{3}, {4}}, 0, 2, 6, 1, 16}, {37, 10, {{}}, kEnds, 2, 16}},
      {{12}, {36, 10, {{3}}}, {46, 11, {{8}}, 0}, {54}, {30, 12}},
      {{42, 10, {{3}}}, {.template_id = 4, .longer_message = -3}},
  };
  Stream all = WithAWindow();
  Stream only_malformed = WithAWindow();
  std::size_t malformed = 0;
  for (const auto& shape : shapes) {
    for (const Payload& payload : CutAndDamagedEverywhere(Packet(shape))) {
      const auto steps = TryWalk(payload);
      // A reset takes a thousand clocks.
      if (!steps || steps->back().layout.group != Layout::Group::kReset) all.Frame(payload, 0);
      if (!steps) only_malformed.Frame(payload, malformed++ % 2 == 0 ? 0 : stream::kIsHeld);
    }
  }
  all.Pass(kReadSlotZero);
  EXPECT_TRUE(FollowsTheContract(all, Driver().Run(all)));

  // The last message would show a book or a mark that had changed.
  const Stream end = Stream().Send({{46, 20, {{.type = 'x'}}}}).Pass(kReadSlotZero);
  const Outcome damaged = Driver({.idle_per_cent = 10}).Run(only_malformed.Then(end));
  const Outcome spared = Driver().Run(WithAWindow().Then(end));
  EXPECT_GT(malformed, 1000U);
  EXPECT_EQ(damaged.malformed, malformed);
  EXPECT_EQ(Describe(damaged.events), Describe(spared.events));
  EXPECT_EQ(damaged.results, spared.results);
  EXPECT_EQ(spared.results.at(0).quoted_ns, 899);
}

TEST(RtlDecoder, HasRoomForTheMostStepsBehindAHeldPayload) {
  const std::vector<Message> most_steps(214, {47, 10});
  Payload step_a_beat = Packet({});
  for (int i = 0; i < 600; ++i) step_a_beat.insert(step_a_beat.end(), {8, 0, 0, 0, 0, 0, 0, 0});
  Stream stream = WithAWindow();
  stream.Hold(most_steps).Hold(most_steps).Frame(step_a_beat, 0).Send({{48, 10, {{9}}}});
  const Outcome outcome = Driver().Run(stream);
  EXPECT_TRUE(FollowsTheContract(stream, outcome));
  EXPECT_EQ(outcome.malformed, 1U);
}

TEST(RtlDecoder, RejectsAnInvalidCommand) {
  const auto command = [](const stream::Command& fields) { return BeatsOf(Stream().Do(fields)); };
  const auto of_length = [](std::size_t bytes) {
    return BeatsOf(Stream().Frame(Payload(bytes, 0), stream::kIsCommand));
  };
  std::vector<sim::Beat> with_gap = command({.kind = Kind::kDetach});
  with_gap[1].keep = 0x7f;
  const std::vector<std::vector<sim::Beat>> invalid = {
      command({.kind = Kind{33}}),
      command({.kind = Kind{64 + 21}}),
      command({.kind = Kind{6}}),
      command({.instrument = 1024, .kind = Kind::kDetach}),
      command({.channel = 129, .depth = 1, .kind = Kind::kAssign}),
      command({.channel = 1, .depth = 0, .kind = Kind::kAssign}),
      command({.channel = 1, .depth = 11, .kind = Kind::kAssign}),
      command({.value = kWatchedId, .way = 4, .kind = Kind::kUnwatch}),
      command({.slot = Slot{512}, .kind = Kind::kAttach}),
      of_length(24),
      of_length(31),
      of_length(33),
      of_length(64),
      with_gap,
  };
  Driver driver;
  for (std::size_t i = 0; i < invalid.size(); ++i) {
    driver.Model().Reset();
    driver.Run(WithAWindow());
    EXPECT_FALSE(driver.Model().Rejected());
    EXPECT_EQ(driver.Run(invalid[i]).malformed, 0U);
    EXPECT_TRUE(driver.Model().Rejected()) << i;
    EXPECT_EQ(Describe(driver.Run(Stream().Send({{48, 10, {{9}}}})).events),
              "0: 1 x 9 with 1 at 10")
        << i;
  }
}

TEST(RtlDecoder, EndsAListWithASlotAttachedTwice) {
  Driver driver;
  driver.Run(WithAWindow().Attach(0, 0));
  EXPECT_EQ(driver.Run(Stream().Send({{48, 10, {{9}}}})).events.size(), 2U);
}

TEST(RtlDecoder, ForgetsEverythingInAResetAtAnyClock) {
  const auto beats =
      BeatsOf(Stream().Send({{48, 10, {{9}}}, {46, 10, {{6}}}}).Hold({{48, 11, {{9}}}}));
  const Stream again = Stream()
                           .Send({{48, 12, {{9}}}})
                           .Watch(kWatchedId, 0)
                           .Attach(0, 0, 0, stream::kWithQuote)
                           .Send({{46, 12, {{6}}}});
  Driver driver;
  for (std::size_t clocks = 0; clocks < 64; ++clocks) {
    driver.Run(Stream()
                   .Watch(kWatchedId, 0)
                   .Do({.kind = Kind::kDetach})
                   .Attach(0, 1)
                   .Send({{46, 1, {{5}, {7, '1'}}}}));
    for (std::size_t i = 0; i < clocks; ++i)
      driver.Model().Clock(i < beats.size() ? &beats[i] : nullptr, true);
    driver.Model().Reset();
    const Outcome outcome = driver.Run(again);
    ASSERT_EQ(Describe(outcome.events), "0: -/- at 0") << clocks;
    ASSERT_EQ(outcome.malformed, 0U) << clocks;
  }
}

}  // namespace
}  // namespace fxfix::test::decoder
