// The benchmarks. Each checks its results before it reports its times, and throws Error if they are
// wrong.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace fxfix::bench {

class Figures {
 public:
  void Add(std::string_view what, std::string_view measured) {
    text_ += fmt::format("{:<52} {}\n", what, measured);
  }
  void Add(std::string_view what, std::string_view measured, std::string_view target, bool is_met) {
    Add(what, fmt::format("{}  [{}: {}]", measured, is_met ? "met" : "MISSED", target));
    has_missed_ = has_missed_ || !is_met;
  }
  // For the plot: our time over the other's, and the ratio that is the target, if there is one.
  void Plot(std::string_view what, double ratio, std::optional<double> target = {}) {
    ratios_ +=
        fmt::format("{}\t{:.2f}\t{}\n", what, ratio, target ? fmt::format("{}", *target) : "");
  }
  [[nodiscard]] const std::string& Ratios() const noexcept { return ratios_; }
  [[nodiscard]] const std::string& Text() const noexcept { return text_; }
  [[nodiscard]] bool HasMissed() const noexcept { return has_missed_; }

 private:
  std::string text_;
  std::string ratios_;
  bool has_missed_ = false;
};

[[nodiscard]] inline double Percentile(std::vector<double> samples, double per_cent) {
  std::sort(samples.begin(), samples.end());
  return samples.at(static_cast<std::size_t>(per_cent / 100 * static_cast<double>(samples.size())));
}

void MeasureReplay(Figures& figures);
void MeasureTicks(Figures& figures);
void MeasurePositions(Figures& figures);
void MeasureDpdk(Figures& figures);
void MeasureLatency(Figures& figures);
void MeasureMemory(Figures& figures);
void MeasureEngines(Figures& figures);

}  // namespace fxfix::bench
