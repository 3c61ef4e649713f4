// Chooses a function's instruction set when the program starts.
#pragma once

// The function is compiled twice on x86-64: with AVX2, and for any processor. On aarch64, NEON is
// always there. The choice is made before a sanitizer's runtime is ready, so those builds go
// without.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define FXFIX_FOR_EACH_PROCESSOR [[gnu::target_clones("arch=x86-64-v3", "default")]]
#else
#define FXFIX_FOR_EACH_PROCESSOR
#endif
