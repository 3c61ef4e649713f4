// Vendors' files of ticks and of definitions, told apart by their content.
#pragma once

#include "host/base/files/input_stream.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

enum class TickFormat : std::uint8_t {
  kDbnDefinitions,
  kDatabentoDefinitions,
  kDbn,
  kDatabentoCsv,
  kFix,
  kTimeAndSales,
  kPlainCsv,
};

struct TickInput {
  Input input;
  TickFormat format{};
};

[[nodiscard]] constexpr bool HoldsOnlyDefinitions(TickFormat format) noexcept {
  return format <= TickFormat::kDatabentoDefinitions;
}

// It consumes nothing. Throws Error for a workbook.
[[nodiscard]] std::optional<TickFormat> TryRecogniseTicks(InputStream& stream);
// Throws Error, with the place and the cause, for whatever is wrong.
TickFacts ReadTicks(TickFormat format, InputStream& stream, const TickOptions& options,
                    TickVisitor visitor);

}  // namespace fxfix
