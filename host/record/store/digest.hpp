// SHA-256 digests of results. Stores hold them, so the hashed text must never change.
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

// Covers the result and what decided it, and nothing else. So it is the same on two appliances, on
// any engine and from any file that holds the same events.
[[nodiscard]] std::string DigestOf(const FixingRecord& record);
// Covers every field.
[[nodiscard]] std::string DigestOf(const WindowTicks& ticks);
[[nodiscard]] std::string DigestOf(const Rulebook& rules);

}  // namespace fxfix
