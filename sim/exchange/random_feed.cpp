#include "sim/exchange/random_feed.hpp"

#include <cstring>
#include <limits>

namespace fxfix::sim {
namespace {

class RandomExchange {
 public:
  RandomExchange(Random& random, Timestamp start) : random_(random), start_(start), now_(start) {
    for (std::size_t i = 0; i < kRandomSymbols.size(); ++i)
      listed_.push_back({kRandomSymbols[i], {AnyId()}, i % channels_.size()});
  }

  std::vector<Arrival> Run(std::size_t packets) {
    for (std::size_t channel = 0; channel < channels_.size(); ++channel) Open(channel);
    const std::size_t next_day_at = random_.Between<std::size_t>(0, 4 * packets);
    for (std::size_t i = 0; i < packets; ++i) {
      now_ += std::chrono::microseconds{random_.Between(1, 100'000)};
      if (i == next_day_at) now_ = start_ + std::chrono::days{1};
      const std::size_t channel = random_.OneIn(3) ? 1 : 0;
      if (random_.OneIn(12)) SendSnapshot(AnyFuture());
      if (random_.OneIn(40)) Pause(channel);
      if (random_.OneIn(400)) channels_[channel].number = 0;
      Buffer messages;
      for (int count = random_.OneIn(2) ? 1 : random_.Between(2, 6); count != 0; --count)
        messages += AnyMessage(channel);
      SendWithFaults(channel, messages);
    }
    return std::move(arrivals_);
  }

 private:
  struct Future {
    std::string_view symbol;
    Tag tag;
    std::size_t channel = 0;
  };

  struct Channel {
    std::int16_t id = 0;
    std::uint32_t number = 0;
    Timestamp time;  // of its last event
    Buffer last_book;
  };

  static constexpr std::int64_t kTick = 500'000'000;

  Future& AnyFuture() { return listed_[random_.Between<std::size_t>(0, listed_.size() - 1)]; }
  template <typename Item>
  Item OneOf(std::initializer_list<Item> items) {
    return items.begin()[random_.Between<std::size_t>(0, items.size() - 1)];
  }

  SecurityId AnyId() { return SecurityId{random_.Between<std::int32_t>(-9, 0x7fff'fff0)}; }
  Encoder AnyEncoder() {
    return Encoder(OneOf<std::uint16_t>({6, 8, 9, 13}), OneOf<std::uint16_t>({0, 0, 1, 6, 19}));
  }

  // Bids mostly lie below asks, and within the widest spread about half of the time.
  Price AnyPrice(bool is_bid) {
    using Limits = std::numeric_limits<std::int64_t>;
    if (random_.OneIn(50))
      return {OneOf<std::int64_t>({Limits::min(), Limits::max(), Limits::max() - 1, -kTick, 0})};
    return {(20'000 + (is_bid ? -random_.Between(0, 2) : random_.Between(0, 2))) * kTick};
  }

  Tag NextTag(std::size_t channel) {
    if (random_.OneIn(10)) return {AnyId(), 1};
    Future& future = listed_[channel + (random_.OneIn(2) ? channels_.size() : 0)];
    Future& chosen = random_.OneIn(150) ? AnyFuture() : future;
    chosen.tag.rpt_seq += random_.OneIn(150) ? 2U : 1U;
    return chosen.tag;
  }

  // An event spans messages and packets, and its end may be missing.
  Stamp NextStamp(std::size_t channel) {
    Timestamp& time = channels_[channel].time;
    if (!random_.OneIn(3) || time + std::chrono::milliseconds{300} < now_) time = now_;
    if (random_.OneIn(40)) time -= std::chrono::milliseconds{random_.Between(1, 200)};
    return {time, static_cast<std::uint8_t>((random_.OneIn(3) ? 0U : kEndOfEvent) |
                                            (random_.OneIn(30) ? kRecovery : 0U) |
                                            random_.Between(0U, 31U))};
  }

  BookEntry AnyLevel(Tag tag) {
    using enum Action;
    using enum EntryType;
    BookEntry entry{.tag = tag,
                    .type = OneOf({kBid, kBid, kBid, kAsk, kAsk, kAsk, kImpliedBid, kImpliedAsk}),
                    .action = OneOf({kNew, kNew, kNew, kChange, kDelete, kDelete, kOverlay})};
    const bool is_real = entry.type == kBid || entry.type == kAsk;
    entry.level = random_.OneIn(2) ? 1 : random_.Between(1, is_real ? 10 : 2);
    entry.price = AnyPrice(entry.type == kBid || entry.type == kImpliedBid);
    if (random_.OneIn(60)) entry.type = OneOf({kEmptyBook, kEmptyBook, kHigh});
    if (random_.OneIn(100)) entry.action = OneOf({kDeleteThru, kDeleteFrom, Action{9}});
    if (random_.OneIn(100)) entry.level = OneOf({0, 3, 11, 17, 255});
    return entry;
  }

  Buffer AnyBook(std::size_t channel) {
    std::vector<BookEntry> entries(random_.Between<std::size_t>(0, random_.OneIn(8) ? 9 : 3));
    for (BookEntry& entry : entries) entry = AnyLevel(NextTag(channel));
    return channels_[channel].last_book = AnyEncoder().Book(NextStamp(channel), entries);
  }

  Buffer AnyTrades(std::size_t channel) {
    std::vector<TradeEntry> entries(random_.Between<std::size_t>(1, 3));
    for (TradeEntry& entry : entries) {
      entry = {NextTag(channel), AnyPrice(random_.OneIn(2)), OneOf({1, 2, 7, 0x7fff'ffff}),
               OneOf({-1, 0, 1, 2, 3, 0x7fff'ffff}),
               OneOf({Aggressor::kNone, Aggressor::kBuyer, Aggressor::kSeller, Aggressor{255}})};
      entry.trade_id = ++trades_;
      if (!random_.OneIn(6)) continue;
      entry.action = OneOf({Action::kChange, Action::kDelete});
      entry.trade_id -= random_.Between(1U, 6U);
    }
    const std::vector<std::int32_t> orders(random_.Between<std::size_t>(0, 3), 1);
    if (random_.OneIn(6)) return Encoder(8).SingleTrades(NextStamp(channel), entries);
    return AnyEncoder().Trades(NextStamp(channel), entries, orders);
  }

  // Statistics may have been calculated long ago.
  Buffer AnyStatistics(std::size_t channel) {
    Stamp stamp = NextStamp(channel);
    if (random_.OneIn(2)) stamp.time -= std::chrono::seconds{random_.Between(1, 100)};
    const std::array entries{StatisticEntry{NextTag(channel), EntryType::kHigh, AnyPrice(false)}};
    if (random_.OneIn(3)) return AnyEncoder().Volume(stamp, entries[0].tag, 5);
    return random_.OneIn(2) ? AnyEncoder().SessionStatistics(stamp, entries)
                            : AnyEncoder().DailyStatistics(stamp, entries);
  }

  // Under any template's number, with a time and an indicator wherever one is read.
  Buffer AnyOther(std::size_t channel) {
    const Stamp stamp = NextStamp(channel);
    Buffer message = Encoder(13, 8).Status(stamp, "6E", std::nullopt, kReadyToTrade);
    for (const std::size_t at : {8U, 20U, 31U})
      message[10 + at] = std::byte{NextStamp(channel).indicator};
    const auto id = OneOf<std::uint16_t>(
        {30, 39, 60, 43, 47, 62, 64, 65, 66, 67, 57, 58, 63, 15, 44, 69, 0, 70, 174, 0x12e});
    std::memcpy(&message[4], &id, sizeof id);
    return message;
  }

  Buffer Define(Future& future) {
    return AnyEncoder().Define(
        {.id = future.tag.id,
         .symbol = std::string(future.symbol),
         .asset = std::string(future.symbol.substr(0, 2)),
         .tick = {OneOf<std::int64_t>({kTick, kTick, kTick / 2, kTick - 100})},
         .display_factor = {100'000},
         .channel = channels_[future.channel].id,
         .depth = OneOf<std::int8_t>({10, 10, 10, 10, 5, 1})},
        std::nullopt);
  }

  Buffer AnyReset(std::size_t channel) {
    for (Future& future : listed_) {
      if (future.channel == channel) future.tag.rpt_seq = 0;
    }
    return AnyEncoder().Reset(NextStamp(channel), channels_[channel].id);
  }

  Buffer Resend(std::size_t channel) {
    constexpr std::size_t kIndicatorAt = 18;
    Buffer message = channels_[channel].last_book;
    if (message.empty()) return Encoder().Heartbeat();
    message[kIndicatorAt] |= std::byte{kRecovery};
    return message;
  }

  Buffer AnyMessage(std::size_t channel) {
    const int kind = random_.Between(0, 99);
    if (kind < 58) return AnyBook(channel);
    if (kind < 76) return AnyTrades(channel);
    if (kind < 83) return AnyStatistics(channel);
    if (kind < 91) return AnyOther(channel);
    if (kind < 94) return Resend(channel);
    if (kind < 96) return Encoder().Heartbeat();
    if (kind < 97) return AnyReset(channel);
    Future& future = AnyFuture();
    if (random_.OneIn(4)) future.tag.id = random_.OneIn(3) ? AnyFuture().tag.id : AnyId();
    return Define(future);
  }

  // Some futures are defined only later, and some channels start with their books unknown.
  void Open(std::size_t channel) {
    channels_[channel].id = static_cast<std::int16_t>(kChannel + channel);
    Buffer messages = random_.OneIn(4) ? Encoder().Heartbeat() : AnyReset(channel);
    for (Future& future : listed_) {
      if (future.channel == channel && !random_.OneIn(10)) messages += Define(future);
    }
    Send(channel, messages);
  }

  // Long enough for heartbeats to prove a later time than the last event's.
  void Pause(std::size_t channel) {
    for (int i = 0; i < 4; ++i) {
      now_ += std::chrono::milliseconds{400};
      Send(channel, Encoder().Heartbeat());
    }
    if (random_.OneIn(2)) Send(channel, Resend(channel));
  }

  // Its levels are unrelated to the updates, so it contradicts a book that is known.
  void SendSnapshot(const Future& future) {
    const Channel& channel = channels_[future.channel];
    SnapshotState state{future.tag, channel.time};
    state.tag.rpt_seq -= random_.OneIn(4) ? 1U : 0U;
    state.levels.resize(random_.Between<std::size_t>(0, 12));
    for (BookEntry& level : state.levels) level = AnyLevel({});
    const std::uint32_t last_packet = channel.number + random_.Between(0U, 3U) - 2;
    arrivals_.push_back({now_, EndpointOf(FeedKind::kSnapshot, Line::kA, channel.id),
                         MakePacket(1, now_, AnyEncoder().Snapshot(state, last_packet, 1))});
  }

  void Send(std::size_t index, const Buffer& messages) {
    Channel& channel = channels_[index];
    now_ += std::chrono::microseconds{20};
    arrivals_.push_back({now_, EndpointOf(FeedKind::kIncremental, Line::kA, channel.id),
                         MakePacket(++channel.number, now_, messages)});
  }

  void SendWithFaults(std::size_t channel, const Buffer& messages) {
    Send(channel, messages);
    if (random_.OneIn(50)) return arrivals_.pop_back();
    if (!random_.OneIn(25)) return;
    Arrival copy = arrivals_.back();
    copy.destination = EndpointOf(FeedKind::kIncremental, Line::kB, channels_[channel].id);
    Damage(random_.OneIn(2) ? copy.payload : arrivals_.back().payload, random_);
    arrivals_.push_back(std::move(copy));
  }

  Random& random_;
  Timestamp start_;
  Timestamp now_;
  std::array<Channel, 2> channels_{};
  std::vector<Future> listed_;
  std::uint32_t trades_ = 100;
  std::vector<Arrival> arrivals_;
};

}  // namespace

std::vector<Arrival> RandomFeed(Random& random, Timestamp start, std::size_t packets) {
  return RandomExchange(random, start).Run(packets);
}

void Damage(Buffer& payload, Random& random) {
  // The lengths and the time are among the first bytes.
  const std::size_t last =
      random.OneIn(2) ? std::min<std::size_t>(payload.size() - 1, 40) : payload.size() - 1;
  const std::size_t at = random.Between<std::size_t>(1, last);
  const int kind = random.Between(0, 7);
  if (kind == 0) {
    payload.resize(at);
  } else if (kind == 1) {
    payload.resize(payload.size() + random.Between<std::size_t>(1, 20));
  } else if (kind < 4) {
    payload[at] = static_cast<std::byte>(random.Between(0, 255));
  } else {
    payload[at] ^= std::byte{1} << random.Between(0, 7);
  }
}

}  // namespace fxfix::sim
