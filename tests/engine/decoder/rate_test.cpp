// The decoder's rate and latency, in clocks. docs/kernel.md quotes these figures.
#include <map>
#include <set>

#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/udp.hpp"
#include "tests/engine/decoder/driver.hpp"
#include "tests/engine/decoder/reference_steps.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test::decoder {
namespace {

// Watches SecurityIDs as a host would, each with an empty book and some open windows.
class WatchList {
 public:
  explicit WatchList(std::int64_t start = 0, std::int64_t length = kMaxWindowNs)
      : open_{.time_ns = start, .first = length, .kind = EventKind::kOpen} {
    setup_.Do({.kind = Kind::kStart, .flags = stream::kTradesWithoutAggressor});
  }

  void Add(std::uint32_t id, std::uint8_t channel, std::size_t windows) {
    if (first_slots_.contains(id)) return;
    const auto instrument = static_cast<std::uint16_t>(first_slots_.size());
    first_slots_[id] = slots_;
    std::uint8_t way = 0;
    while (!rows_.emplace(way, stream::RowOf(id, way)).second) ++way;
    setup_.Watch(id, instrument, channel, way)
        .Do({.instrument = instrument, .type = 'J', .kind = Kind::kEntry});
    for (std::size_t i = 0; i < windows; ++i, ++slots_) {
      open_.slot = Slot{slots_};
      setup_.Pass(open_).Attach(instrument, slots_);
    }
    setup_.Do({.channel = channel, .kind = Kind::kEndEvent});
  }

  [[nodiscard]] Event Read(std::uint32_t id) const {
    return {.time_ns = open_.time_ns + open_.first,
            .slot = Slot{first_slots_.at(id)},
            .kind = EventKind::kRead};
  }

  // The outcome of the stream alone, after the set-up has had its time.
  [[nodiscard]] Outcome Run(const Stream& stream) const {
    Driver driver;
    Outcome whole = driver.Run(setup_);
    Outcome outcome = driver.Run(stream);
    whole.events.insert(whole.events.end(), outcome.events.begin(), outcome.events.end());
    whole.results = outcome.results;
    whole.malformed = outcome.malformed;
    EXPECT_TRUE(FollowsTheContract(Stream(setup_).Then(stream), whole));
    EXPECT_FALSE(driver.Model().Rejected());
    return outcome;
  }

  [[nodiscard]] std::size_t Size() const { return first_slots_.size(); }

 private:
  Event open_;
  Stream setup_;
  std::uint16_t slots_ = 0;
  std::map<std::uint32_t, std::uint16_t> first_slots_;
  std::set<std::pair<unsigned, unsigned>> rows_;
};

// Each packet once, back to back. Every SecurityID of a trade or a book entry joins the list.
Stream ReadCapture(const std::string& path, WatchList& list, std::size_t windows) {
  Stream stream;
  std::set<Payload> seen;
  std::map<int, std::uint8_t> channels;
  CaptureFile file(Input(path), 0);
  for (auto frames = file.NextBurst(); !frames.empty(); frames = file.NextBurst()) {
    for (const Frame& frame : frames) {
      const auto datagram = TryFindDatagram(frame);
      if (!datagram) continue;
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(datagram->payload.data());
      const auto [payload, is_new] = seen.emplace(bytes, bytes + datagram->payload.size());
      if (!is_new) continue;
      const std::uint8_t channel =
          channels.emplace(datagram->destination.port % 1000, channels.size()).first->second;
      stream.Frame(*payload, 0, channel);
      const std::vector<Step> steps = TryWalk(*payload).value();
      for (const Step& step : steps) {
        if (step.what == Step::What::kBookEntry || step.what == Step::What::kTradeEntry)
          list.Add(step.entry.id, channel, windows);
      }
    }
  }
  return stream;
}

TEST(RtlDecoder, TakesTheFxCaptureAtLineRateAndSumsItsTrades) {
  REAL_DATA(data);
  WatchList list(1'475'013'600'000'000'000, 30'000'000'000);
  Stream stream = ReadCapture(data + "/captures/fx-ch320-2016-09-27-v8.pcapng", list, 13);
  for (const std::uint32_t id : {175'316U, 174'969U, 121'269U, 71'373U}) stream.Pass(list.Read(id));
  const Outcome outcome = list.Run(stream);
  EXPECT_EQ(list.Size(), 39U);
  EXPECT_EQ(outcome.beats, 55'811U + 16);
  EXPECT_EQ(outcome.stalls, 0U);
  EXPECT_LT(outcome.clocks_to_result, 100U) << "so no backlog hides in the queues";

  // From a separate decoder, as are the figures of the replay tests.
  std::string trades;
  for (const SlotSums& sums : outcome.results) {
    trades += std::to_string(sums.trades) + " of " + std::to_string(sums.volume) + ", ";
  }
  EXPECT_EQ(trades, "18 of 55, 27 of 68, 8 of 82, 1 of 1, ");
  EXPECT_EQ(static_cast<std::int64_t>(outcome.results.at(0).notional / 55), 11'259'572'727'272);
}

TEST(RtlDecoder, TakesTheNineChannelCaptureAtLineRateOverAndOver) {
  REAL_DATA(data);
  WatchList list(1'536'700'000'000'000'000);
  const Stream once = ReadCapture(data + "/captures/cert-9-channels-2018-09-12-v9.pcap", list, 2);
  Stream stream;
  for (int i = 0; i < 10; ++i) stream.Then(once);
  const Outcome outcome = list.Run(stream);
  EXPECT_EQ(list.Size(), 242U);
  EXPECT_GT(outcome.events.size(), 500U);
  EXPECT_EQ(outcome.stalls, 0U);
  EXPECT_LT(outcome.clocks_to_event, 200U) << "so no backlog hides in the queues";
}

TEST(RtlDecoder, KeepsUpWithTheDensestShapes) {
  struct Shape {
    const char* says;
    std::size_t windows;
    Payload first;
    Payload second;  // it undoes the first, so that every event changes the top
  };
  const auto usual = [](std::int64_t price) {
    return Packet({{32, 10, {{price, '0', kChange}}, kEnds, 2, 5, 0}});
  };
  const auto each_its_own = [](std::int64_t price) {
    Message message{46, 10};
    for (std::uint32_t id = 0; id < 50; ++id)
      message.entries.push_back({.price = price, .action = kChange, .id = kWatchedId + id});
    return Packet({message});
  };
  const Payload trades = Packet({{48, 10, std::vector<Entry>(50)}});
  const Payload shortest_events = Packet(std::vector<Message>(70, {47, 10}));
  const std::vector<Shape> shapes = {
      {"the usual 76 bytes", 10, usual(1), usual(2)},
      {"a new top with every entry", 3, each_its_own(1), each_its_own(2)},
      {"trades", 3, trades, trades},
      {"the shortest events", 1, shortest_events, Packet({{47, 11}})},
      {"heartbeats and scraps", 1, Packet({{12}}), Payload(1)},
  };
  for (const Shape& shape : shapes) {
    WatchList list;
    for (std::uint32_t id = 0; id < 50; ++id) list.Add(kWatchedId + id, 0, shape.windows);
    Stream stream;
    for (std::size_t bytes = 0; bytes < 60'000; bytes += shape.first.size() + shape.second.size()) {
      stream.Frame(shape.first, 0).Frame(shape.second, 0);
    }
    const Outcome outcome = list.Run(stream.Pass(list.Read(kWatchedId)));
    EXPECT_EQ(outcome.stalls, 0U) << shape.says;
    EXPECT_LT(outcome.clocks_to_result, 300U) << shape.says;
  }
}

TEST(RtlDecoder, QueuesWhatComesDuringAReset) {
  WatchList list;
  for (std::uint32_t i = 0; i < stream::kInstrumentCount; ++i)
    list.Add(kWatchedId + i, 0, i == 0 ? 1 : 0);
  Stream stream = Stream().Send({{4, 10}});
  for (int price = 0; price < 500; ++price) stream.Send({{32, 11, {{price}}, kEnds, 2, 5, 0}});
  const Outcome outcome = list.Run(stream);
  EXPECT_EQ(outcome.stalls, 0U);
  EXPECT_EQ(outcome.events.size(), 500U);
}

TEST(RtlDecoder, TakesAKnownNumberOfClocksFromLastByteToSums) {
  struct Case {
    const char* says;
    std::uint32_t instruments;
    std::size_t windows;  // of the first
    std::vector<Message> messages;
    std::size_t clocks;
  };
  const Message reset{.template_id = 4, .longer_message = -3};
  const std::vector<Case> cases = {
      {"a trade", 1, 1, {{42, 10, {{9}}, 0, 2, 6, 2, 16}}, 67},
      {"a new top", 1, 1, {{32, 10, {{9}}, kEnds, 2, 5, 0}}, 68},
      {"the most book entries", 1, 1, {{46, 10, std::vector<Entry>(150, {9})}}, 217},
      {"the most trades, to every slot", 1, 512, {{48, 10, std::vector<Entry>(156, {9})}}, 79937},
      {"a reset", 1024, 1, {reset}, 2115},
      {"five resets", 1024, 1, std::vector<Message>(5, reset), 10311},
  };
  for (const Case& c : cases) {
    WatchList list;
    for (std::uint32_t i = 0; i < c.instruments; ++i)
      list.Add(kWatchedId + i, 0, i == 0 ? c.windows : 0);
    // A read follows at once, and its own four beats count too.
    const Outcome outcome = list.Run(Stream().Send(c.messages).Pass(list.Read(kWatchedId)));
    EXPECT_EQ(outcome.clocks_to_result + 4, c.clocks) << c.says;
  }
}

}  // namespace
}  // namespace fxfix::test::decoder
