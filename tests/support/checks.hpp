// Checks and literals that many tests use.
#pragma once

#include <gtest/gtest.h>

#include <ostream>
#include <string>

#include "host/base/features/features.hpp"
#include "host/base/values/decimal.hpp"
#include "host/base/values/error.hpp"
#include "host/market/events/instrument.hpp"

namespace fxfix {

inline void PrintTo(const Decimal& number, std::ostream* out) { *out << number.ToString(); }
inline void PrintTo(const Symbol& symbol, std::ostream* out) { *out << symbol.View(); }

namespace test {

inline Decimal Number(std::string_view text) { return Decimal::TryParse(text).value(); }
// The `rtl` engine if the build has it, else `cpu`.
inline const char* KernelIfBuilt() { return IsBuiltIn(Feature::kVerilator) ? "rtl" : "cpu"; }
inline Date Day(std::string_view text) { return TryParseDate(text).value(); }

inline std::string Text(const std::optional<Decimal>& number) {
  return number ? number->ToString() : "none";
}

inline testing::AssertionResult Has(const std::string& text, std::string_view part) {
  if (text.find(part) != std::string::npos)
    return testing::AssertionSuccess() << '"' << part << "\" is in: " << text;
  return testing::AssertionFailure() << '"' << part << "\" is not in: " << text;
}

// The message of the Error that `action` throws.
template <typename Action>
std::string ErrorOf(Action action) {
  try {
    static_cast<void>(action());
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace test
}  // namespace fxfix

#define EXPECT_HAS(text, part) EXPECT_TRUE(::fxfix::test::Has(text, part))
#define EXPECT_ERROR(expression, part) \
  EXPECT_HAS(::fxfix::test::ErrorOf([&] { return expression; }), part)

#define NEEDS(part) \
  for (; !::fxfix::IsBuiltIn(part);) GTEST_SKIP() << "this build has no " << ::fxfix::NameOf(part)
