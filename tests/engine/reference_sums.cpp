#include "tests/engine/reference_sums.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <map>

namespace fxfix::test {
namespace {

using BigInt = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                             boost::multiprecision::et_off>;

class ReferenceSlot {
 public:
  explicit ReferenceSlot(const Event& open)
      : start_(open.time_ns), end_(start_ + open.first), sums_{.slot = open.slot} {}

  void AddTrade(const Event& trade) {
    if (trade.time_ns < start_ || trade.time_ns >= end_) return;
    const int sign = trade.kind == EventKind::kRetract ? -1 : 1;
    Add(sums_.notional, BigInt(trade.first) * trade.second * sign);
    Add(sums_.volume, BigInt(trade.second) * sign);
    Add(sums_.trades, sign);
    Add(sums_.fills, BigInt(trade.fills) * sign);
  }

  void AddQuote(const Event& quote, std::int64_t until) {
    const BigInt from = std::clamp(BigInt(quote.time_ns), start_, end_);
    const BigInt to = std::clamp(BigInt(until), start_, end_);
    if (to < from) sums_.faults |= kFaultDisorder;
    const bool came_inside = start_ <= quote.time_ns && quote.time_ns < end_;
    if (quote.first == kNoPrice || quote.second == kNoPrice || quote.first >= quote.second ||
        to < from || (to == from && !came_inside)) {
      return;
    }
    const BigInt twice_mid = BigInt(quote.first) + quote.second;
    Add(sums_.twice_mid_by_time, twice_mid * (to - from));
    Add(sums_.quoted_ns, to - from);
    Add(sums_.twice_mid_by_quote, twice_mid);
    Add(sums_.quotes, 1);
    // The seconds that begin in [from, to), counted as whole ones up to each end and then
    // corrected.
    constexpr int kSecond = 1'000'000'000;
    const auto begun_before = [&](const BigInt& time) {
      return (time - start_) / kSecond + ((time - start_) % kSecond != 0 ? 1 : 0);
    };
    Add(sums_.twice_mid_by_second, twice_mid * (begun_before(to) - begun_before(from)));
    Add(sums_.seconds, begun_before(to) - begun_before(from));
  }

  [[nodiscard]] const SlotSums& Sums() const { return sums_; }

 private:
  template <typename Sum>
  void Add(Sum& sum, const BigInt& term) {
    const BigInt total = BigInt(sum) + term;
    const BigInt limit = BigInt(1) << (8 * sizeof sum - 1);
    if (total >= limit || total < -limit) {
      sums_.faults |= kFaultOverflow;
    } else {
      sum = total == -limit ? static_cast<Sum>(total + 1) - 1 : static_cast<Sum>(total);
    }
  }

  BigInt start_;
  BigInt end_;
  SlotSums sums_;
};

SlotSums Answer(const std::vector<Event>& since_open, const Event& read) {
  ReferenceSlot slot(since_open.front());
  const Event* standing = nullptr;
  for (const Event& event : since_open) {
    if (event.kind == EventKind::kTrade || event.kind == EventKind::kRetract) slot.AddTrade(event);
    if (event.kind != EventKind::kQuote) continue;
    if (standing != nullptr) slot.AddQuote(*standing, event.time_ns);
    standing = &event;
  }
  if (standing != nullptr) slot.AddQuote(*standing, read.time_ns);
  return slot.Sums();
}

}  // namespace

std::vector<SlotSums> ReferenceSums(std::span<const Event> events) {
  std::map<Slot, std::vector<Event>> histories;
  std::vector<SlotSums> answers;
  for (const Event& event : events) {
    if (event.kind == EventKind::kOpen) histories[event.slot].clear();
    if (event.kind == EventKind::kRead) {
      answers.push_back(Answer(histories[event.slot], event));
    } else if (event.kind != EventKind::kNothing) {
      histories[event.slot].push_back(event);
    }
  }
  return answers;
}

}  // namespace fxfix::test
