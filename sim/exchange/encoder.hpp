// Writes MDP 3.0. It writes fields in the schema's order and shares nothing with the decoder, so
// that each checks the other.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/market/events/instrument.hpp"

namespace fxfix::sim {

using Buffer = std::vector<std::byte>;

// Bits of MatchEventIndicator.
inline constexpr std::uint8_t kLastTrade = 1U << 0U;
inline constexpr std::uint8_t kLastVolume = 1U << 1U;
inline constexpr std::uint8_t kLastQuote = 1U << 2U;
inline constexpr std::uint8_t kLastStatistic = 1U << 3U;
inline constexpr std::uint8_t kLastImplied = 1U << 4U;
inline constexpr std::uint8_t kRecovery = 1U << 5U;
inline constexpr std::uint8_t kEndOfEvent = 1U << 7U;

// Values of SecurityTradingStatus.
inline constexpr std::uint8_t kTradingHalt = 2;
inline constexpr std::uint8_t kReadyToTrade = 17;
inline constexpr std::uint8_t kPreOpen = 21;

enum class Action : std::uint8_t { kNew, kChange, kDelete, kDeleteThru, kDeleteFrom, kOverlay };
enum class Aggressor : std::uint8_t { kNone, kBuyer, kSeller };

enum class EntryType : char {
  kBid = '0',
  kAsk = '1',
  kSettlement = '6',
  kHigh = '7',
  kImpliedBid = 'E',
  kImpliedAsk = 'F',
  kEmptyBook = 'J',
  kFixing = 'W',
};

struct Stamp {
  Timestamp time;
  std::uint8_t indicator = kEndOfEvent;
};

// An entry's instrument and RptSeq.
struct Tag {
  SecurityId id{};
  std::uint32_t rpt_seq = 0;
};

struct BookEntry {
  Tag tag;
  EntryType type = EntryType::kBid;
  Action action = Action::kNew;
  int level = 1;
  Price price;
  std::int32_t size = 1;
  std::int32_t orders = 1;
};

struct TradeEntry {
  Tag tag;
  Price price;
  std::int32_t size = 1;
  std::int32_t orders = 2;
  Aggressor aggressor = Aggressor::kBuyer;
  Action action = Action::kNew;
  std::uint32_t trade_id = 0xffff'ffff;
};

struct StatisticEntry {
  Tag tag;
  EntryType type = EntryType::kFixing;
  Price price;
  std::optional<Date> date;
  std::uint8_t settlement_flags = 0;
};

struct Definition {
  enum class Kind : std::uint8_t { kFuture, kSpread, kOption };

  Kind kind = Kind::kFuture;
  SecurityId id{};
  std::string symbol;
  std::string asset;  // also its group
  Price tick;         // as the feed quotes it
  Price display_factor;
  std::int16_t channel = 314;
  std::int8_t depth = 10;
  Timestamp last_trade;
  std::string underlying;  // of an option
};

struct SnapshotState {
  Tag tag;  // with the RptSeq of its last entry
  Timestamp last_event;
  std::vector<BookEntry> levels;
  std::vector<StatisticEntry> statistics;
  std::uint8_t trading_status = kReadyToTrade;
};

class Encoder {
 public:
  // `appended` bytes after each block and entry stand for the fields of a later schema.
  explicit Encoder(std::uint16_t version = 13, std::uint16_t appended = 0)
      : version_(version), appended_(appended) {}

  [[nodiscard]] Buffer Book(Stamp stamp, std::span<const BookEntry> entries) const;
  [[nodiscard]] Buffer Trades(Stamp stamp, std::span<const TradeEntry> entries,
                              std::span<const std::int32_t> order_sizes = {}) const;
  // The trade message that the summary replaced, in schemas before 9.
  [[nodiscard]] Buffer SingleTrades(Stamp stamp, std::span<const TradeEntry> entries) const;
  [[nodiscard]] Buffer Volume(Stamp stamp, Tag tag, std::int32_t volume) const;
  [[nodiscard]] Buffer SessionStatistics(Stamp stamp,
                                         std::span<const StatisticEntry> entries) const;
  [[nodiscard]] Buffer DailyStatistics(Stamp stamp, std::span<const StatisticEntry> entries) const;
  // For one instrument, or with no id for the whole group.
  [[nodiscard]] Buffer Status(Stamp stamp, const std::string& group, std::optional<SecurityId> id,
                              std::uint8_t trading_status) const;
  [[nodiscard]] Buffer Reset(Stamp stamp, std::int16_t channel) const;
  [[nodiscard]] Buffer Heartbeat() const;
  [[nodiscard]] Buffer Snapshot(const SnapshotState& state, std::uint32_t last_packet,
                                std::uint32_t loop_size) const;
  // These two are sent by TCP replay alone.
  [[nodiscard]] Buffer Logon() const;
  [[nodiscard]] Buffer Logout(std::string_view reason) const;
  // `loop_size` is set in the definition feed alone.
  [[nodiscard]] Buffer Define(const Definition& definition,
                              std::optional<std::uint32_t> loop_size) const;

 private:
  std::uint16_t version_;
  std::uint16_t appended_;
};

[[nodiscard]] Buffer MakePacket(std::uint32_t number, Timestamp sent, const Buffer& messages);

inline Buffer& operator+=(Buffer& buffer, const Buffer& more) {
  buffer.insert(buffer.end(), more.begin(), more.end());
  return buffer;
}

}  // namespace fxfix::sim
