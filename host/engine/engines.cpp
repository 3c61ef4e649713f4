#include "host/engine/engines.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

Engines::Engines(const EngineChoice& choice)
    : Engines(choice, MakeEngine(choice.kind, choice.card),
              choice.verify ? MakeEngine(choice.Witness()) : nullptr) {}

Engines::Engines(const EngineChoice& choice, std::unique_ptr<Engine> primary,
                 std::unique_ptr<Engine> witness)
    : choice_(choice), primary_(std::move(primary)), witness_(std::move(witness)) {
  if (witness_) verifier_ = std::make_unique<VerifyingEngine>(*primary_, *witness_);
}

void Engines::RequireAgreement() const {
  if (const auto trouble = primary_->Trouble(); trouble && verifier_)
    throw Error("VERIFICATION FAILED: {}", Describe(*trouble));
  if (!HaveDiffered()) return;
  throw Error("VERIFICATION FAILED: the {} and {} engines differ, so no fixing can be trusted: {}",
              NameOf(choice_.kind), NameOf(choice_.Witness()),
              Describe(*verifier_->FirstMismatch()));
}

}  // namespace fxfix
