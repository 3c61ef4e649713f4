#include "host/engine/engines.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

Engines::Engines(const EngineChoice& choice)
    : Engines(choice, MakeEngine(choice.kind, choice.card),
              choice.verify ? MakeEngine(choice.SecondKind()) : nullptr) {}

Engines::Engines(const EngineChoice& choice, std::unique_ptr<Engine> primary,
                 std::unique_ptr<Engine> second)
    : choice_(choice), primary_(std::move(primary)), second_(std::move(second)) {
  if (second_) verifier_ = std::make_unique<VerifyingEngine>(*primary_, *second_);
}

void Engines::RequireAgreement() const {
  if (const auto failure = primary_->Failure(); failure && verifier_)
    throw Error("VERIFICATION FAILED: {}", Describe(*failure));
  if (!HaveDiffered()) return;
  throw Error("VERIFICATION FAILED: the {} and {} engines differ, so no fixing can be trusted: {}",
              NameOf(choice_.kind), NameOf(choice_.SecondKind()),
              Describe(*verifier_->FirstMismatch()));
}

}  // namespace fxfix
