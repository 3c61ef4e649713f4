#include <cstring>
#include <pugixml.hpp>

#include "host/engine/make_engine.hpp"
#include "host/engine/selftest/streams.hpp"
#include "sim/card/card_model.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {
namespace {

struct BatchOutcome {
  card::Receipt receipt;
  std::vector<SlotSums> answers;  // without their stamps
  std::uint64_t clocks = 0;
};

// The events start `skew` beats into a page, so that bursts meet its edges at any point.
BatchOutcome RunBatch(sim::CardModel& model, const std::vector<Event>& events, std::uint32_t number,
                      std::size_t skew = 0, std::optional<std::size_t> room = std::nullopt) {
  const std::size_t answers = room.value_or(CountReads(events));
  const auto bytes = std::as_bytes(std::span(events));
  sim::DeviceMemory& memory = model.Memory();
  const std::uint64_t events_at =
      memory.Allocate(skew * sizeof(Event) + bytes.size()) + skew * sizeof(Event);
  const std::uint64_t results_at = memory.Allocate((1 + answers) * sizeof(SlotSums));
  std::copy(bytes.begin(), bytes.end(), memory.At(events_at, bytes.size()).begin());
  for (const auto& [argument, value] :
       std::vector<std::pair<card::Argument, std::uint64_t>>{{card::kEvents, events_at},
                                                             {card::kResults, results_at},
                                                             {card::kEventCount, events.size()},
                                                             {card::kAnswerRoom, answers},
                                                             {card::kBatch, number}}) {
    for (std::uint32_t at = 0; at < argument.size; at += 4) {
      model.WriteRegister(argument.offset + at, static_cast<std::uint32_t>(value >> (8 * at)));
    }
  }

  BatchOutcome outcome{.answers = std::vector<SlotSums>(answers), .clocks = model.Run(1'000'000)};
  const auto results = memory.At(results_at, (1 + answers) * sizeof(SlotSums));
  std::memcpy(static_cast<void*>(&outcome.receipt), results.data(), sizeof(card::Receipt));
  for (std::size_t i = 0; i < answers; ++i) {
    std::memcpy(static_cast<void*>(&outcome.answers[i]), &results[(1 + i) * sizeof(SlotSums)],
                sizeof(SlotSums));
    const auto stamp = std::bit_cast<card::Stamp>(std::exchange(outcome.answers[i].reserved, {}));
    EXPECT_TRUE(outcome.receipt.stamp.status != 0 || stamp == outcome.receipt.stamp);
  }
  return outcome;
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
  for (std::uint32_t at = card::kEvents.offset; at < 0x100; at += 4) model.WriteRegister(at, ~at);
  for (std::uint32_t at = 0; at < 0x100; at += 4)
    EXPECT_EQ(model.ReadRegister(at), expected[at]) << at;
  // Check that each register means what its name says, and that the stamp's layout matches.
  const BatchOutcome outcome = RunBatch(model, LongStream(20), 77);
  EXPECT_TRUE(outcome.receipt.stamp == (card::Stamp{.batch = 77, .event_count = 20}));
  EXPECT_EQ(outcome.receipt.answers, 4U);
}

TEST(Shell, KeepsTheSumsFromBatchToBatchHoweverMemoryStalls) {
  for (int seed = 1; seed <= 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(static_cast<std::uint64_t>(seed));
    sim::CardModel model(seed);
    model.Behaviour() = {.stall_per_cent = seed % 4 * 28,
                         .latency = random.Between<std::uint64_t>(0, seed % 3 == 0 ? 600 : 3)};
    const auto reference = MakeEngine(EngineKind::kCpu);
    const auto stream = SeededStream(static_cast<std::uint64_t>(seed), seed % 2 == 0, 1'500, 3);
    std::uint32_t number = 0;
    for (auto from = stream.begin(); from != stream.end();) {
      const std::ptrdiff_t length = std::min(
          stream.end() - from, random.Between<std::ptrdiff_t>(0, random.OneIn(2) ? 3 : 900));
      const std::vector<Event> batch(from, from + length);
      from += length;
      std::vector<SlotSums> expected(CountReads(batch));
      reference->Process(batch, expected);
      const BatchOutcome outcome =
          RunBatch(model, batch, ++number, random.Between<std::size_t>(0, 127));
      ASSERT_TRUE(
          outcome.receipt.stamp ==
          (card::Stamp{.batch = number, .event_count = static_cast<std::uint32_t>(length)}));
      ASSERT_TRUE(outcome.answers == expected);
    }
  }
}

TEST(Shell, TakesNineEventsInTenClocksOnALongBatch) {
  sim::CardModel model;
  const std::uint64_t clocks = RunBatch(model, LongStream(8'192), 1).clocks;
  EXPECT_LE(clocks * 9, 8'192U * 10) << clocks;
}

TEST(Shell, ReportsEachFailureInItsOwnBatchAlone) {
  sim::CardModel model;
  const auto status = [&](const std::vector<Event>& events,
                          std::optional<std::size_t> room = std::nullopt) {
    return RunBatch(model, events, 1, 0, room).receipt.stamp.status;
  };
  EXPECT_EQ(status({Event{.kind = EventKind{9}}}), card::kStatusRejected);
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
  model.WriteRegister(0x04, 1);
  model.WriteRegister(0x08, 1);
  RunBatch(model, {}, 2);
  EXPECT_TRUE(model.IsInterrupting());
  model.WriteRegister(0x0c, 1);
  EXPECT_FALSE(model.IsInterrupting());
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
