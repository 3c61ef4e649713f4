// Events in, sums out. Every engine gives the same bits.
#pragma once

#include <memory>
#include <span>

#include "host/core/text.hpp"
#include "kernels/layout.hpp"

namespace fxfix {

class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  // Applies the events in order. `results` has one place for each read among them, and gets the
  // answers. A slot must be opened before any other event names it. Does not allocate.
  virtual void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept = 0;
};

enum class EngineKind : std::uint8_t { kCpu, kRtl };
constexpr auto NamesOf(EngineKind /*unused*/) { return NameList("cpu", "rtl"); }

[[nodiscard]] std::unique_ptr<Engine> MakeEngine(EngineKind kind);

}  // namespace fxfix
