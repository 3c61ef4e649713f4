#include "host/engine/engines.hpp"

#include "host/base/values/error.hpp"
#include "host/engine/offloaded_engine.hpp"

namespace fxfix {
namespace {

// The xrt engine keeps its own shadow sums, but only of events.
std::unique_ptr<Engine> MakeChosenEngine(const EngineChoice& choice) {
  auto engine = MakeEngine(choice.kind, choice.card);
  if (!choice.TakesPackets() && (choice.kind != EngineKind::kXrt || choice.HasShadow()))
    return engine;
  return std::make_unique<OffloadedEngine>(std::move(engine), choice.kind, choice.card.offload);
}

bool ShadowsPackets(const EngineChoice& choice) noexcept {
  return choice.TakesPackets() && choice.HasShadow();
}

}  // namespace

Engines::Engines(const EngineChoice& choice)
    : Engines(choice, MakeChosenEngine(choice),
              choice.verify || ShadowsPackets(choice) ? MakeEngine(choice.SecondKind()) : nullptr) {
}

Engines::Engines(const EngineChoice& choice, std::unique_ptr<Engine> primary,
                 std::unique_ptr<Engine> second)
    : choice_(choice), primary_(std::move(primary)), second_(std::move(second)) {
  if (!second_) return;
  // Where there are shadow sums, they give the answers.
  verifier_ = ShadowsPackets(choice) ? std::make_unique<VerifyingEngine>(*second_, *primary_)
                                     : std::make_unique<VerifyingEngine>(*primary_, *second_);
}

bool Engines::HaveDiffered() const noexcept {
  if (!verifier_) return false;
  const auto failure = primary_->Failure();
  return verifier_->FirstMismatch() ||
         (choice_.TakesPackets() && failure && failure->IsDisagreement());
}

void Engines::RequireAgreement() const {
  if (const auto failure = primary_->Failure(); failure && (choice_.verify || HaveDiffered()))
    throw Error("VERIFICATION FAILED: {}", Describe(*failure));
  if (!HaveDiffered()) return;
  Mismatch mismatch = *verifier_->FirstMismatch();
  if (ShadowsPackets(choice_)) std::swap(mismatch.primary, mismatch.second);
  throw Error("VERIFICATION FAILED: the {} and {} engines differ, so no fixing can be trusted: {}",
              NameOf(choice_.kind), NameOf(choice_.SecondKind()), Describe(mismatch));
}

}  // namespace fxfix
