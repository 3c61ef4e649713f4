#include <fmt/core.h>

#include <map>

#include "host/engine/cpu/cpu_engine.hpp"
#include "host/fixing/pricing/valuation.hpp"
#include "host/output/formats/ticks_report.hpp"
#include "host/output/page/day_view.hpp"

namespace fxfix {
namespace {

using Points = std::vector<std::string>;

constexpr std::int64_t kColumns = 120;

// Each event is drawn at the end of its column, or at the present if that is sooner.
class Columns {
 public:
  explicit Columns(const FixingInput& input)
      : window_(input.ticks->window),
        until_(std::clamp(input.evidence.read_at, window_.start, window_.end)),
        width_((window_.end - window_.start) / kColumns + Duration{1}) {}

  [[nodiscard]] Timestamp Until() const noexcept { return until_; }
  [[nodiscard]] Timestamp EndOf(Timestamp time) const noexcept {
    if (time < window_.start) return window_.start;
    return std::min(window_.start + ((time - window_.start) / width_ + 1) * width_, until_);
  }
  [[nodiscard]] std::int64_t Milliseconds(Timestamp time) const noexcept {
    return (time - window_.start) / std::chrono::milliseconds{1};
  }

 private:
  Window window_;
  Timestamp until_;
  Duration width_;
};

std::string Written(Price price, const FixingInput& input) {
  return Cell(ShownPrice(price, input.evidence)).Flat();
}

Points Dots(const FixingInput& input, const Columns& columns) {
  std::map<std::pair<Timestamp, Price>, std::int64_t> lots;
  for (const auto& [trade, id, fate] : input.ticks->trades) {
    if (fate == TradeFate::kCounted) lots[{columns.EndOf(trade.time), trade.price}] += trade.size;
  }
  Points points;
  for (const auto& [at, sum] : lots)
    points.push_back(
        fmt::format("{} {} {}", columns.Milliseconds(at.first), Written(at.second, input), sum));
  return points;
}

Points Quotes(const FixingInput& input, const Columns& columns) {
  std::map<Timestamp, Quote> last;
  for (const auto& [time, quote] : input.ticks->quotes) last[columns.EndOf(time)] = quote;
  if (!last.empty()) last.emplace(columns.Until(), last.rbegin()->second);
  Points points;
  for (const auto& [time, quote] : last) {
    points.push_back(std::to_string(columns.Milliseconds(time)));
    if (quote.IsTwoSided())
      points.back() += fmt::format(" {} {}", Written(quote.bid, input), Written(quote.ask, input));
  }
  return points;
}

// What the rule would have given, had the window closed at the end of each column.
Points Running(const FixingInput& input, const Assumptions& assumptions, const Columns& columns) {
  const Window window = input.ticks->window;
  std::vector<Event> events = input.ticks->Events();
  std::vector<Timestamp> times;
  for (Timestamp time = window.start; time < columns.Until();)
    times.push_back(time = columns.EndOf(time));
  // Insert the reads first, so that each sorts before other events with the same time.
  std::vector<Event> reads;
  reads.reserve(times.size());
  for (const Timestamp time : times) reads.push_back(ReadEvent({}, time));
  events.insert(events.begin() + 1, reads.begin(), reads.end());
  std::stable_sort(events.begin() + 1, events.end(), [](const Event& left, const Event& right) {
    return left.time_ns < right.time_ns;
  });
  std::vector<SlotSums> sums(times.size());
  std::make_unique<CpuEngine>()->Process(events, sums);
  if (!sums.empty()) sums.back() = input.evidence.sums;

  Evidence then = input.evidence;
  const Decimal fine(1, TickOf(then).Places() + 2);
  Points points;
  for (std::size_t i = 0; i < times.size(); ++i) {
    then.sums = sums[i];
    const Valuation valuation = Value(then, input.Spot(), assumptions, assumptions.reading);
    if (const auto price = valuation.exact ? TryRound(*valuation.exact, fine) : std::nullopt)
      points.push_back(fmt::format("{} {} {}", columns.Milliseconds(times[i]), price->ToString(),
                                   *valuation.tier));
  }
  return points;
}

}  // namespace

Record ChartOf(const FixingRecord& record) {
  if (record.fixing.method == Method::kCross)
    return {{"dots", Points{}}, {"quotes", Points{}}, {"running", Points{}}};
  const FixingInput& input = record.inputs.front();
  const Columns columns(input);
  return {{"dots", Dots(input, columns)},
          {"quotes", Quotes(input, columns)},
          {"running", Running(input, record.rules->assumptions, columns)}};
}

}  // namespace fxfix
