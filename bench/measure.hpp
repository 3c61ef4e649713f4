// Measures entire processes. Each function throws Error if a process fails.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace fxfix::bench {

using Words = std::vector<std::string>;

struct Timed {
  std::string name;
  Words words;
  int runs = 21;
};

// The median time of each, in milliseconds, by name. The runs are shuffled, which spreads the
// machine's changing load over all of them. What they print is discarded.
[[nodiscard]] std::map<std::string, double> TimeSideBySide(const std::vector<Timed>& processes);

// Callgrind's counts, of a process that is held to one core. Its branch predictor is simpler than
// any real one.
struct Counts {
  double instructions = 0;
  double branch_misses = 0;

  // "312 instructions, 2.1 branch misses".
  [[nodiscard]] std::string Text() const;
};

// `options` are Callgrind's, such as --toggle-collect.
[[nodiscard]] Counts Count(const Words& words, const Words& options = {});
// For each of the `items` that the larger input has more, which leaves out the start and the exit.
[[nodiscard]] Counts CountEach(const Words& smaller, const Words& larger, double items,
                               const Words& options = {});

[[nodiscard]] double PeakMegabytes(const Words& words);

[[nodiscard]] inline Words DdOf(const std::string& file) {
  return {"dd", "if=" + file, "of=/dev/null", "bs=1M"};
}

}  // namespace fxfix::bench
