#include "host/app/selftest/packet_vectors.hpp"

#include <fmt/core.h>

#include "host/engine/cpu/cpu_engine.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/market/offload/card_decoder.hpp"
#include "sim/exchange/load.hpp"
#include "sim/exchange/random_feed.hpp"

namespace fxfix {
namespace {

// Answers as the cpu engine, and keeps those answers and the stream that a card would get.
class VectorRecorder final : public Engine, private FrameSink {
 public:
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
    cpu_.Process(events, results);
    if (!results.empty()) decoder_.frames.Read(events, results);
  }
  [[nodiscard]] CardDecoder* Decoder() noexcept override { return &decoder_; }

  PacketVector vector;

 private:
  void Take(std::span<const stream::Word> frames, std::span<SlotSums> results) noexcept override {
    vector.frames.insert(vector.frames.end(), frames.begin(), frames.end());
    vector.expected.insert(vector.expected.end(), results.begin(), results.end());
  }

  CpuEngine cpu_;
  CardDecoder decoder_{*this};
};

struct RecordedPath {
  RecordedPath(const Rulebook& rules, Selection selection)
      : calendar(rules),
        path(calendar, recorder,
             {.selection = std::move(selection),
              .feed = {.held_packets = 256},
              .ledger_capacity = 4'096}) {}

  void Accept(const sim::Arrival& arrival) {
    path.feed.Accept({arrival.destination, arrival.payload});
  }

  PacketVector Finish(std::string name) {
    path.Finish();
    recorder.vector.name = std::move(name);
    return std::move(recorder.vector);
  }

  Calendar calendar;
  VectorRecorder recorder;
  PacketPath path;
};

}  // namespace

PacketVector RandomPacketVector(std::uint64_t seed, std::size_t packets) {
  using std::chrono::seconds;
  constexpr std::size_t kPacketsBetweenReads = 10;
  Random random(seed);
  Rulebook rules = LoadRulebook();
  rules.assumptions.feed = {seed % 4 == 3 ? EventClock::kSendingTime : EventClock::kTransactTime,
                            seed % 3 != 0, seed % 2 == 0};
  const Date date = MakeDate(2026, 3, 5);
  const seconds nine = std::chrono::hours{9};
  // The last future's window opens only once it is needed.
  Selection selection{.window = ClockSpan{nine, nine + seconds{random.Between(5, 60)}}};
  for (const std::string_view symbol : std::span(sim::kRandomSymbols).first(3))
    selection.symbols.emplace_back(symbol);
  selection.procedures.push_back(*Procedure::TryParse("settlement"));
  selection.procedures.push_back(*Procedure::TryParse("equity-fixing"));

  const auto recorded = std::make_unique<RecordedPath>(rules, std::move(selection));
  const std::size_t needed_at = random.Between<std::size_t>(0, packets / 2);
  std::size_t count = 0;
  for (const sim::Arrival& arrival :
       sim::RandomFeed(random, rules.chicago.At(date, nine - seconds{1}), packets)) {
    recorded->Accept(arrival);
    Tracker& tracker = recorded->path.tracker;
    if (count == needed_at) tracker.Need(date, Symbol(sim::kRandomSymbols.back()));
    if (++count % kPacketsBetweenReads == 0) tracker.Preview(arrival.time, true);
  }
  return recorded->Finish(fmt::format("random packets, seed {}", seed));
}

PacketVector BusyPacketVector() {
  const Rulebook rules = LoadRulebook();
  const auto recorded = std::make_unique<RecordedPath>(rules, Selection{});
  sim::SimulateLoad(rules, {}, {.packets = 4'000},
                    [&](const sim::Arrival& arrival) { recorded->Accept(arrival); });
  return recorded->Finish("throughput");
}

}  // namespace fxfix
