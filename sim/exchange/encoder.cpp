#include "sim/exchange/encoder.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "host/base/values/assert.hpp"

namespace fxfix::sim {
namespace {

constexpr std::int32_t kNullInt32 = std::numeric_limits<std::int32_t>::max();
constexpr std::uint16_t kNullDate = 0xffff;

// A template's number before schema 9, and from then on.
struct Ids {
  std::uint16_t old_id;
  std::uint16_t new_id;
};

class Writer {
 public:
  Writer(std::uint16_t version, std::uint16_t appended, Ids ids, std::size_t block)
      : version_(version), appended_(appended) {
    bytes_.reserve(192);
    Put(std::uint16_t{0}).Put(Length(block)).Put(version < 9 ? ids.old_id : ids.new_id);
    Put(std::uint16_t{1}).Put(version);
    next_ = bytes_.size() + Length(block);
  }

  template <typename T>
  Writer& Put(T value) {
    for (const std::byte byte : std::as_bytes(std::span(&value, 1))) bytes_.push_back(byte);
    return *this;
  }

  Writer& Put(Timestamp time) { return Put(time.time_since_epoch().count()); }
  Writer& Put(Stamp stamp) { return Put(stamp.time).Put(stamp.indicator); }
  Writer& Put(Tag tag) { return Put(tag.id).Put(tag.rpt_seq); }
  Writer& Put(Price price) {
    return Put(price.IsNone() || version_ >= 9 ? price.billionths : price.billionths / 100);
  }

  Writer& Text(std::string_view text, std::size_t length) {
    bytes_.resize(bytes_.size() + length);
    std::copy_n(std::as_bytes(std::span(text)).begin(), std::min(text.size(), length),
                bytes_.end() - static_cast<std::ptrdiff_t>(length));
    return *this;
  }

  // Zero-fills the rest of the previous block or entry, for padding and unused fields.
  Writer& Group(std::size_t entry, std::size_t count, std::size_t header_padding = 0) {
    Fill();
    FXFIX_ASSERT(count <= 255);
    entry_length_ = Length(entry);
    Put(entry_length_).Text("", header_padding).Put(static_cast<std::uint8_t>(count));
    next_ = bytes_.size();
    return *this;
  }

  Writer& OrderGroup(std::size_t entry, std::size_t count) { return Group(entry, count, 5); }

  Writer& Entry() {
    Fill();
    next_ += entry_length_;
    return *this;
  }

  Buffer Finish() {
    Fill();
    const auto size = static_cast<std::uint16_t>(bytes_.size());
    std::memcpy(bytes_.data(), &size, sizeof size);
    return std::move(bytes_);
  }

 private:
  [[nodiscard]] std::uint16_t Length(std::size_t length) const {
    return static_cast<std::uint16_t>(length + appended_);
  }

  void Fill() {
    FXFIX_ASSERT(bytes_.size() <= next_);
    bytes_.resize(next_);
  }

  std::uint16_t version_;
  std::uint16_t appended_;
  std::uint16_t entry_length_ = 0;
  std::size_t next_ = 0;
  Buffer bytes_;
};

constexpr std::size_t kEventBlock = 11;

std::uint16_t DaysOf(const std::optional<Date>& date) {
  return date ? static_cast<std::uint16_t>(date->time_since_epoch().count()) : kNullDate;
}

void PutTerms(Writer& out, const Definition& definition) {
  using Kind = Definition::Kind;
  const bool is_option = definition.kind == Kind::kOption;
  out.Text(is_option ? "OOF" : "FUT", 6).Text(is_option ? "OCEFPS" : "FFCXSX", 6);
  if (is_option) out.Put(std::uint8_t{1});
  out.Put(std::uint16_t{0xffff}).Text("\xff\xff\xff", 3).Text("USD", 3);  // no maturity
  if (is_option) out.Put(Price{}).Text("USD", 3).Text("", 3).Put(Price{});
  if (definition.kind == Kind::kFuture) out.Text("", 3);
  if (definition.kind == Kind::kSpread) out.Text("FX", 5).Put('N');
  out.Put('F').Put(std::uint32_t{1}).Put(std::uint32_t{9'999}).Put(definition.tick);
  if (is_option) out.Put(Price{});
  out.Put(definition.display_factor);
}

}  // namespace

Buffer Encoder::Book(Stamp stamp, std::span<const BookEntry> entries) const {
  Writer out(version_, appended_, {32, 46}, kEventBlock);
  out.Put(stamp).Group(32, entries.size());
  for (const BookEntry& entry : entries) {
    out.Entry().Put(entry.price).Put(entry.size).Put(entry.tag).Put(entry.orders);
    out.Put(static_cast<std::uint8_t>(entry.level)).Put(entry.action).Put(entry.type);
  }
  if (version_ >= 7) out.OrderGroup(24, 0);
  return out.Finish();
}

Buffer Encoder::Trades(Stamp stamp, std::span<const TradeEntry> entries,
                       std::span<const std::int32_t> order_sizes) const {
  Writer out(version_, appended_, {42, 48}, kEventBlock);
  out.Put(stamp).Group(32, entries.size());
  for (const TradeEntry& entry : entries) {
    out.Entry().Put(entry.price).Put(entry.size).Put(entry.tag).Put(entry.orders);
    out.Put(entry.aggressor).Put(entry.action);
    if (version_ >= 7) out.Put(entry.trade_id);
  }
  out.OrderGroup(16, order_sizes.size());
  auto order_id = static_cast<std::uint64_t>(stamp.time.time_since_epoch().count() / 1'000);
  for (const std::int32_t size : order_sizes) out.Entry().Put(order_id++).Put(size);
  return out.Finish();
}

Buffer Encoder::SingleTrades(Stamp stamp, std::span<const TradeEntry> entries) const {
  Writer out(version_, appended_, {36, 36}, kEventBlock);
  out.Put(stamp).Group(32, entries.size());
  for (const TradeEntry& entry : entries) {
    out.Entry().Put(entry.price).Put(entry.size).Put(entry.tag).Put(entry.orders);
    out.Put(entry.trade_id).Put(entry.aggressor).Put(entry.action);
  }
  return out.Finish();
}

Buffer Encoder::Volume(Stamp stamp, Tag tag, std::int32_t volume) const {
  Writer out(version_, appended_, {37, 37}, kEventBlock);
  return out.Put(stamp).Group(16, 1).Entry().Put(volume).Put(tag).Put(Action::kNew).Finish();
}

Buffer Encoder::SessionStatistics(Stamp stamp, std::span<const StatisticEntry> entries) const {
  Writer out(version_, appended_, {35, 51}, kEventBlock);
  out.Put(stamp).Group(24, entries.size());
  for (const StatisticEntry& entry : entries) {
    out.Entry().Put(entry.price).Put(entry.tag).Put(std::uint8_t{0xff}).Put(Action::kNew);
    out.Put(entry.type).Put(kNullInt32);
  }
  return out.Finish();
}

Buffer Encoder::DailyStatistics(Stamp stamp, std::span<const StatisticEntry> entries) const {
  Writer out(version_, appended_, {33, 49}, kEventBlock);
  out.Put(stamp).Group(32, entries.size());
  for (const StatisticEntry& entry : entries) {
    out.Entry().Put(entry.price).Put(kNullInt32).Put(entry.tag).Put(DaysOf(entry.date));
    out.Put(entry.settlement_flags).Put(Action::kNew).Put(entry.type);
  }
  return out.Finish();
}

Buffer Encoder::Status(Stamp stamp, const std::string& group, std::optional<SecurityId> id,
                       std::uint8_t trading_status) const {
  Writer out(version_, appended_, {30, 30}, 30);
  out.Put(stamp.time).Text(group, 6).Text("", 6).Put(id.value_or(SecurityId{kNullInt32}));
  return out.Put(kNullDate).Put(stamp.indicator).Put(trading_status).Finish();
}

Buffer Encoder::Reset(Stamp stamp, std::int16_t channel) const {
  Writer out(version_, appended_, {4, 4}, 9);
  return out.Put(stamp).Group(2, 1).Entry().Put(channel).Finish();
}

Buffer Encoder::Heartbeat() const { return Writer(version_, 0, {12, 12}, 0).Finish(); }

Buffer Encoder::Snapshot(const SnapshotState& state, std::uint32_t last_packet,
                         std::uint32_t loop_size) const {
  constexpr std::uint8_t kNoFlag = 0xff;
  constexpr std::int8_t kNoLevel = 127;
  Writer out(version_, appended_, {38, 52}, 59);
  out.Put(last_packet).Put(loop_size).Put(state.tag).Put(state.last_event);
  out.Put(state.last_event).Put(kNullDate).Put(state.trading_status);
  out.Group(22, state.levels.size() + state.statistics.size());
  for (const BookEntry& level : state.levels) {
    out.Entry().Put(level.price).Put(level.size).Put(level.orders);
    out.Put(static_cast<std::int8_t>(level.level)).Put(kNullDate).Put(kNoFlag);
    out.Put(std::uint8_t{0}).Put(level.type);
  }
  for (const StatisticEntry& entry : state.statistics) {
    out.Entry().Put(entry.price).Put(kNullInt32).Put(kNullInt32).Put(kNoLevel);
    out.Put(DaysOf(entry.date)).Put(kNoFlag).Put(entry.settlement_flags).Put(entry.type);
  }
  return out.Finish();
}

Buffer Encoder::Logon() const {
  constexpr std::int8_t kHeartbeatSeconds = 30;
  return Writer(version_, appended_, {15, 15}, 1).Put(kHeartbeatSeconds).Finish();
}

Buffer Encoder::Logout(std::string_view reason) const {
  return Writer(version_, appended_, {16, 16}, 180).Text(reason, 180).Finish();
}

Buffer Encoder::Define(const Definition& definition, std::optional<std::uint32_t> loop_size) const {
  using Kind = Definition::Kind;
  constexpr std::uint8_t kCurrency = 4;
  constexpr std::uint8_t kLastTradeEvent = 7;
  Writer out = definition.kind == Kind::kFuture   ? Writer(version_, appended_, {27, 54}, 224)
               : definition.kind == Kind::kSpread ? Writer(version_, appended_, {29, 56}, 255)
                                                  : Writer(version_, appended_, {41, 55}, 221);
  out.Put(loop_size ? std::uint8_t{0} : kEndOfEvent).Put(loop_size.value_or(0xffff'ffff)).Put('A');
  out.Put(kMinTime).Put(kReadyToTrade).Put(definition.channel).Put(std::uint8_t{52}).Put(kCurrency);
  out.Text("XCME", 4).Text(definition.asset, 6).Text(definition.asset, 6);
  out.Text(definition.symbol, 20).Put(definition.id);
  PutTerms(out, definition);

  out.Group(9, 1).Entry().Put(kLastTradeEvent).Put(definition.last_trade);
  out.Group(4, 2).Entry().Text("GBX", 3).Put(definition.depth);
  out.Entry().Text("GBI", 3).Put(std::int8_t{2});
  out.Group(4, 0).Group(5, 0);
  if (definition.kind == Kind::kSpread) out.Group(18, 0);
  if (definition.kind == Kind::kOption) {
    out.Group(24, 1).Entry().Put(std::int32_t{0}).Text(definition.underlying, 20);
    if (version_ >= 7) out.Group(24, 0);
  }
  return out.Finish();
}

Buffer MakePacket(std::uint32_t number, Timestamp sent, const Buffer& messages) {
  const std::int64_t time = sent.time_since_epoch().count();
  Buffer packet(sizeof number + sizeof time + messages.size());
  std::memcpy(packet.data(), &number, sizeof number);
  std::memcpy(packet.data() + sizeof number, &time, sizeof time);
  std::copy(messages.begin(), messages.end(), packet.data() + sizeof number + sizeof time);
  return packet;
}

}  // namespace fxfix::sim
