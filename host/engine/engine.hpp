// Events in, sums out. Every engine gives the same bits.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "host/base/values/assert.hpp"
#include "host/base/values/interface.hpp"
#include "host/base/values/text.hpp"
#include "host/base/values/time.hpp"
#include "host/engine/card_failure.hpp"
#include "host/engine/engine_kind.hpp"
#include "kernels/stream_layout.hpp"

namespace fxfix {

class CardDecoder;

class Engine : public Interface {
 public:
  // Applies the events in order. `results` has one element for each read among them, and receives
  // the answers. A slot must be opened before any other event names it. Does not allocate.
  virtual void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept = 0;
  // The same for whole frames of the decoder's stream, with one result for each read among them.
  // Only for an engine that was made for Offload::kPackets, which takes nothing else.
  virtual void ProcessStream(std::span<const stream::Word> /*frames*/,
                             std::span<SlotSums> /*results*/) noexcept {
    FXFIX_ASSERT(false);
  }
  // Submits any events that were held back to fill a batch. Does not wait.
  virtual void Flush() noexcept {}

  // Null unless the kernel decodes the packets itself. It must then be told all that the host does.
  [[nodiscard]] virtual CardDecoder* Decoder() noexcept { return nullptr; }
  // Whose sums the last results were. Nothing if there are none, because the card has failed.
  [[nodiscard]] virtual std::optional<EngineKind> SummedBy() const noexcept {
    return EngineKind::kCpu;
  }
  // After a failure the answers come from the shadow sums, and are still exact. Without those, the
  // results of the call that fails, and of any later one, mean nothing.
  [[nodiscard]] virtual std::optional<CardFailure> Failure() const noexcept { return std::nullopt; }
  // "the simulated card"; empty for an engine that uses none.
  [[nodiscard]] virtual std::string CardName() const { return ""; }
  // The kernel's clock cycles so far, if the engine has a clock.
  [[nodiscard]] virtual std::optional<std::uint64_t> Clocks() const noexcept {
    return std::nullopt;
  }
};

}  // namespace fxfix
