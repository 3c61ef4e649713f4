#include <cstring>
#include <pugixml.hpp>

#include "host/engine/make_engine.hpp"
#include "host/engine/selftest/streams.hpp"
#include "hw/signature.hpp"
#include "sim/card/card_model.hpp"
#include "tests/engine/reference_sums.hpp"
#include "tests/engine/xrt/frames.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

struct BatchOutcome {
  card::Receipt receipt;
  std::vector<SlotSums> answers;  // without their stamps
  std::uint64_t clocks = 0;
};

// The beats start `skew` beats into a page, so that bursts meet its edges at any point.
BatchOutcome RunBeats(sim::CardModel& model, std::span<const std::byte> bytes, std::uint32_t number,
                      std::size_t skew, std::size_t answers, std::uint32_t flags) {
  sim::DeviceMemory& memory = model.Memory();
  const std::uint64_t events_at =
      memory.Allocate(skew * sizeof(Event) + bytes.size()) + skew * sizeof(Event);
  const std::uint64_t results_at = memory.Allocate((1 + answers) * sizeof(SlotSums));
  std::copy(bytes.begin(), bytes.end(), memory.At(events_at, bytes.size()).begin());
  for (const auto& [argument, value] : std::vector<std::pair<card::Argument, std::uint64_t>>{
           {card::kEvents, events_at},
           {card::kResults, results_at},
           {card::kEventCount, bytes.size() / sizeof(Event)},
           {card::kAnswerRoom, answers | flags},
           {card::kBatch, number}}) {
    for (std::uint32_t at = 0; at < argument.size; at += 4) {
      model.WriteRegister(argument.offset + at, static_cast<std::uint32_t>(value >> (8 * at)));
    }
  }

  BatchOutcome outcome{.answers = std::vector<SlotSums>(answers), .clocks = model.Run(1'000'000)};
  const auto results = memory.At(results_at, (1 + answers) * sizeof(SlotSums));
  std::memcpy(static_cast<void*>(&outcome.receipt), results.data(), sizeof(card::Receipt));
  EXPECT_EQ(outcome.receipt.batch_signature, card::SignatureOf(bytes));
  EXPECT_EQ(outcome.receipt.answers_signature,
            card::SignatureOf(results.subspan(sizeof(SlotSums))));
  for (std::size_t i = 0; i < answers; ++i) {
    std::memcpy(static_cast<void*>(&outcome.answers[i]), &results[(1 + i) * sizeof(SlotSums)],
                sizeof(SlotSums));
    const auto stamp = std::bit_cast<card::Stamp>(std::exchange(outcome.answers[i].reserved, {}));
    EXPECT_TRUE(outcome.receipt.stamp.status != 0 || stamp == outcome.receipt.stamp);
  }
  return outcome;
}

BatchOutcome RunBatch(sim::CardModel& model, const std::vector<Event>& events, std::uint32_t number,
                      std::size_t skew = 0, std::optional<std::size_t> room = std::nullopt) {
  return RunBeats(model, std::as_bytes(std::span(events)), number, skew,
                  room.value_or(CountReads(events)), 0);
}

// The batch may be cut short, to that many words.
BatchOutcome RunFrameBatch(sim::CardModel& model, const decoder::Stream& frames,
                           std::size_t reads = 0, std::size_t skew = 0,
                           std::optional<std::size_t> length = std::nullopt) {
  std::vector<stream::Word> words = frames.Words();
  words.resize(length.value_or((words.size() + 3) / 4 * 4));
  return RunBeats(model, std::as_bytes(std::span(words)), 1, skew, reads, card::kRoomFlags);
}

TEST(Shell, HasItsRegistersWhereKernelXmlAndTheHostSay) {
  pugi::xml_document document;
  ASSERT_TRUE(document.load_file(FXFIX_SOURCE "/hw/kernel.xml"));
  const pugi::xml_node kernel = document.first_element_by_path("root/kernel");
  EXPECT_EQ(kernel.attribute("name").value(), card::kKernelName);
  EXPECT_EQ(kernel.child("ports")
                .find_child_by_attribute("mode", "master")
                .attribute("dataWidth")
                .as_uint(),
            8 * sizeof(Event));

  std::map<std::uint32_t, std::uint32_t> expected{{card::kControlRegister, card::kIdleBit}};
  pugi::xml_node node = kernel.child("args").first_child();
  for (const card::Argument& argument : card::kArguments) {
    EXPECT_EQ(fmt::format("{} {} {} {} {}", node.attribute("name").value(),
                          node.attribute("id").as_uint(), node.attribute("offset").as_uint(),
                          node.attribute("size").as_uint(), node.attribute("hostSize").as_uint()),
              fmt::format("{} {} {} {} {}", argument.name, argument.id, argument.offset,
                          argument.size, argument.size));
    for (std::uint32_t at = argument.offset; at < argument.offset + argument.size; at += 4)
      expected[at] = ~at;
    node = node.next_sibling();
  }
  EXPECT_TRUE(node.empty());

  sim::CardModel model;
  for (std::uint32_t at = card::kEvents.offset; at < 0x1000; at += 4) model.WriteRegister(at, ~at);
  for (std::uint32_t at = 0; at < 0x1000; at += 4)
    EXPECT_EQ(model.ReadRegister(at), expected[at]) << at;
  for (const card::Argument& argument : card::kArguments) {
    for (std::uint32_t byte = 0; byte < argument.size; ++byte) {
      const std::uint32_t at = argument.offset + byte;
      model.WriteRegister(at, 0);
      model.WriteRegister(at, ~0U, static_cast<std::uint8_t>(1U << byte % 4));
      EXPECT_EQ(model.ReadRegister(at), 0xffU << byte % 4 * 8) << at;
    }
  }
  // Check that each register means what its name says, and that the stamp's layout matches.
  const BatchOutcome outcome = RunBatch(model, LongStream(20), 77);
  EXPECT_TRUE(outcome.receipt.stamp == (card::Stamp{.batch = 77, .event_count = 20}));
  EXPECT_EQ(outcome.receipt.answers, 4U);
}

TEST(Shell, KeepsTheSumsFromBatchToBatchHoweverMemoryStalls) {
  for (int seed = 1; seed <= 20; ++seed) {
    SCOPED_TRACE(seed);
    const bool in_frames = seed > 16;
    Random random(static_cast<std::uint64_t>(seed));
    sim::CardModel model(seed);
    model.Behaviour() = {.stall_per_cent = seed % 4 * 28,
                         .latency = random.Between<std::uint64_t>(0, seed % 3 == 0 ? 600 : 3)};
    const auto reference = MakeEngine(EngineKind::kCpu);
    const auto stream = SeededStream(static_cast<std::uint64_t>(seed), seed % 2 == 0, 1'500, 3);
    if (in_frames) RunFrameBatch(model, Started());
    for (auto from = stream.begin(); from != stream.end();) {
      const std::ptrdiff_t length = std::min(
          stream.end() - from, random.Between<std::ptrdiff_t>(0, random.OneIn(2) ? 3 : 900));
      const std::vector<Event> batch(from, from + length);
      from += length;
      std::vector<SlotSums> expected(CountReads(batch));
      reference->Process(batch, expected);
      const auto skew = random.Between<std::size_t>(0, 127);
      const auto number = random.Between<std::uint32_t>(0, ~0U);
      const BatchOutcome outcome =
          in_frames ? RunFrameBatch(model, Scattered(batch, random), expected.size(), skew)
                    : RunBatch(model, batch, number, skew);
      const card::Stamp stamp{.batch = number, .event_count = static_cast<std::uint32_t>(length)};
      ASSERT_TRUE(in_frames ? outcome.receipt.stamp.status == 0 : outcome.receipt.stamp == stamp);
      ASSERT_TRUE(outcome.answers == expected);
    }
  }
}

TEST(Shell, TakesNineEventsInTenClocksOnALongBatch) {
  sim::CardModel model;
  const std::uint64_t clocks = RunBatch(model, LongStream(8'192), 1).clocks;
  EXPECT_LE(clocks * 9, 8'192U * 10) << clocks;
}

TEST(Shell, ReadsAndWritesAcrossEveryCarryOfAnAddress) {
  sim::CardModel model;
  model.Behaviour().latency = 0;
  std::vector<Event> events = LongStream(100);
  events.insert(events.end(), 32, events.back());
  const std::vector<SlotSums> expected = ReferenceSums(events);
  for (unsigned bit = 15; bit < 64; ++bit) {
    // The events lie across the power of two, or else the results, which follow three pages on.
    for (const std::uint64_t pages : {1U, 4U}) {
      model.Memory().MoveTo((std::uint64_t{1} << bit) - pages * sim::DeviceMemory::kPage);
      ASSERT_TRUE(RunBatch(model, events, 1, 20).answers == expected) << bit;
    }
  }
}

TEST(Shell, AnswersNothingButReadsWhileMemoryIsSlowToAcknowledge) {
  sim::CardModel model;
  model.Behaviour().latency = 600;
  std::vector<Event> events = LongStream(20);
  events.insert(events.end(), 700, events.back());
  EXPECT_TRUE(RunBatch(model, events, 1).answers == ReferenceSums(events));
}

TEST(Shell, WorksAfterAResetAtAnyPointOfABatch) {
  const std::vector<Event> events = LongStream(12);
  Random random(1);
  const decoder::Stream frames = Scattered(events, random);
  sim::CardModel model;
  model.Behaviour().latency = 3;
  const std::uint64_t clocks = RunFrameBatch(model, frames, 4).clocks;
  for (const std::uint64_t limit : {1U, 20U, 60U, 100U, 140U}) {
    ASSERT_LT(limit, clocks);
    EXPECT_ERROR(model.Run(limit), "was not done");  // the same batch again
    model.Reset();
    EXPECT_EQ(model.ReadRegister(card::kControlRegister), card::kIdleBit);
    const BatchOutcome outcome = RunFrameBatch(model, frames, 4);
    EXPECT_EQ(outcome.receipt.stamp.status, 0) << limit;
    EXPECT_TRUE(outcome.answers == ReferenceSums(events)) << limit;
  }
}

TEST(Shell, GivesTheDecoderAWordAClock) {
  sim::CardModel model;
  RunFrameBatch(model, Started());
  std::vector<int> sizes(500);
  for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] = 65 + static_cast<int>(i % 37);
  const decoder::Stream frames = Heartbeats(sizes);
  const std::uint64_t with_one = RunFrameBatch(model, Heartbeats({72})).receipt.clocks;
  const BatchOutcome outcome = RunFrameBatch(model, frames);
  EXPECT_EQ(outcome.receipt.stamp.status, 0);
  EXPECT_LE(outcome.receipt.clocks, with_one + frames.Words().size() - sizes.size());
}

TEST(Shell, LosesNothingWhileTheDecoderStalls) {
  // Each start keeps it busy for a thousand clocks, in which its queues fill.
  const std::vector<Event> events = SeededStream(7, false, 1'500, 3);
  Random random(7);
  decoder::Stream frames;
  for (int i = 0; i < 10; ++i) frames.Then(Started());
  sim::CardModel model;
  const BatchOutcome outcome =
      RunFrameBatch(model, frames.Then(Scattered(events, random)), CountReads(events));
  EXPECT_TRUE(outcome.answers == ReferenceSums(events));
}

TEST(Shell, KeepsAHeldPayloadAndEndsABatchOnlyAfterItsLastEvent) {
  decoder::Stream setting_up = Started().Watch(decoder::kWatchedId, 0);
  decoder::Stream reading;
  for (std::uint16_t slot = 0; slot < kSlotCount; ++slot) {
    setting_up.Pass({.first = 100, .slot = Slot{slot}, .kind = EventKind::kOpen}).Attach(0, slot);
    reading.Pass({.time_ns = 100, .slot = Slot{slot}, .kind = EventKind::kRead});
  }
  sim::CardModel model;
  RunFrameBatch(model,
                setting_up.Hold({{.template_id = 48, .time = 40, .entries = {{.price = 7}}}}));
  // One command makes a trade for every slot.
  RunFrameBatch(model, decoder::Stream().Do(
                           {.offset = stream::kEndOfPayload, .kind = decoder::Kind::kRunTo}));
  for (const SlotSums& sums : RunFrameBatch(model, reading, kSlotCount).answers)
    ASSERT_EQ(sums.notional, 7);
}

TEST(Shell, ReportsWhatIsWrongWithAFrameInItsOwnBatchAlone) {
  struct Case {
    decoder::Stream frames;
    std::uint16_t status = 0;
    std::optional<std::size_t> cut_to;
  };
  const std::vector<Case> cases{
      {decoder::Stream().Frame(decoder::Payload(13), 0), card::kStatusMalformed},
      {decoder::Stream().Frame(decoder::Payload(0xffff), 0), card::kStatusMalformed},
      {Heartbeats({30}, 200), card::kStatusMalformed},
      {decoder::Stream().Do({.kind = decoder::Kind{200}}), card::kStatusRejected},
      {decoder::Stream().Pass({.slot = Slot{0xffff}, .kind = EventKind::kTrade}),
       card::kStatusRejected},
      {Heartbeats({400}), card::kStatusRejected, 8},
      {Heartbeats({48, 48}), card::kStatusRejected, 8}};
  sim::CardModel model;
  for (const Case& each : cases) {
    SCOPED_TRACE(&each - cases.data());
    EXPECT_EQ(RunFrameBatch(model, each.frames, 0, 0, each.cut_to).receipt.stamp.status,
              each.status);
    EXPECT_TRUE(RunFrameBatch(model, Heartbeats({24, 24})).receipt.stamp ==
                (card::Stamp{card::kSecondLayout, 0, 1, 2}));
  }
}

TEST(Shell, ReportsEachFailureInItsOwnBatchAlone) {
  sim::CardModel model;
  const auto status = [&](const std::vector<Event>& events,
                          std::optional<std::size_t> room = std::nullopt) {
    return RunBatch(model, events, 1, 0, room).receipt.stamp.status;
  };
  EXPECT_EQ(status({Event{.kind = EventKind{9}}}), card::kStatusRejected);
  EXPECT_EQ(status({{.slot = Slot{0xffff}, .kind = EventKind{0xff}, .reserved = 0xff}}),
            card::kStatusRejected);
  EXPECT_EQ(status(LongStream(20)), 0);
  // Memory would refuse a write beyond the room.
  EXPECT_EQ(status(LongStream(20), 3), card::kStatusNoRoom);
  model.Behaviour() = {.fails_reads = true};
  EXPECT_EQ(status(LongStream(20)), card::kStatusReadFailed);
  model.Behaviour() = {.fails_writes = true};
  EXPECT_EQ(status(LongStream(20)), card::kStatusWriteFailed);
  model.Behaviour() = {};
  EXPECT_EQ(status({}), 0);
}

TEST(Shell, InterruptsWhenDoneIfAsked) {
  sim::CardModel model;
  RunBatch(model, {}, 1);
  EXPECT_FALSE(model.IsInterrupting());
  constexpr std::uint32_t kGlobal = 0x04;
  constexpr std::uint32_t kEnabled = 0x08;
  constexpr std::uint32_t kRaised = 0x0c;
  for (const std::uint32_t done_or_ready : {1U, 2U, 0U}) {
    for (const std::uint32_t global : {1U, 0U}) {
      model.WriteRegister(kGlobal, global);
      model.WriteRegister(kEnabled, done_or_ready);
      RunBatch(model, {}, 2);
      EXPECT_EQ(model.IsInterrupting(), global != 0 && done_or_ready != 0);
      EXPECT_EQ(model.ReadRegister(kRaised), done_or_ready);
      model.WriteRegister(kRaised, done_or_ready);
      EXPECT_FALSE(model.IsInterrupting());
    }
  }
}

TEST(AxiMemory, CatchesEachProtocolViolation) {
  sim::DeviceMemory memory;
  const std::uint64_t base = memory.Allocate(8'192);
  const auto violation = [&](const std::vector<sim::AxiRequests>& clocks, int stall_per_cent = 0) {
    sim::AxiMemory axi(memory, 1);
    axi.behaviour.stall_per_cent = stall_per_cent;
    return ErrorOf([&] {
      axi.Clock({});
      for (const sim::AxiRequests& requests : clocks) axi.Clock(requests);
    });
  };
  EXPECT_EQ(violation({{.read = {{base + 4'032, 1}}}}), "no error");
  EXPECT_HAS(violation({{.read = {{base + 4'064, 1}}}}), "crosses 4 KiB");
  EXPECT_HAS(violation({{.read = {{base + 8}}}}), "is not aligned");
  EXPECT_HAS(violation({{.write = {{base + 8'192}}}}), "lies in no buffer");
  EXPECT_HAS(violation({{.read = {{base}}}, {}}, 100),
             "a read address changed before it was taken");
  EXPECT_HAS(violation({{.write = {{base, 1}}, .data = {{.is_last = true}}}}), "WLAST");
}

}  // namespace
}  // namespace fxfix::test
