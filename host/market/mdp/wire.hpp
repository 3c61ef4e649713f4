// Where MDP 3.0 keeps the fields that fxfix reads. A test checks each against CME's schemas.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

#include "host/base/values/bytes.hpp"

namespace fxfix::wire {

template <typename T>
struct Field {
  static constexpr std::uint8_t kAbsent = 0xff;

  std::uint8_t offset = kAbsent;

  [[nodiscard]] constexpr bool Exists() const noexcept { return offset != kAbsent; }
  [[nodiscard]] constexpr std::size_t End() const noexcept {
    return Exists() ? offset + sizeof(T) : 0;
  }
  [[nodiscard]] T In(const std::byte* block) const noexcept { return Load<T>(block + offset); }
};

template <std::size_t kLength>
using Text = std::array<char, kLength>;

template <std::size_t kLength>
[[nodiscard]] constexpr std::string_view View(const Text<kLength>& text) noexcept {
  const std::string_view whole(text.data(), kLength);
  return whole.substr(0, whole.find('\0'));
}

inline constexpr std::int64_t kNullPrice = std::numeric_limits<std::int64_t>::max();
inline constexpr std::int32_t kNullInt32 = std::numeric_limits<std::int32_t>::max();
inline constexpr std::uint32_t kNullUint32 = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint16_t kNullDate = std::numeric_limits<std::uint16_t>::max();

inline constexpr std::uint64_t kLatestTime = 4'070'908'800'000'000'000;  // the year 2099

// Bits of MatchEventIndicator.
inline constexpr std::uint8_t kResent = 1U << 5U;
inline constexpr std::uint8_t kEndOfEvent = 1U << 7U;

// Of book messages and trade summaries, in every schema so far.
inline constexpr std::uint16_t kUsualBlockLength = 11;

namespace packet {
inline constexpr Field<std::uint32_t> kNumber{0};
inline constexpr Field<std::uint64_t> kSendingTime{4};
inline constexpr std::size_t kHeaderSize = 12;
}  // namespace packet

namespace message {
inline constexpr Field<std::uint16_t> kSize{0};
inline constexpr Field<std::uint16_t> kBlockLength{2};
inline constexpr Field<std::uint16_t> kTemplate{4};
inline constexpr Field<std::uint16_t> kSchema{6};
inline constexpr Field<std::uint16_t> kVersion{8};
inline constexpr std::size_t kHeaderSize = 10;
inline constexpr std::uint16_t kSchemaId = 1;
inline constexpr std::uint16_t kOldestVersion = 5;
}  // namespace message

namespace group {
inline constexpr Field<std::uint16_t> kEntryLength{0};
inline constexpr Field<std::uint8_t> kCount{2};
inline constexpr std::size_t kHeaderSize = 3;
// The group of orders that follows book and trade entries has a padded header.
inline constexpr Field<std::uint8_t> kOrderCount{7};
inline constexpr std::size_t kOrderHeaderSize = 8;
}  // namespace group

namespace book {
inline constexpr std::uint16_t kTemplate = 46;
inline constexpr std::uint16_t kOlderTemplate = 32;

inline constexpr Field<std::int64_t> kPrice{0};
inline constexpr Field<std::uint8_t> kLevel{24};
inline constexpr Field<std::uint8_t> kAction{25};
inline constexpr Field<char> kType{26};
inline constexpr char kBid = '0';  // each ask's type follows its bid's
inline constexpr char kImpliedBid = 'E';
inline constexpr char kEmptyBook = 'J';
}  // namespace book

namespace trade {
inline constexpr std::uint16_t kTemplate = 48;
inline constexpr std::uint16_t kOlderTemplate = 42;
inline constexpr Field<std::int64_t> kPrice{0};
inline constexpr Field<std::int32_t> kSize{8};
inline constexpr Field<std::int32_t> kOrders{20};
inline constexpr std::uint8_t kNew = 0;
inline constexpr std::uint8_t kAdjust = 1;
inline constexpr std::uint8_t kCancel = 2;

// The fields whose offsets differ between the trade summary and the older trade message.
struct Tail {
  Field<std::uint8_t> aggressor;
  Field<std::uint8_t> action;
  Field<std::uint32_t> id;
  std::uint16_t id_since_version = 0;
};
inline constexpr Tail kSummaryTail{{24}, {25}, {26}, 7};
inline constexpr Tail kSingleTail{{28}, {29}, {24}, 0};
}  // namespace trade

namespace statistic {
inline constexpr Field<std::int64_t> kPrice{0};
inline constexpr Field<std::uint16_t> kDate{20};  // days since 1970
inline constexpr Field<std::uint8_t> kSettlementFlags{22};
inline constexpr Field<std::uint8_t> kAction{23};
inline constexpr Field<char> kType{24};
inline constexpr char kFixing = 'W';
inline constexpr char kSettlement = '6';
inline constexpr std::uint8_t kFinalFlag = 1U << 0U;
inline constexpr std::uint8_t kRoundedFlag = 1U << 2U;
inline constexpr std::uint8_t kIntradayFlag = 1U << 3U;
inline constexpr std::uint8_t kDelete = 2;
}  // namespace statistic

namespace snapshot {
inline constexpr Field<std::uint32_t> kLastPacket{0};
inline constexpr Field<std::int32_t> kSecurityId{8};
inline constexpr Field<std::uint32_t> kRptSeq{12};
inline constexpr Field<std::uint64_t> kLastEvent{16};
inline constexpr Field<std::uint8_t> kTradingStatus{34};

// In each entry.
inline constexpr Field<std::int64_t> kPrice{0};
inline constexpr Field<std::uint8_t> kLevel{16};
inline constexpr Field<std::uint16_t> kDate{17};
inline constexpr Field<std::uint8_t> kSettlementFlags{20};
inline constexpr Field<char> kType{21};
}  // namespace snapshot

namespace status {
inline constexpr Field<Text<6>> kGroup{8};
inline constexpr Field<Text<6>> kAsset{14};
inline constexpr Field<std::int32_t> kSecurityId{20};
inline constexpr Field<std::uint8_t> kTradingStatus{27};
}  // namespace status

namespace definition {
inline constexpr Field<std::uint32_t> kLoopSize{1};  // set only in the definition feed
inline constexpr Field<char> kAction{5};
inline constexpr Field<std::int16_t> kChannel{15};
inline constexpr Field<Text<6>> kGroup{23};
inline constexpr Field<Text<6>> kAsset{29};
inline constexpr Field<Text<20>> kSymbol{35};
inline constexpr Field<std::int32_t> kSecurityId{55};
inline constexpr char kDelete = 'D';

// The groups, in order: events, feed types, attributes, lot types and, for an option, underlyings.
inline constexpr Field<std::uint8_t> kEventType{0};
inline constexpr Field<std::uint64_t> kEventTime{1};
inline constexpr std::uint8_t kLastTrade = 7;
inline constexpr Field<Text<20>> kUnderlying{4};
inline constexpr Field<Text<3>> kFeedType{0};
inline constexpr Field<std::int8_t> kDepth{3};
inline constexpr std::string_view kRealBook = "GBX";

struct Scale {
  Field<std::int64_t> tick;
  Field<std::int64_t> display_factor;
};
inline constexpr Scale kFutureScale{{91}, {99}};
inline constexpr Scale kSpreadScale{{94}, {102}};
inline constexpr Scale kOptionScale{{111}, {127}};
}  // namespace definition

}  // namespace fxfix::wire
