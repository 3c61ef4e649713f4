// The three engines, by name.
#pragma once

#include <memory>

#include "host/base/values/text.hpp"
#include "host/engine/engine.hpp"

namespace fxfix {

inline constexpr std::string_view kSimulatedCardName = "the simulated card";
inline constexpr std::string_view kEmulatedCardName = "the card that Vitis emulates";

// What the host hands to the kernel.
enum class Offload : std::uint8_t { kEvents, kPackets };
constexpr auto NamesOf(Offload /*unused*/) { return NameList("events", "packets"); }

struct CardChoice {
  std::optional<std::string> xclbin;  // none for the simulated card
  std::optional<Duration> timeout;    // for one batch
  Offload offload = Offload::kEvents;
  bool has_shadow = true;  // the processor keeps the same sums, and checks each answer
};

// Throws Error if a card is needed and is not available.
[[nodiscard]] std::unique_ptr<Engine> MakeEngine(EngineKind kind, const CardChoice& card = {});

// Each throws Error if the build leaves its feature out.
[[nodiscard]] std::unique_ptr<Engine> MakeRtlEngine();
[[nodiscard]] std::unique_ptr<Engine> MakeRtlPacketEngine();
[[nodiscard]] std::unique_ptr<Engine> MakeXrtEngine(const CardChoice& card);

}  // namespace fxfix
