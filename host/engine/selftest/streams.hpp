// Streams of events that try an engine hard. Each opens its slots first, and reads them last.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "kernels/layout.hpp"

namespace fxfix {

[[nodiscard]] std::size_t CountReads(std::span<const Event> events);

// One that a market could give, or with `wild` any bits at all. Both favour the edges.
[[nodiscard]] std::vector<Event> SeededStream(std::uint64_t seed, bool wild, std::size_t length,
                                              std::size_t slot_count);

struct NamedStream {
  std::string name;
  std::vector<Event> events;
};

[[nodiscard]] std::vector<NamedStream> EdgeStreams();
// Trades and quotes on a few slots, with no read but the last.
[[nodiscard]] std::vector<Event> LongStream(std::size_t length);

}  // namespace fxfix
