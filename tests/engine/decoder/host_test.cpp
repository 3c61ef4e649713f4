#include <fmt/core.h>

#include <cstring>
#include <set>

#include "host/app/selftest/packet_vectors.hpp"
#include "host/market/mdp/message.hpp"
#include "host/market/mdp/packet.hpp"
#include "sim/exchange/random_feed.hpp"
#include "tests/engine/decoder/driver.hpp"
#include "tests/support/process.hpp"

namespace fxfix::test::decoder {
namespace {

// The host also checks what only it reads, and whether times are plausible.
bool IsMalformedForBoth(Bytes payload) {
  fxfix::Packet packet;
  const CheckResult check = CheckPacket(payload, packet);
  if (check.defect == Defect::kNone || check.defect == Defect::kImpossibleTime) return false;
  if (check.defect < Defect::kBlockTooShort) return true;
  const wire::Template& layout = fxfix::Message(&payload[check.at]).Layout();
  return layout.HasEntries() && !(layout.IsStatistic() && check.defect == Defect::kEntryTooShort);
}

// A vector's beats, with a malformed copy before some of its payloads.
struct DamagedVector {
  DamagedVector(const PacketVector& vector, Random& random) {
    for (std::span<const stream::Word> rest = vector.frames; !rest.empty();) {
      const stream::FrameView frame(rest);
      if ((frame.Header().user & stream::kIsCommand) != 0) {
        kinds.insert(Load<stream::Command>(std::as_bytes(frame.Body()).data()).kind);
      } else if (random.OneIn(2)) {
        AddDamaged(frame, random);
      }
      Add(frame);
      rest = rest.subspan(frame.Whole().size());
    }
  }

  void Add(stream::FrameView frame) {
    for (std::size_t i = 0; i < frame.Body().size(); ++i) beats.push_back(sim::BeatOf(frame, i));
  }

  void AddDamaged(stream::FrameView frame, Random& random) {
    stream::FrameHeader header = frame.Header();
    const Bytes whole = std::as_bytes(frame.Body()).first(header.bytes);
    sim::Buffer payload(whole.begin(), whole.end());
    sim::Damage(payload, random);
    if (!IsMalformedForBoth(payload)) return;
    header.bytes = static_cast<std::uint16_t>(payload.size());
    std::vector<stream::Word> words(1 + header.Words(), std::bit_cast<stream::Word>(header));
    std::memcpy(&words[1], payload.data(), payload.size());
    Add(stream::FrameView(words));
    ++malformed;
  }

  std::vector<sim::Beat> beats;
  std::size_t malformed = 0;
  std::set<stream::CommandKind> kinds;
};

TEST(RtlDecoder, GivesTheHostsSumsOnRandomFeedsWithStallsAndDamage) {
  const std::uint64_t first = NumberFromEnvironment("FXFIX_DECODER_SEED", 1);
  const std::uint64_t runs = NumberFromEnvironment("FXFIX_DECODER_RUNS", 18);
  std::set<stream::CommandKind> kinds;
  std::size_t malformed = 0;
  std::size_t with_both = 0;
  for (std::uint64_t seed = first; seed < first + runs; ++seed) {
    SCOPED_TRACE(fmt::format("FXFIX_DECODER_SEED={}", seed));
    Random random(seed);
    const PacketVector vector = RandomPacketVector(seed, 400);
    const DamagedVector damaged(vector, random);
    const Outcome outcome = Driver({.idle_per_cent = std::array{0, 20, 70}.at(seed % 3),
                                    .stall_per_cent = std::array{0, 50, 95}.at(seed / 3 % 3),
                                    .seed = random.Between(1, 1'000'000)})
                                .Run(damaged.beats);
    ASSERT_EQ(outcome.malformed, damaged.malformed);
    ASSERT_EQ(outcome.results.size(), vector.expected.size());
    for (std::size_t i = 0; i < vector.expected.size(); ++i) {
      const SlotSums& sums = vector.expected[i];
      ASSERT_TRUE(outcome.results[i] == sums)
          << "read " << i << ", " << fxfix::Describe(Mismatch{outcome.results[i], sums});
      with_both += sums.trades != 0 && sums.quotes != 0 ? 1U : 0U;
    }
    kinds.insert(damaged.kinds.begin(), damaged.kinds.end());
    malformed += damaged.malformed;
  }
  if (runs < 18) return;
  EXPECT_GT(std::min(malformed, with_both), 500U) << "the feeds must reach all this";
  EXPECT_EQ(kinds.size(), 17U + 4) << "every command, and every event but a quote";
}

}  // namespace
}  // namespace fxfix::test::decoder
