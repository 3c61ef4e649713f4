// SHA-256 of results. Stores hold these, so the text that is hashed must never change.
#pragma once

#include <memory>
#include <string>

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/record.hpp"

struct _SHA2_CTX;  // NOLINT(bugprone-reserved-identifier): libmd's

namespace fxfix {

// Hashes lines of values, with a tab between values. Backslash, tab and line feed are escaped.
class Hasher {
 public:
  Hasher();
  void AddLine(const std::vector<Cell>& values);
  // In hexadecimal.
  [[nodiscard]] std::string Finish() &&;

 private:
  std::shared_ptr<_SHA2_CTX> state_;
};

// Of the result and of what decided it, and nothing else. So it is the same on two appliances, on
// any engine and from any file that holds the same events.
[[nodiscard]] std::string DigestOf(const FixingRecord& fixing_record);
// Of all of it.
[[nodiscard]] std::string DigestOf(const WindowTicks& ticks);
[[nodiscard]] std::string DigestOf(const Rulebook& rules);

}  // namespace fxfix
