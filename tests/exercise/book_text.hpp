// Reads the text of a file of positions, and sums up the result in a line.
#pragma once

#include "host/exercise/positions/position_files.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {

inline Portfolio BookOf(const std::string& text) {
  static const Calendar kCalendar(BuiltIn());
  return ReadPositions(Scratch().Write("book.csv", text), {}, kCalendar, Day("2026-03-06"));
}

// "7 EUU 2026-03-06 call 1.085; 1 6EM6; ", or the error.
inline std::string HeldIn(const std::string& text) {
  try {
    std::string held;
    for (const Position& position : BookOf(text).positions) {
      held += fmt::format("{} {}", position.quantity, position.terms->product.View());
      if (position.IsOption()) {
        held +=
            fmt::format(" {} {} {}", FormatDate(position.terms->expiry),
                        NameOf(position.terms->type), position.terms->strike->Trimmed().ToString());
      }
      held += "; ";
    }
    return held;
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace fxfix::test
