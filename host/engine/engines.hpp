// The engine that the user chose, and a second one beside it to verify or to shadow it.
#pragma once

#include <memory>

#include "host/engine/make_engine.hpp"
#include "host/engine/verifying_engine.hpp"

namespace fxfix {

struct EngineChoice {
  EngineKind kind = EngineKind::kCpu;
  bool verify = false;
  CardChoice card;

  [[nodiscard]] bool TakesPackets() const noexcept { return card.offload == Offload::kPackets; }
  [[nodiscard]] bool HasShadow() const noexcept {
    return kind == EngineKind::kXrt && card.has_shadow;
  }
  // If the card fails, only the kept trades and quotes can then give the sums.
  [[nodiscard]] bool NeedsTicks() const noexcept {
    return (kind == EngineKind::kXrt || TakesPackets()) && !HasShadow() && !verify;
  }
  [[nodiscard]] EngineKind SecondKind() const noexcept {
    return kind == EngineKind::kCpu ? EngineKind::kRtl : EngineKind::kCpu;
  }
};

class Engines {
 public:
  explicit Engines(const EngineChoice& choice);
  // `second` may be null.
  Engines(const EngineChoice& choice, std::unique_ptr<Engine> primary,
          std::unique_ptr<Engine> second);

  [[nodiscard]] Engine& Active() noexcept { return verifier_ ? *verifier_ : *primary_; }
  [[nodiscard]] bool HaveDiffered() const noexcept;
  [[nodiscard]] const Engine& Chosen() const noexcept { return *primary_; }
  // Throws Error if the engines have differed, or if a card that was to be verified has failed.
  void RequireAgreement() const;

 private:
  EngineChoice choice_;
  std::unique_ptr<Engine> primary_;
  std::unique_ptr<Engine> second_;
  std::unique_ptr<VerifyingEngine> verifier_;
};

}  // namespace fxfix
