// Views of one message and of its repeating groups. They step by the lengths on the wire, so fields
// that a later schema appends are skipped.
#pragma once

#include <cstdint>
#include <optional>

#include "host/market/events/trade.hpp"
#include "host/market/mdp/templates.hpp"

namespace fxfix {

// Some consecutive entries of a group.
struct Entries {
  const std::byte* first = nullptr;
  const std::byte* end = nullptr;
  std::size_t length = 0;  // of each
};

class Group {
 public:
  explicit Group(const std::byte* header) noexcept
      : entries_(header + wire::group::kHeaderSize),
        entry_length_(wire::group::kEntryLength.In(header)),
        count_(wire::group::kCount.In(header)) {}

  [[nodiscard]] std::size_t Count() const noexcept { return count_; }
  [[nodiscard]] std::size_t EntryLength() const noexcept { return entry_length_; }
  [[nodiscard]] std::size_t Size() const noexcept {
    return wire::group::kHeaderSize + count_ * entry_length_;
  }
  const std::byte* operator[](std::size_t index) const noexcept {
    return entries_ + index * entry_length_;
  }
  [[nodiscard]] Entries All() const noexcept { return {entries_, (*this)[count_], entry_length_}; }
  [[nodiscard]] Group Next() const noexcept { return Group((*this)[count_]); }

 private:
  const std::byte* entries_;
  std::size_t entry_length_;
  std::size_t count_;
};

class Message {
 public:
  explicit Message(const std::byte* header) noexcept
      : Message(header, wire::message::kTemplate.In(header)) {}

  // Code that is given one of these is compiled with constant offsets. Each serves both generations
  // of its template, which differ only in the scale of prices.
  [[nodiscard]] static Message AsBook(const std::byte* header) noexcept {
    return {header, wire::book::kTemplate, wire::book::kOlderTemplate};
  }
  [[nodiscard]] static Message AsTrades(const std::byte* header) noexcept {
    return {header, wire::trade::kTemplate, wire::trade::kOlderTemplate};
  }
  // Calls `use` with the message, as one of those if it can be.
  template <typename Use>
  static auto Dispatch(const std::byte* header, Use use) noexcept {
    const Message any(header);
    if (any.layout_.kind == wire::Kind::kBook) return use(AsBook(header));
    return any.layout_.kind == wire::Kind::kTradeSummary ? use(AsTrades(header)) : use(any);
  }

  [[nodiscard]] const wire::Template& Layout() const noexcept { return layout_; }
  [[nodiscard]] std::size_t Size() const noexcept { return wire::message::kSize.In(header_); }
  [[nodiscard]] std::size_t BlockLength() const noexcept {
    return wire::message::kBlockLength.In(header_);
  }
  [[nodiscard]] std::uint16_t Schema() const noexcept { return wire::message::kSchema.In(header_); }
  [[nodiscard]] std::uint16_t Version() const noexcept {
    return wire::message::kVersion.In(header_);
  }
  [[nodiscard]] const std::byte* Block() const noexcept {
    return header_ + wire::message::kHeaderSize;
  }
  [[nodiscard]] const std::byte* FirstByte() const noexcept { return header_; }
  [[nodiscard]] const std::byte* LastByte() const noexcept { return header_ + Size() - 1; }
  [[nodiscard]] Group FirstGroup() const noexcept { return Group(Block() + BlockLength()); }

  // Only for templates that have the field.
  [[nodiscard]] Timestamp Time() const noexcept {
    return Timestamp{Duration{static_cast<std::int64_t>(layout_.time.In(Block()))}};
  }
  [[nodiscard]] bool Indicates(std::uint8_t bit) const noexcept {
    return (layout_.indicator.In(Block()) & bit) != 0;
  }

  // None if the field is null, or too large to have nine decimals.
  [[nodiscard]] Price PriceIn(const std::byte* block,
                              wire::Field<std::int64_t> field) const noexcept {
    static_assert(wire::kNullPrice == kNoPrice);
    std::int64_t billionths = 0;
    if (__builtin_mul_overflow(field.In(block), to_billionths_, &billionths)) {
      return {};
    }
    return {billionths};
  }

  // The same in fewer steps, for a price that is not negative and can be neither null nor too
  // large.
  [[nodiscard]] static bool HasSmallPriceIn(const std::byte* block,
                                            wire::Field<std::int64_t> field) noexcept {
    return Load<std::uint8_t>(block + field.End() - 1) == 0;
  }
  [[nodiscard]] Price SmallPriceIn(const std::byte* block,
                                   wire::Field<std::int64_t> field) const noexcept {
    return {field.In(block) * to_billionths_};
  }

  [[nodiscard]] const wire::trade::Tail& TradeTail() const noexcept {
    return layout_.kind == wire::Kind::kSingleTrade ? wire::trade::kSingleTail
                                                    : wire::trade::kSummaryTail;
  }

 private:
  Message(const std::byte* header, std::uint16_t id) noexcept
      : header_(header), layout_(wire::TemplateOf(id)), to_billionths_(layout_.to_billionths) {}

  Message(const std::byte* header, std::uint16_t id, std::uint16_t older_id) noexcept
      : Message(header, id) {
    if (wire::message::kTemplate.In(header) != id)
      to_billionths_ = wire::TemplateOf(older_id).to_billionths;
  }

  const std::byte* header_;
  const wire::Template& layout_;
  std::int64_t to_billionths_;
};

// Of the entries of the group of orders, which follows book and trade entries.
[[nodiscard]] inline std::size_t SizeOfOrders(const std::byte* header) noexcept {
  return std::size_t{wire::group::kEntryLength.In(header)} * wire::group::kOrderCount.In(header);
}

[[nodiscard]] inline bool TradesArePossible(const Message& message, const Group& entries) noexcept {
  for (std::size_t i = 0; i < entries.Count(); ++i) {
    const std::uint8_t action = message.TradeTail().action.In(entries[i]);
    const std::int32_t size = wire::trade::kSize.In(entries[i]);
    if (action > wire::trade::kCancel ||
        message.PriceIn(entries[i], wire::trade::kPrice).IsNone() ||
        (action != wire::trade::kCancel && size <= 0)) {
      return false;
    }
  }
  return true;
}

// Visits the header of each message of a checked packet.
template <typename Visit>
void ForEachMessage(Bytes messages, Visit visit) noexcept {
  const std::byte* const end = messages.data() + messages.size();
  for (const std::byte* at = messages.data(); at != end; at += wire::message::kSize.In(at))
    visit(at);
}

}  // namespace fxfix
