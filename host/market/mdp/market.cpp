#include "host/market/mdp/market.hpp"

#include <algorithm>

#include "host/market/mdp/definition.hpp"
#include "host/market/mdp/reference_price.hpp"
#include "host/market/mdp/trading_status.hpp"

namespace fxfix {
namespace {

using wire::Kind;

Trade ReadTrade(const Message& message, const std::byte* entry, Timestamp time) noexcept {
  const std::int32_t orders = wire::trade::kOrders.In(entry);
  const std::int32_t aggressors = message.TradeTail().aggressor.In(entry) == 0 ? 0 : 1;
  return {.time = time,
          .price = message.PriceIn(entry, wire::trade::kPrice),
          .size = wire::trade::kSize.In(entry),
          .fills = orders <= 0 || orders == wire::kNullInt32 ? 0 : orders - aggressors};
}

TradeId ReadTradeId(const Message& message, const std::byte* entry) noexcept {
  const wire::trade::Tail& tail = message.TradeTail();
  const bool has_id = message.Version() >= tail.id_since_version &&
                      message.FirstGroup().EntryLength() >= tail.id.End();
  return has_id ? TradeId{tail.id.In(entry)} : TradeId::kNone;
}

}  // namespace

void Market::Apply(ChannelIndex channel, const Arbiter::Release& release) noexcept {
  ChannelState& state = securities_[channel];
  const Packet& packet = release.packet;
  // Whatever was missed is no later than this packet's first event, if that time is plausible.
  const bool is_prompt = packet.HasEvents() && packet.first_event + kClockMargin >= packet.sent;
  const Timestamp resumes = is_prompt ? TimeOf(packet.first_event, packet.sent) : packet.sent;
  if (release.discontinuity == Arbiter::Discontinuity::kJoin) {
    // The packet before may have held the first part of the same event.
    const bool may_be_split = is_prompt && packet.number > 1;
    state.joined_at = resumes + Duration{may_be_split ? 1 : 0};
    listener_.OnJoin(channel, *state.joined_at);
  } else if (release.discontinuity != Arbiter::Discontinuity::kNone) {
    const Span span{std::min(state.proven, resumes), std::max(state.proven, resumes)};
    securities_.AddHole(channel, {span, release.lost});
  }
  if (release.discontinuity != Arbiter::Discontinuity::kNone) {
    state.applied = state.complete_after = packet.number - 1;
    state.complete_since = resumes;
    state.in_event = false;
    recovery_.CatchUp(channel);
  }
  Apply(channel, packet, release.trusted_until);
}

void Market::Apply(ChannelIndex channel, const Packet& packet, Timestamp trusted_until) noexcept {
  ChannelState& state = securities_[channel];
  state.applied = packet.number;
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    if (Message::IsBook(header)) [[likely]] {
      ApplyMessage(state, Message::AsBook(header), packet.sent);
    } else {
      ApplyAnyMessage(state, header, packet.sent);
    }
  });
  const Timestamp by_sending = packet.sent - kClockMargin;
  if (!packet.HasEvents() && state.end_may_be_missed && by_sending > state.time) [[unlikely]] {
    EndEvent(state);
  }
  Timestamp proves = by_sending;
  if (packet.HasEvents()) [[likely]] {
    proves = std::max(proves, TimeOf(packet.last_event, packet.sent));
  }
  state.proven = std::max(state.proven, std::min(proves, trusted_until));
  if (packet.number >= state.next_snapshot) [[unlikely]] {
    recovery_.CatchUp(channel);
  }
  listener_.OnProgress(channel, state.proven);
}

void Market::ApplySnapshots(std::optional<ChannelIndex> channel, const Packet& packet) noexcept {
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Message message(header);
    if (message.Layout().kind == Kind::kSnapshot) recovery_.Offer(channel, message, packet.sent);
  });
}

void Market::ApplyDefinitions(std::optional<ChannelIndex> channel, const Packet& packet) noexcept {
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Message message(header);
    if (message.Layout().IsDefinition()) ApplyDefinition(channel, message);
  });
}

void Market::ApplyDefinition(std::optional<ChannelIndex> channel, const Message& message) noexcept {
  if (const auto instrument = TryReadDefinition(message))
    securities_.Define(*instrument, Securities::Source::kFeed, channel);
  if (const auto expiry = TryReadListedExpiry(message)) listener_.OnListedExpiry(*expiry);
}

[[gnu::flatten]] void Market::ApplyAnyMessage(ChannelState& state, const std::byte* header,
                                              Timestamp sent) noexcept {
  ApplyMessage(state, Message(header), sent);
}

void Market::ApplyMessage(ChannelState& state, const Message& message, Timestamp sent) noexcept {
  const wire::Template& layout = message.Layout();
  if (layout.time.Exists()) [[likely]] {
    Timestamp time = TimeOf(message.Time(), sent);
    if (message.Indicates(wire::kResent)) [[unlikely]] {
      time = std::max({time, state.time, state.proven});
    }
    if (state.end_may_be_missed && time != state.time) EndEvent(state);
    state.time = time;
    state.in_event = true;
  }

  if (layout.kind == Kind::kBook) [[likely]] {
    ApplyBook(state, message);
  } else if (layout.IsTrade()) {
    ApplyTrades(state, message);
  } else if (layout.kind == Kind::kOtherEntries) {
    ForEachEntry(state, message, [](Security& /*unused*/, const std::byte* /*unused*/) {});
  } else if (layout.kind == Kind::kDailyStatistics) {
    ApplyStatistics(state, message);
  } else if (layout.kind == Kind::kStatus) {
    ApplyStatus(state.channel, message);
  } else if (layout.kind == Kind::kReset) {
    securities_.Reset(state.channel);
    state.end_may_be_missed = true;  // a reset need not say that it ends its event
  } else if (layout.IsDefinition()) {
    ApplyDefinition(state.channel, message);
  } else if (layout.kind == Kind::kUnknown) {
    state.end_may_be_missed = true;
  }

  if (layout.indicator.Exists() && message.Indicates(wire::kEndOfEvent)) EndEvent(state);
}

template <typename Use>
void Market::ForEachEntry(ChannelState& state, const Message& message, Use use) noexcept {
  const wire::Template& layout = message.Layout();
  const Group entries = message.FirstGroup();
  const std::byte* const end = entries[entries.Count()];
  for (const std::byte* entry = entries[0]; entry != end; entry += entries.EntryLength()) {
    const SecurityId id{layout.security_id.In(entry)};
    if (Security* security = securities_.Admit(state, id, layout.rpt_seq.In(entry), message))
        [[likely]] {
      use(*security, entry);
    }
  }
}

void Market::ApplyBook(ChannelState& state, const Message& message) noexcept {
  namespace fields = wire::book;
  ForEachEntry(state, message, [&](Security& security, const std::byte* entry) {
    const auto read = [&] {
      return BookUpdate{message.PriceIn(entry, fields::kPrice), security.rpt_seq,
                        fields::kType.In(entry), BookAction{fields::kAction.In(entry)},
                        fields::kLevel.In(entry)};
    };
    if (security.book.Apply(read(), security.instrument.depth, reading_.implied_quotes)) {
      securities_.MarkChanged(security, state.channel);
    }
    if (security.keeps_recent_updates) [[unlikely]] {
      securities_.RecentUpdatesOf(security).Add(read());
    }
  });
}

void Market::ApplyTrades(ChannelState& state, const Message& message) noexcept {
  ForEachEntry(state, message, [&](const Security& security, const std::byte* entry) {
    const std::uint8_t action = message.TradeTail().action.In(entry);
    const Trade trade = ReadTrade(message, entry, state.time);
    const TradeId id = ReadTradeId(message, entry);
    if (message.Indicates(wire::kResent)) [[unlikely]] {
      const Timestamp stamped = TimeOf(message.Time(), trade.time);
      listener_.OnResentTrade(security.instrument_index,
                              {stamped, trade.price, trade.size, trade.fills},
                              action == wire::trade::kNew ? id : TradeId::kNone);
    } else if (action == wire::trade::kNew) [[likely]] {
      if (reading_.trades_without_aggressor || message.TradeTail().aggressor.In(entry) != 0) {
        listener_.OnTrade(security.instrument_index, trade, id);
      } else {
        listener_.OnExcludedTrade(security.instrument_index, trade, id);
      }
    } else {
      const auto kind =
          action == wire::trade::kCancel ? Correction::Kind::kCancel : Correction::Kind::kAdjust;
      listener_.OnCorrection(security.instrument_index, {kind, id, trade});
    }
  });
}

void Market::ApplyStatistics(ChannelState& state, const Message& message) noexcept {
  ForEachEntry(state, message, [&](const Security& security, const std::byte* entry) {
    namespace fields = wire::statistic;
    auto price =
        TryMakeReferencePrice(fields::kType.In(entry), fields::kSettlementFlags.In(entry),
                              message.PriceIn(entry, fields::kPrice), fields::kDate.In(entry));
    if (!price || fields::kAction.In(entry) == fields::kDelete) return;
    price->time = message.Time();
    price->sent = state.Now();
    listener_.OnReferencePrice(security.instrument_index, *price);
  });
}

void Market::ApplyStatus(ChannelIndex channel, const Message& message) noexcept {
  namespace fields = wire::status;
  const auto status = TryReadTradingStatus(fields::kTradingStatus.In(message.Block()));
  if (!status) return;
  const std::int32_t id = fields::kSecurityId.In(message.Block());
  const Symbol group(wire::View(fields::kGroup.In(message.Block())));
  const Symbol asset(wire::View(fields::kAsset.In(message.Block())));
  securities_.ForEachDefined([&](const Instrument& instrument, InstrumentIndex index) {
    if (id == wire::kNullInt32 ? IsInGroup(instrument, group, asset)
                               : instrument.id == SecurityId{id})
      listener_.OnTradingStatus(index, securities_[channel].time, *status);
  });
}

// A book is inconsistent in the middle of a match event, so its best bid and ask are reported only
// here.
void Market::EndEvent(ChannelState& state) noexcept {
  state.end_may_be_missed = state.in_event = false;
  if (!state.changed.empty()) ReportTops(state);
}

void Market::ReportTops(ChannelState& state) noexcept {
  for (const InstrumentIndex instrument_index : state.changed) {
    Security& security = securities_[instrument_index];
    security.changed = false;
    securities_.ReportTop(security, state.time, reading_.implied_quotes);
  }
  state.changed.Clear();
}

}  // namespace fxfix
