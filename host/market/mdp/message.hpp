// Views of one message and of its repeating groups. They step by the lengths on the wire, so fields
// that a later schema appends are skipped.
#pragma once

#include <cstdint>
#include <optional>

#include "host/market/events/trade.hpp"
#include "host/market/mdp/templates.hpp"

namespace fxfix {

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

  // Nine messages in ten are these. Code that is given AsBook() is compiled with constant offsets.
  [[nodiscard]] static bool IsBook(const std::byte* header) noexcept {
    return wire::message::kTemplate.In(header) == wire::book::kTemplate;
  }
  [[nodiscard]] static Message AsBook(const std::byte* header) noexcept {
    return {header, wire::book::kTemplate};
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
    if (__builtin_mul_overflow(field.In(block), std::int64_t{layout_.to_billionths}, &billionths)) {
      return {};
    }
    return {billionths};
  }

  [[nodiscard]] const wire::trade::Tail& TradeTail() const noexcept {
    return layout_.kind == wire::Kind::kSingleTrade ? wire::trade::kSingleTail
                                                    : wire::trade::kSummaryTail;
  }

 private:
  Message(const std::byte* header, std::uint16_t id) noexcept
      : header_(header), layout_(wire::TemplateOf(id)) {}

  const std::byte* header_;
  const wire::Template& layout_;
};

// Visits the header of each message of a checked packet.
template <typename Visit>
void ForEachMessage(Bytes messages, Visit visit) noexcept {
  const std::byte* const end = messages.data() + messages.size();
  for (const std::byte* at = messages.data(); at != end; at += wire::message::kSize.In(at))
    visit(at);
}

}  // namespace fxfix
