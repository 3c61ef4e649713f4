// What the latency benchmarks of the library and of `run` share.
#pragma once

#include "bench/bench.hpp"
#include "sim/exchange/lines.hpp"

namespace fxfix::bench {

inline constexpr std::size_t kPositions = 1'000;

// Calls and puts of 20 accounts on the five liquid pairs, within five strikes of the fixing.
// Nothing if one of those pairs has no option that expires that day.
[[nodiscard]] std::optional<std::string> TryWriteBook(const Rulebook& rules,
                                                      const sim::Session& session);

// Fills every cache of this core with other data.
void SpoilCaches();

// Of microseconds: "p50 8.1, p99 20, p99.9 31 us (2,000)". It leaves out a percentile that has no
// sample above it.
[[nodiscard]] std::string DescribeLatencies(const std::vector<double>& samples);

void MeasureRunLatency(Figures& figures);

}  // namespace fxfix::bench
