#include "host/fixing/windows/trade_ledger.hpp"

namespace fxfix {
namespace {

// How many entries passed a test, and the newest of them.
struct Tally {
  TradeLedger::Entry* newest = nullptr;
  int count = 0;

  void Add(TradeLedger::Entry& entry, bool passed) noexcept {
    if (passed && count++ == 0) newest = &entry;
  }
};

}  // namespace

std::uint32_t& TradeLedger::Bucket(InstrumentIndex index, TradeId id) noexcept {
  const std::uint64_t key =
      static_cast<std::uint64_t>(index) << 32U | static_cast<std::uint64_t>(id);
  return newest_[(key * 0x9e37'79b9'7f4a'7c15U >> 32U) & (newest_.size() - 1)];
}

void TradeLedger::UpdateIndex() noexcept {
  if (newest_.size() < std::max<std::size_t>(entries_.size(), 1)) {
    newest_.Clear();
    newest_.Resize(std::bit_ceil(entries_.size()));
    older_.Clear();
  }
  while (older_.size() < entries_.size()) {
    const Entry& entry = entries_[older_.size()];
    std::uint32_t& bucket = Bucket(entry.index, entry.id);
    older_.Append(bucket);
    bucket = static_cast<std::uint32_t>(older_.size());
  }
}

template <typename Visit>
bool TradeLedger::ForEachWithId(InstrumentIndex index, TradeId id, Visit visit) noexcept {
  constexpr int kMaxSteps = 4'096;
  std::uint32_t link = Bucket(index, id);
  for (int steps = 0; link != 0 && steps < kMaxSteps; ++steps, link = older_[link - 1]) {
    Entry& entry = entries_[link - 1];
    if (entry.index == index && entry.id == id) visit(entry);
  }
  return link == 0;
}

// Older feeds omit the id, and then any trade at that price could be the corrected one.
bool TradeLedger::MayHold(InstrumentIndex index, const Correction& correction) const noexcept {
  return last_unrecorded_ || entries_.size() > max_searched_ ||
         std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
           return entry.index == index && !entry.cancelled &&
                  (correction.kind == Correction::Kind::kAdjust ||
                   entry.trade.price == correction.trade.price);
         });
}

TradeLedger::Match TradeLedger::Find(InstrumentIndex index, const Correction& correction) noexcept {
  UpdateIndex();
  const bool is_cancel = correction.kind == Correction::Kind::kCancel;
  Tally by_id;
  Tally by_price;
  Tally by_size;
  Tally by_both;
  const auto tally = [&](Entry& entry) {
    if (entry.cancelled) return;
    const bool same_price = entry.trade.price == correction.trade.price;
    const bool same_size = entry.trade.size == correction.trade.size;
    by_id.Add(entry, true);
    by_price.Add(entry, same_price);
    by_size.Add(entry, same_size);
    by_both.Add(entry, same_price && same_size);
  };
  constexpr Match kUncertain{.uncertain = true};

  if (correction.kind == Correction::Kind::kUnspecified) return kUncertain;
  if (correction.id == TradeId::kNone) return {.uncertain = MayHold(index, correction)};
  if (!ForEachWithId(index, correction.id, tally)) return kUncertain;
  if (by_id.count == 0) {
    // The trade is outside the windows, unless it was recorded without an id.
    const bool saw_all = ForEachWithId(index, TradeId::kNone, tally);
    return {.uncertain = !saw_all || last_unrecorded_ || (is_cancel ? by_price : by_id).count != 0};
  }
  if (by_both.count != 0) return {by_both.newest};
  if (is_cancel) {
    // With no entry at its price, it repeats a cancellation or names a price that was adjusted.
    return by_price.count == 1 ? Match{by_price.newest} : kUncertain;
  }
  // An adjustment changes the price or the size, so the unchanged one picks a sweep's level.
  if (by_id.count == 1) return {by_id.newest};
  if (by_price.count + by_size.count != 1) return kUncertain;
  return {by_price.count == 1 ? by_price.newest : by_size.newest};
}

bool TradeLedger::Holds(InstrumentIndex index, const Trade& trade, TradeId id) noexcept {
  UpdateIndex();
  bool holds = false;
  ForEachWithId(index, id, [&](const Entry& entry) {
    holds |= (entry.trade.price == trade.price || entry.adjusted) &&
             (id != TradeId::kNone || entry.trade.time == trade.time);
  });
  return holds;
}

void TradeLedger::ForgetBefore(Timestamp time) noexcept {
  if (last_unrecorded_ < time) last_unrecorded_.reset();
  const std::size_t before = entries_.size();
  entries_.EraseIf([time](const Entry& entry) { return entry.trade.time < time; });
  if (entries_.size() != before) newest_.Clear();
}

}  // namespace fxfix
