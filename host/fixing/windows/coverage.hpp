// Checks a source's coverage against a window, and records the flaws.
#pragma once

#include "host/fixing/windows/evidence.hpp"

namespace fxfix {

// A source without trades has no edges to check. The caller sets that flaw.
inline void CheckCoverage(const Coverage& coverage, Window window, Flaws& flaws) noexcept {
  if (const auto& trades = coverage.trades) {
    if (trades->span.from > window.start) flaws.complete_from = trades->span.from;
    if (trades->span.to < window.end) flaws.proven_until = trades->span.to;
    flaws.vendor_gap |= trades->has_gap;
    flaws.disorder |= trades->is_disordered;
  }
  // A quote, not the span, shows that the order book is known at the start.
  const auto& quotes = coverage.quotes;
  flaws.book_unknown |=
      !quotes || quotes->has_gap || quotes->is_disordered || quotes->span.to < window.end;
}

}  // namespace fxfix
