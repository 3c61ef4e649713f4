// Event streams that stress an engine. Each opens its slots first, and reads them last.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "kernels/layout.hpp"

namespace fxfix {

[[nodiscard]] std::size_t CountReads(std::span<const Event> events);

// Realistic market values, or with `any_bits` arbitrary ones. Both favour edge cases.
[[nodiscard]] std::vector<Event> SeededStream(std::uint64_t seed, bool any_bits, std::size_t length,
                                              std::size_t slot_count);

struct NamedStream {
  std::string name;
  std::vector<Event> events;
};

[[nodiscard]] std::vector<NamedStream> EdgeStreams();
// Trades and quotes on a few slots, with no read but the last.
[[nodiscard]] std::vector<Event> LongStream(std::size_t length);

}  // namespace fxfix
