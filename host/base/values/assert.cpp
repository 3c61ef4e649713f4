#include "host/base/values/assert.hpp"

#include <cstdio>
#include <cstdlib>

namespace fxfix {

void FailAssertion(const char* condition, const char* file, int line) noexcept {
  std::fprintf(stderr, "fxfix: bug at %s:%d: expected %s\n", file, line, condition);
  std::abort();
}

}  // namespace fxfix
