// Routine packets take short cuts, which must change nothing.
#include <boost/container_hash/hash.hpp>

#include "host/base/values/random.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/definitions/definitions.hpp"
#include "sim/exchange/lines.hpp"
#include "sim/exchange/load.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {
namespace {

using Digest = std::size_t;

template <typename... Values>
void AddToDigest(Digest& digest, const Values&... values) {
  const auto add = [&](const auto& value) {
    const std::string_view bytes = TextOf(std::as_bytes(std::span(&value, 1)));
    boost::hash_combine(digest, std::hash<std::string_view>{}(bytes));
  };
  (add(values), ...);
}

// The whole path, with a digest of what it tells the engine and of all that it knows.
struct ObservedPath final : Engine, PacketTap {
  ObservedPath(const Rulebook& rules, const std::vector<Instrument>& known)
      : calendar(rules), path(calendar, *this, {.ledger_capacity = 1 << 14}) {
    for (const Instrument& instrument : known) path.feed.Define(instrument);
  }

  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
    for (const Event& event : events) AddToDigest(digest, event);
    engine->Process(events, results);
  }
  void OnPacket(ChannelId channel, FeedKind feed, const Packet& packet,
                Timestamp time) noexcept override {
    AddToDigest(digest, channel, feed, static_cast<const PacketSummary&>(packet), time,
                path.tracker.Latest());
  }

  Digest State() {
    control.Collect(path.tracker);
    Securities& securities = path.feed.Instruments();
    AddToDigest(digest, path.feed.Counters(), path.tracker.Latest());
    for (const Line line : {Line::kA, Line::kB})
      AddToDigest(digest, path.feed.ActivityOf(sim::EndpointOf(FeedKind::kIncremental, line)));
    for (std::size_t i = 0; i < securities.ChannelCount(); ++i) {
      const ChannelState& state = securities[static_cast<ChannelIndex>(i)];
      AddToDigest(digest, state.applied, state.time, state.sent, state.proven, state.in_event,
                  state.last_unended);
    }
    securities.ForEachWatched([&](const Security& security) {
      AddToDigest(digest, security.book, security.rpt_seq, security.last_entry_time,
                  security.last_entry_packet);
      if (!security.keeps_recent_updates) return;
      std::ignore = securities.RecentUpdatesOf(security).TryReplayAfter(
          security.rpt_seq - 2, [&](const BookUpdate& update) {
            AddToDigest(digest, update.price, update.rpt_seq, update.level, update.action,
                        update.type);
          });
    });
    return digest;
  }

  std::vector<Fixing> Finish() {
    path.Finish();
    control.Collect(path.tracker);
    return control.Price().fixings;
  }

  Digest digest = 0;
  std::unique_ptr<CpuEngine> engine = std::make_unique<CpuEngine>();
  Calendar calendar;
  ControlPath control{calendar};
  PacketPath path;
};

struct ShortCutCase {
  const Rulebook* rules = &BuiltIn();
  std::vector<Instrument> known;
  bool has_tap = false;
};

// Returns how many of the frames were routine.
std::size_t ExpectSameWithoutShortCuts(const std::vector<sim::Buffer>& buffers, Random& random,
                                       const ShortCutCase& setting = {}) {
  const auto quick = std::make_unique<ObservedPath>(*setting.rules, setting.known);
  const auto plain = std::make_unique<ObservedPath>(*setting.rules, setting.known);
  for (ObservedPath* const observed : {quick.get(), plain.get()}) {
    if (setting.has_tap) observed->path.feed.AddTap(*observed);
  }
  std::size_t routine = 0;
  for (std::size_t at = 0; at < buffers.size();) {
    std::vector<Frame> frames(std::min(buffers.size() - at, random.Between<std::size_t>(1, 100)));
    for (Frame& frame : frames) frame.bytes = buffers[at++];
    std::vector<CheckedFrame> checked(frames.size());
    CheckFrames(frames, checked.data());
    quick->path.Accept(frames, checked.data(), kNoClock);
    for (std::size_t i = 0; i < frames.size(); ++i) {
      if (checked[i].heading.routine != Routine::kNo) ++routine;
      const auto datagram = TryFindDatagram(frames[i]);
      datagram ? void(plain->path.feed.Accept(*datagram)) : plain->path.feed.CountNotUdp();
    }
    if (quick->State() != plain->State()) {
      ADD_FAILURE() << "they differ by frame " << at;
      return routine;
    }
  }
  EXPECT_TRUE(quick->Finish() == plain->Finish());
  EXPECT_EQ(quick->State(), plain->State());
  return routine;
}

std::vector<sim::Buffer> FramesOfLoad(const sim::Load& load, std::uint64_t seed) {
  std::vector<sim::Buffer> frames;
  sim::SimulateLoad(BuiltIn(), {.seed = seed}, load, [&](sim::Arrival arrival) {
    if (seed % 2 == 0) arrival.checksum = 0;
    frames.push_back(sim::FrameOf(arrival));
  });
  return frames;
}

TEST(ShortCuts, ChangeNothingUnderLoadWithDamage) {
  const std::array rulebooks{Amended(""), Amended("[assumptions]\nimplied_quotes = true"),
                             Amended("[assumptions]\nclock = 'sending-time'")};
  for (std::uint64_t seed = 0; seed < NumberFromEnvironment("FXFIX_FAULT_RUNS", 2'000) / 50 + 6;
       ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    auto frames = FramesOfLoad({.packets = 1'500,
                                .on_both_lines = random.OneIn(2),
                                .schema = random.OneIn(2) ? std::uint16_t{8} : std::uint16_t{13}},
                               seed);
    for (sim::Buffer& frame : frames) {
      if (!random.OneIn(150)) continue;
      std::byte& any =
          frame[random.Between<std::size_t>(12, std::min<std::size_t>(frame.size() - 1, 110))];
      any ^= std::byte{1} << random.Between(0, 7);
    }
    const std::size_t routine = ExpectSameWithoutShortCuts(
        frames, random, {.rules = &rulebooks[seed % 3], .has_tap = seed % 5 == 4});
    EXPECT_GT(routine, frames.size() * 9 / 10);
  }
}

TEST(ShortCuts, ChangeNothingOnDaysWithFaults) {
  for (std::uint64_t seed = 0; seed < NumberFromEnvironment("FXFIX_FAULT_RUNS", 2'000) / 100 + 3;
       ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    sim::Faults faults;
    for (int fault = 0; fault <= static_cast<int>(sim::Fault::kBitFlip); ++fault) {
      if (random.OneIn(4)) faults.insert(static_cast<sim::Fault>(fault));
    }
    const sim::Session session = sim::Simulate(BuiltIn(), {.seed = seed,
                                                           .lead = std::chrono::seconds{4},
                                                           .tail = std::chrono::seconds{3},
                                                           .pairs = 5,
                                                           .pace_per_cent = 40,
                                                           .faults = faults});
    std::vector<sim::Buffer> frames;
    for (const sim::Arrival& arrival : sim::Deliver(session, seed, faults).arrivals)
      frames.push_back(sim::FrameOf(arrival));
    EXPECT_GT(ExpectSameWithoutShortCuts(frames, random), 0U);
  }
}

TEST(ShortCuts, ChangeNothingOnRealCaptures) {
  REAL_DATA(folder);
  CaptureFile file(Input(folder + "/captures/fx-ch320-2016-09-27-v8.pcapng"), 0);
  std::vector<sim::Buffer> frames;
  for (auto burst = file.NextBurst(); !burst.empty(); burst = file.NextBurst()) {
    for (const Frame& frame : burst) frames.emplace_back(frame.bytes.begin(), frame.bytes.end());
  }
  ShortCutCase setting;
  Calendar calendar(BuiltIn());
  setting.known =
      LoadDefinitions({folder + "/captures/fx-ch320-instruments.csv"}, {}, calendar, {}, {}).wanted;
  Random random(1);
  EXPECT_GT(ExpectSameWithoutShortCuts(frames, random, setting), 9'000U);
}

TEST(ShortCuts, FindNoPacketRoutineThatTheFullCheckReadsOtherwise) {
  const auto frames = FramesOfLoad({.packets = 120}, 1);
  std::size_t routine = 0;
  for (const sim::Buffer& whole : std::span(frames).last(24)) {
    for (std::size_t bit = 0; bit < 8 * std::min<std::size_t>(whole.size(), 150); ++bit) {
      sim::Buffer bytes = whole;
      if (bit % 3 != 0) StoreBig16(&bytes[40], 0);  // no checksum
      bytes[bit / 8] ^= std::byte{1} << bit % 8;
      const Frame frame{bytes};
      CheckedFrame quick;
      CheckFrames({&frame, 1}, &quick);
      if (quick.heading.routine == Routine::kNo) continue;
      ++routine;
      CheckedFrame full;
      CheckFrame(TryFindDatagram(frame).value(), full);
      std::array<Digest, 2> digests{};
      AddToDigest(digests[0], quick.packet, quick.check.defect, quick.heading.address,
                  quick.heading.port);
      AddToDigest(digests[1], full.packet, full.check.defect, full.heading.address,
                  full.heading.port);
      ASSERT_EQ(digests[0], digests[1]) << "bit " << bit;
      ASSERT_TRUE(full.packet.IsPrompt());
    }
  }
  EXPECT_GT(routine, 1'000U);
}

}  // namespace
}  // namespace fxfix::test
