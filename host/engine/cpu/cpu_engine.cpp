#include "host/engine/cpu/cpu_engine.hpp"

#include "host/base/values/assert.hpp"

namespace fxfix {
namespace {

template <bool kSubtract = false, typename Sum>
void Accumulate(Sum& sum, std::type_identity_t<Sum> term, SlotSums& sums) noexcept {
  const bool overflowed =
      kSubtract ? __builtin_sub_overflow(sum, term, &sum) : __builtin_add_overflow(sum, term, &sum);
  if (overflowed) [[unlikely]] {
    sums.faults |= kFaultOverflow;
  }
}

template <bool kSubtract>
void AddTrade(const Event& trade, SlotSums& sums) noexcept {
  Accumulate<kSubtract>(sums.notional, Int128{trade.first} * trade.second, sums);
  Accumulate<kSubtract>(sums.volume, trade.second, sums);
  Accumulate<kSubtract>(sums.trades, 1, sums);
  Accumulate<kSubtract>(sums.fills, trade.fills, sums);
}

// The compiler makes this a multiplication, as the kernel does.
std::int64_t SecondsBegun(std::int64_t offset_ns) noexcept {
  constexpr std::uint64_t kSecond = 1'000'000'000;
  return static_cast<std::int64_t>((static_cast<std::uint64_t>(offset_ns) + kSecond - 1) / kSecond);
}

}  // namespace

CpuEngine::Position CpuEngine::SlotState::Place(std::int64_t time_ns) const noexcept {
  if (time_ns < start_ns) return {0, false};
  // Unsigned, because two signed times can lie 2^64 - 1 apart.
  const auto elapsed = static_cast<std::uint64_t>(time_ns) - static_cast<std::uint64_t>(start_ns);
  if (elapsed >= static_cast<std::uint64_t>(length_ns)) return {length_ns, false};
  return {static_cast<std::int64_t>(elapsed), true};
}

void CpuEngine::AddQuote(const StandingQuote& quote, std::int64_t until_ns,
                         SlotSums& sums) noexcept {
  const std::int64_t duration_ns = until_ns - quote.since.offset_ns;
  if (duration_ns < 0) [[unlikely]] {
    sums.faults |= kFaultDisorder;
    return;
  }
  if (!quote.two_sided || (duration_ns == 0 && !quote.since.inside)) return;

  Accumulate(sums.twice_mid_by_time, quote.twice_mid * duration_ns, sums);
  Accumulate(sums.quoted_ns, duration_ns, sums);
  Accumulate(sums.twice_mid_by_quote, quote.twice_mid, sums);
  Accumulate(sums.quotes, 1, sums);
  if (const auto samples = SecondsBegun(until_ns) - SecondsBegun(quote.since.offset_ns)) {
    Accumulate(sums.twice_mid_by_second, quote.twice_mid * samples, sums);
    Accumulate(sums.seconds, samples, sums);
  }
}

void CpuEngine::Process(std::span<const Event> events, std::span<SlotSums> results) noexcept {
  std::size_t answered = 0;
  for (const Event& event : events) {
    FXFIX_ASSERT(static_cast<std::size_t>(event.slot) < kSlotCount);
    SlotState& slot = slots_[static_cast<std::size_t>(event.slot)];
    const Position position = slot.Place(event.time_ns);

    if (event.kind == EventKind::kQuote) {
      AddQuote(slot.quote, position.offset_ns, slot.sums);
      // kNoPrice is the largest number, so a missing bid already fails the comparison.
      slot.quote = {.twice_mid = Int128{event.first} + event.second,
                    .since = position,
                    .two_sided = event.second != kNoPrice && event.first < event.second};
    } else if (event.kind == EventKind::kTrade) {
      if (position.inside) AddTrade<false>(event, slot.sums);
    } else if (event.kind == EventKind::kRetract) {
      if (position.inside) AddTrade<true>(event, slot.sums);
    } else if (event.kind == EventKind::kRead) {
      FXFIX_ASSERT(answered < results.size());
      results[answered] = slot.sums;
      AddQuote(slot.quote, position.offset_ns, results[answered++]);
    } else if (event.kind == EventKind::kOpen) {
      FXFIX_ASSERT(event.first >= 0 && event.first <= kMaxWindowNs);
      slot = {.sums = {.slot = event.slot},
              .quote = {},
              .start_ns = event.time_ns,
              .length_ns = event.first};
    } else {
      FXFIX_ASSERT(event.kind == EventKind::kNothing);
    }
  }
  FXFIX_ASSERT(answered == results.size());
}

}  // namespace fxfix
