// Events in, sums out. Every engine gives the same bits.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "host/base/values/interface.hpp"
#include "host/base/values/text.hpp"
#include "host/base/values/time.hpp"
#include "host/engine/card_failure.hpp"

namespace fxfix {

class Engine : public Interface {
 public:
  // Applies the events in order. `results` has one element for each read among them, and receives
  // the answers. A slot must be opened before any other event names it. Does not allocate.
  virtual void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept = 0;
  // Submits any events that were held back to fill a batch. Does not wait.
  virtual void Flush() noexcept {}

  // After a failure the answers come from the CPU, and are still exact.
  [[nodiscard]] virtual std::optional<CardFailure> Failure() const noexcept { return std::nullopt; }
  // "the simulated card"; empty for an engine that uses none.
  [[nodiscard]] virtual std::string CardName() const { return ""; }
  // The kernel's clock cycles so far, if the engine has a clock.
  [[nodiscard]] virtual std::optional<std::uint64_t> Clocks() const noexcept {
    return std::nullopt;
  }
};

}  // namespace fxfix
