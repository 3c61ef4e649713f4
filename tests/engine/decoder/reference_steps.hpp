// The contract's rules for a payload's bytes: its steps, or that it is malformed.
#pragma once

#include "tests/engine/decoder/stream_writer.hpp"

namespace fxfix::test::decoder {

struct Step {
  enum class What : std::uint8_t { kBeginning, kBookEntry, kTradeEntry, kEnd };

  What what = What::kBeginning;
  std::size_t offset = 0;
  Layout layout;
  std::uint8_t indicator = 0;
  std::int64_t sending_time = 0;
  std::int64_t transact_time = 0;
  Entry entry;  // its price is in billionths, or kNoPrice

  [[nodiscard]] bool MayBeOld() const {
    return layout.group == Layout::Group::kStatistics || (indicator & kResent) != 0;
  }
};

[[nodiscard]] std::optional<std::vector<Step>> TryWalk(std::span<const std::uint8_t> payload);

}  // namespace fxfix::test::decoder
