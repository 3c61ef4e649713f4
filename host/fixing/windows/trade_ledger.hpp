// Records the trades inside recent windows. A correction gives its trade's id but not its time, so
// only this ledger can show whether a window counted that trade.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>

#include "host/base/os/huge_pages.hpp"
#include "host/base/values/bounded_vector.hpp"
#include "host/market/events/market_listener.hpp"

namespace fxfix {

class TradeLedger {
 public:
  static constexpr std::size_t kDefaultCapacity = std::size_t{1} << 23U;

  struct Entry {
    Trade trade;
    TradeId id = TradeId::kNone;
    InstrumentIndex index{};
    bool cancelled = false;
    bool adjusted = false;
  };

  struct Match {
    Entry* entry = nullptr;
    bool uncertain = false;  // no entry matched, but the trade may still be in a window
  };

  // Beyond `max_searched` trades, a correction with no id is uncertain without a search.
  TradeLedger(std::size_t capacity, std::size_t max_searched)
      : max_searched_(max_searched),
        entries_(capacity),
        older_(capacity),
        newest_(std::bit_ceil(capacity)) {
    PreferHugePages(entries_.begin(), capacity * sizeof(Entry));
  }

  // A full ledger does not affect the sums. It only makes corrections uncertain.
  void Record(InstrumentIndex index, const Trade& trade, TradeId id) noexcept {
    if (entries_.Full()) [[unlikely]] {
      last_unrecorded_ = trade.time;
    } else {
      entries_.Append(Entry{trade, id, index});
    }
  }

  [[nodiscard]] Match Find(InstrumentIndex index, const Correction& correction) noexcept;
  // Whether that trade was recorded, even if it was corrected later.
  [[nodiscard]] bool Holds(InstrumentIndex index, const Trade& trade, TradeId id) noexcept;
  void ForgetBefore(Timestamp time) noexcept;

 private:
  // Corrections are rare, so the index is updated only when one arrives.
  void UpdateIndex() noexcept;
  [[nodiscard]] bool MayHold(InstrumentIndex index, const Correction& correction) const noexcept;
  [[nodiscard]] std::uint32_t& Bucket(InstrumentIndex index, TradeId id) noexcept;
  // Newest first. False if there were too many to visit.
  template <typename Visit>
  bool ForEachWithId(InstrumentIndex index, TradeId id, Visit visit) noexcept;

  std::size_t max_searched_;
  BoundedVector<Entry> entries_;
  // Chains of entries that share a bucket. A link is an index plus one, and zero ends the chain.
  BoundedVector<std::uint32_t> older_;
  BoundedVector<std::uint32_t> newest_;
  std::optional<Timestamp> last_unrecorded_;
};

}  // namespace fxfix
