#include "host/market/mdp/market.hpp"

#include <algorithm>
#include <tuple>

#include "host/market/mdp/definition.hpp"
#include "host/market/mdp/reference_price.hpp"
#include "host/market/mdp/reported_trade.hpp"
#include "host/market/mdp/trading_status.hpp"
#include "host/market/offload/card_decoder.hpp"

namespace fxfix {
namespace {

using wire::Kind;

}  // namespace

void Market::Apply(ChannelIndex channel, const Arbiter::Release& release) noexcept {
  ChannelState& state = securities_[channel];
  const Packet& packet = release.packet;
  // Whatever was missed is no later than this packet's first event, if that time is plausible.
  const bool is_prompt = packet.HasEvents() && packet.first_event + kClockMargin >= packet.sent;
  const Timestamp resumes = is_prompt ? TimeOf(packet.first_event, packet.sent) : release.sent_by;
  if (release.discontinuity == Arbiter::Discontinuity::kJoin) {
    // The packet before may have held the first part of the same event.
    const bool may_be_split = is_prompt && packet.number > 1;
    state.joined_at = resumes + Duration{may_be_split ? 1 : 0};
    if (packet.number == 1 && packet.IsPrompt())
      state.joined_at = std::min(resumes, TimeOf(packet.last_event, packet.sent));
    listener_.OnJoin(channel, *state.joined_at);
  } else if (release.discontinuity != Arbiter::Discontinuity::kNone) {
    // If time has gone back, what the channel proved since its last event was wrong.
    const Span span =
        resumes >= state.proven
            ? Span{state.proven, resumes}
            : Span{resumes + kClockMargin < state.proven ? std::min(state.time, resumes) : resumes,
                   state.proven};
    securities_.AddHole(channel, {span, release.lost});
  }
  if (release.discontinuity != Arbiter::Discontinuity::kNone) {
    state.applied = state.complete_after = packet.number - 1;
    state.complete_since = resumes;
    state.in_event = false;
    recovery_.CatchUp(channel);
  }
  // The channel's time has gone back, so what it proved was wrong. A book that is known shows that
  // by its next quote, but one that is unknown may change unseen.
  if (is_prompt && resumes + kClockMargin < state.proven) {
    state.proven = resumes;
    securities_.ForEachOn(channel, [&](Security& security) {
      if (security.reported_top) return;
      listener_.OnQuote(security.instrument_index, resumes, std::nullopt);
      if (CardDecoder* const card = securities_.Card())
        card->Withdraw(security.instrument_index, resumes);
    });
  }
  Apply(channel, packet, release.trusted_until);
}

[[gnu::flatten]] void Market::Apply(ChannelIndex channel, const Packet& packet,
                                    Timestamp trusted_until) noexcept {
  ChannelState& state = securities_[channel];
  BeginPacket(state, packet);
  CardDecoder* const card = securities_.Card();
  if (card != nullptr) card->BeginPayload(channel, packet);
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    Message::Dispatch(header,
                      [&](const Message& message) { ApplyMessage(state, message, packet.sent); });
  });
  if (card != nullptr) card->frames.EndPayload();
  const Timestamp by_sending = packet.sent - kClockMargin;
  if (!packet.HasOwnTime() && state.end_may_be_missed && by_sending > state.time) [[unlikely]] {
    EndEvent(state);
    if (card != nullptr) card->EndEvent(channel);
  }
  // A packet that was slow to be sent shows that the next may be as slow.
  const Timestamp proves =
      packet.HasOwnTime() ? TimeOf(packet.last_event, packet.sent) : by_sending;
  EndPacket(state, std::min(proves, trusted_until));
}

[[gnu::flatten]] void Market::Apply(ChannelState& state, RoutinePackets packets) noexcept {
  while (!packets.empty()) {
    RoutineStop stop{packets.data()};
    if (!state.in_event && !state.end_may_be_missed &&
        state.next_snapshot == ChannelState::kNoSnapshot &&
        reading_.clock == EventClock::kTransactTime && !reading_.implied_quotes) {
      const Timestamp due = listener_.NextProgressDue(state.channel);
      stop = ApplyRoutineBooks(securities_, state.channel, packets,
                               state.proven < due ? due : kMinTime);
    }
    // The listener hears of the last of those alone, before it hears of anything else.
    if (stop.packet != packets.data()) {
      const Packet& last = stop.packet[-1]->packet;
      BeginPacket(state, last);
      state.time = last.last_event;
      EndPacket(state, state.time);
      packets = packets.subspan(static_cast<std::size_t>(stop.packet - packets.data()));
      if (packets.empty()) return;
    }

    const Packet& packet = packets.front()->packet;
    if (stop.entry != nullptr) {
      FinishBook(state, stop);
    } else if (packets.front()->heading.routine == Routine::kTrades) {
      BeginPacket(state, packet);
      ApplyMessage(state, Message::AsTrades(packet.messages.data()), packet.sent);
      EndPacket(state, state.time);
    } else {
      Apply(state.channel, packet);
    }
    packets = packets.subspan(1);
  }
}

[[gnu::flatten]] void Market::FinishBook(ChannelState& state, const RoutineStop& stop) noexcept {
  const Packet& packet = (*stop.packet)->packet;
  BeginPacket(state, packet);
  state.time = packet.last_event;
  if (stop.changed != nullptr) securities_.MarkChanged(*stop.changed, state.channel);
  const Message message = Message::AsBook(packet.messages.data());
  Entries entries = message.FirstGroup().All();
  entries.first = stop.entry;
  ApplyBook(state, message, entries);
  EndEvent(state);
  EndPacket(state, state.time);
}

void Market::BeginPacket(ChannelState& state, const Packet& packet) noexcept {
  state.applied = packet.number;
  state.sent = packet.sent;
}

void Market::EndPacket(ChannelState& state, Timestamp proves) noexcept {
  if (proves > state.proven) state.proven = proves;
  if (state.applied >= state.next_snapshot) [[unlikely]] {
    recovery_.CatchUp(state.channel);
  }
  listener_.OnProgress(state.channel, state.proven);
}

void Market::ApplySnapshots(std::optional<ChannelIndex> channel, const Packet& packet) noexcept {
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Message message(header);
    if (message.Layout().kind == Kind::kSnapshot) recovery_.Offer(channel, message, packet);
  });
}

void Market::ApplyDefinitions(std::optional<ChannelIndex> channel, const Packet& packet) noexcept {
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Message message(header);
    if (message.Layout().IsDefinition())
      ApplyDefinition(channel, message, packet.sent, packet.number);
  });
}

void Market::ApplyDefinition(std::optional<ChannelIndex> channel, const Message& message,
                             Timestamp sent, std::uint32_t number) noexcept {
  if (const auto expiry = TryReadListedExpiry(message)) listener_.OnListedExpiry(*expiry);
  const auto instrument = TryReadDefinition(message);
  if (!instrument) return;
  // The other line's copy of the same packet must say the same.
  const Security* const before = securities_.FindWatched(instrument->id, std::nullopt);
  if (before != nullptr && before->definition_sent == sent && before->instrument != *instrument)
    return listener_.OnDisputed(before->instrument_index,
                                {.number = number, .span = {sent, sent}, .has_definition = true});

  securities_.Define(*instrument, Securities::Source::kFeed, channel);
  Security* const security = securities_.FindWatched(instrument->id, std::nullopt);
  if (security == nullptr || std::exchange(security->definition_sent, sent) != kMinTime) return;
  for (const StatusChange& change : statuses_) PassOn(change, *security);
}

void Market::ApplyMessage(ChannelState& state, const Message& message, Timestamp sent) noexcept {
  const wire::Template& layout = message.Layout();
  Reach(message.FirstByte());
  if (layout.time.Exists()) [[likely]] {
    Timestamp time = TimeOf(message.Time(), sent);
    if (message.Indicates(wire::kResent)) [[unlikely]] {
      time = std::max({time, state.time, state.proven});
    } else if (layout.IsStatistic()) {
      time = std::max(time, state.time);
    }
    if ((state.end_may_be_missed || state.in_event) && time != state.time) [[unlikely]] {
      LeaveEvent(state);
    }
    // The card does not know what heartbeats have proved.
    if (message.Indicates(wire::kResent) && time == state.proven && securities_.Card() != nullptr)
      securities_.Card()->Advance(state.channel, time);
    state.time = time;
    state.in_event = true;
  }

  Reach(message.LastByte());
  if (layout.kind == Kind::kBook) [[likely]] {
    ApplyBook(state, message, message.FirstGroup().All());
  } else if (layout.IsTrade()) {
    ApplyTrades(state, message);
  } else if (layout.kind == Kind::kOtherStatistics) {
    ForEachEntry(state, message, message.FirstGroup().All(),
                 [](Security& /*unused*/, const std::byte* /*unused*/) {});
  } else if (layout.kind == Kind::kDailyStatistics) {
    ApplyStatistics(state, message);
  } else if (layout.kind == Kind::kStatus) {
    ApplyStatus(state.channel, message);
  } else if (layout.kind == Kind::kReset) {
    securities_.Reset(state.channel);
    state.end_may_be_missed = true;  // a reset need not say that it ends its event
  } else if (layout.IsDefinition()) {
    ApplyDefinition(state.channel, message, sent, state.applied);
  } else if (layout.kind == Kind::kUnknown) {
    state.end_may_be_missed = true;
  }

  if (layout.indicator.Exists() && message.Indicates(wire::kEndOfEvent)) EndEvent(state);
}

template <typename Use>
void Market::ForEachEntry(ChannelState& state, const Message& message, Entries entries,
                          Use use) noexcept {
  const wire::Template& layout = message.Layout();
  for (const std::byte* entry = entries.first; entry != entries.end; entry += entries.length) {
    Reach(entry);
    const SecurityId id{layout.security_id.In(entry)};
    if (Security* security = securities_.Admit(state, id, layout.rpt_seq.In(entry), message))
        [[likely]] {
      use(*security, entry);
    }
  }
  Reach(message.LastByte());
}

void Market::Reach(const std::byte* step) noexcept {
  if (CardDecoder* const card = securities_.Card()) card->frames.Reach(step);
}

void Market::ApplyBook(ChannelState& state, const Message& message, Entries entries) noexcept {
  ForEachEntry(state, message, entries, [&](Security& security, const std::byte* entry) {
    if (security.book.Apply(ReadBookUpdate(message, entry), security.instrument.depth,
                            reading_.implied_quotes)) [[unlikely]] {
      securities_.MarkChanged(security, state.channel);
    }
    if (security.keeps_recent_updates) [[unlikely]] {
      securities_.RecentUpdatesOf(security).Add(ReadBookUpdate(message, entry));
    }
  });
}

void Market::ApplyTrades(ChannelState& state, const Message& message) noexcept {
  ForEachEntry(state, message, message.FirstGroup().All(),
               [&](const Security& security, const std::byte* entry) {
                 const ReportedTrade reported(message, entry, state.time);
                 const InstrumentIndex index = security.instrument_index;
                 if (message.Indicates(wire::kResent)) [[unlikely]] {
                   Trade stamped = reported.trade;
                   stamped.time = TimeOf(message.Time(), stamped.time);
                   listener_.OnResentTrade(index, stamped,
                                           reported.IsNew() ? reported.id : TradeId::kNone);
                 } else if (!reported.IsNew()) [[unlikely]] {
                   listener_.OnCorrection(index, reported.AsCorrection());
                 } else if (reported.Counts(reading_)) {
                   listener_.OnTrade(index, reported.trade, reported.id);
                 } else {
                   listener_.OnExcludedTrade(index, reported.trade, reported.id);
                 }
               });
}

void Market::ApplyStatistics(ChannelState& state, const Message& message) noexcept {
  ForEachEntry(state, message, message.FirstGroup().All(),
               [&](const Security& security, const std::byte* entry) {
                 if (const auto price = TryReadReferencePrice(message, entry, state.sent))
                   listener_.OnReferencePrice(security.instrument_index, *price);
               });
}

void Market::ApplyStatus(ChannelIndex channel, const Message& message) noexcept {
  namespace fields = wire::status;
  const auto status = TryReadTradingStatus(fields::kTradingStatus.In(message.Block()));
  if (!status) return;
  const StatusChange change{channel,
                            SecurityId{fields::kSecurityId.In(message.Block())},
                            Symbol(wire::View(fields::kGroup.In(message.Block()))),
                            Symbol(wire::View(fields::kAsset.In(message.Block()))),
                            securities_[channel].time,
                            *status};
  statuses_.EraseIf([&](const StatusChange& old) {
    return std::tie(old.channel, old.id, old.group, old.asset) ==
           std::tie(channel, change.id, change.group, change.asset);
  });
  if (statuses_.Full()) statuses_.EraseFirst(1);
  statuses_.Append(change);
  securities_.ForEachWatched([&](Security& security) { PassOn(change, security); });
}

void Market::PassOn(const StatusChange& change, Security& security) noexcept {
  const Instrument& instrument = security.instrument;
  const bool is_named = change.id == SecurityId::kNone
                            ? IsInGroup(instrument, change.group, change.asset)
                            : instrument.id == change.id;
  // An instrument that has sent nothing may not be tied to its channel yet.
  if (!is_named || security.channel.value_or(change.channel) != change.channel) return;
  security.is_status_known = true;
  listener_.OnTradingStatus(security.instrument_index, change.time, change.status);
}

// A book is inconsistent in the middle of a match event, so its best bid and ask are reported only
// here.
void Market::EndEvent(ChannelState& state) noexcept {
  state.end_may_be_missed = state.in_event = false;
  if (!state.changed.empty()) ReportTops(state);
}

// The time has changed, and the last event was not seen to end.
void Market::LeaveEvent(ChannelState& state) noexcept {
  if (state.end_may_be_missed) return EndEvent(state);
  if (!state.changed.empty()) state.last_unended = state.time;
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
