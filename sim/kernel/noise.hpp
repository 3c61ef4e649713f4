// Makes a Verilated model start with noise in its registers and RAM, so that nothing can rely on
// zeros.
#pragma once

#include <verilated.h>

namespace fxfix::sim {

// The seed is positive.
inline VerilatedContext* WithNoise(VerilatedContext& context, int seed) {
  constexpr int kRandomBits = 2;
  context.threads(1);
  context.randReset(kRandomBits);
  context.randSeed(seed);
  return &context;
}

}  // namespace fxfix::sim
