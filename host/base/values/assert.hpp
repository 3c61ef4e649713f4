// Checks for bugs, which stay on in every build. Bad input never reaches one.
#pragma once

namespace fxfix {

[[noreturn, gnu::cold]] void FailAssertion(const char* condition, const char* file,
                                           int line) noexcept;

}  // namespace fxfix

#define FXFIX_ASSERT(condition)                           \
  (__builtin_expect(static_cast<bool>(condition), 1) != 0 \
       ? void(0)                                          \
       : ::fxfix::FailAssertion(#condition, __FILE__, __LINE__))
