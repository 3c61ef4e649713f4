// Usage: fxfix_fuzz_seeds FOLDER
// Writes sound inputs for each fuzz target, in a folder of its name, for the fuzzer to start from.
#include <filesystem>

#include "sim/exchange/lines.hpp"

namespace fxfix::sim {
namespace {

using std::chrono::milliseconds;

void AddPiece(Buffer& input, unsigned steer, const Buffer& piece) {
  input += {static_cast<std::byte>(steer), static_cast<std::byte>(piece.size()),
            static_cast<std::byte>(piece.size() >> 8U)};
  input += piece;
}

void Save(const std::filesystem::path& folder, std::uint64_t name, const Buffer& input) {
  std::filesystem::create_directories(folder);
  OutputFile file(folder / std::to_string(name));
  file.Write(input);
  file.Close();
}

Buffer ReplayAnswer(const Session& session) {
  Buffer stream;
  const auto add = [&](std::uint32_t number, const Buffer& messages) {
    const Buffer packet = MakePacket(number, session.packets.back().sent, messages);
    stream += {static_cast<std::byte>(packet.size()), static_cast<std::byte>(packet.size() >> 8U)};
    stream += packet;
  };
  add(1, Encoder().Logon());
  for (std::uint32_t number = 2; number < 5; ++number) {
    const Buffer& payload = session.packets.at(number + 2).payload;
    add(number, {payload.begin() + 12, payload.end()});
  }
  add(5, Encoder().Logout("no such password"));
  return stream;
}

void WriteSeeds(const std::filesystem::path& folder) {
  const Rulebook rules = LoadRulebook();
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Faults faults{seed % 2 == 0 ? Fault::kHole : Fault::kReset};
    const Session session = Simulate(rules, {.seed = seed,
                                             .lead = milliseconds{900},
                                             .trail = milliseconds{900},
                                             .pairs = 1 + seed % 2,
                                             .pace_per_cent = 1,
                                             .loop_period = std::chrono::seconds{25},
                                             .faults = faults});
    Buffer packets;
    Buffer frames;
    for (const Arrival& arrival : Deliver(session, seed, faults).arrivals) {
      const unsigned feed = arrival.destination.address >> 8U & 3U;
      if (arrival.destination.port < 15'000)
        AddPiece(packets, 2 * feed + 8 * static_cast<unsigned>(packets.size() % 4),
                 arrival.payload);
      if (frames.empty()) AddPiece(frames, 0, MakeFrame(arrival.destination, arrival.payload));
    }
    Buffer answer;
    AddPiece(answer, 0, ReplayAnswer(session));
    Save(folder / "decoder_fuzz", seed, packets);
    Save(folder / "frame_fuzz", seed, frames);
    Save(folder / "conversation_fuzz", seed, answer);
  }
}

}  // namespace
}  // namespace fxfix::sim

// NOLINTNEXTLINE(bugprone-exception-escape): a failure may end this helper as it will
int main(int argc, char** argv) {
  if (argc != 2) return 2;
  fxfix::sim::WriteSeeds(argv[1]);
  return 0;
}
