// The context that each Verilated model has to itself.
#pragma once

#include <verilated.h>

namespace fxfix::sim {

// Makes the model start with noise in its registers and RAM, so that nothing can rely on zeros. The
// seed is positive.
inline VerilatedContext* WithNoise(VerilatedContext& context, int seed) {
  constexpr int kRandomBits = 2;
  context.threads(1);
  context.randReset(kRandomBits);
  context.randSeed(seed);
  return &context;
}

// Call before a model is clocked or destroyed. Verilator uses the context that its thread made
// last, which may be another model's, and gone.
inline void MakeCurrent(VerilatedContext& context) noexcept {
  if (Verilated::threadContextp() != &context) Verilated::threadContextp(&context);
}

}  // namespace fxfix::sim
