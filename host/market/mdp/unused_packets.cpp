#include "host/market/mdp/unused_packets.hpp"

#include <algorithm>

#include "host/market/mdp/reference_price.hpp"
#include "host/market/mdp/reported_trade.hpp"

namespace fxfix {

template <typename Visit>
void UnusedPackets::ForEachWatchedEntry(ChannelIndex channel, const Message& message,
                                        Visit visit) noexcept {
  if (!message.Layout().HasEntries()) return;
  const Group entries = message.FirstGroup();
  for (std::size_t i = 0; i < entries.Count(); ++i) {
    const SecurityId id{message.Layout().security_id.In(entries[i])};
    if (Security* const security = securities_.FindWatched(id, channel))
      visit(*security, entries[i]);
  }
}

void UnusedPackets::Drop(ChannelIndex channel, const Packet& packet) noexcept {
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Message message(header);
    if (!message.Layout().HasEntries() || message.Indicates(wire::kResent)) return;
    if (message.Layout().kind == wire::Kind::kBook) return DropQuotes(channel, message, packet);
    if (!message.Layout().IsTrade()) return;
    const Timestamp time =
        reading_.clock == EventClock::kTransactTime ? message.Time() : packet.sent;
    ForEachWatchedEntry(channel, message, [&](const Security& security, const std::byte* entry) {
      const ReportedTrade reported(message, entry, time);
      if (!reported.IsNew()) {
        listener_.OnDroppedCorrection(security.instrument_index, reported.AsCorrection());
      } else if (reported.Counts(reading_)) {
        listener_.OnDroppedTrade(security.instrument_index, reported.trade, reported.id);
      }
    });
  });
}

// An update that is still to come, or that lies in a hole, is accounted for. So is one whose two
// times disagree, which leaves a gap.
void UnusedPackets::DropQuotes(ChannelIndex channel, const Message& message,
                               const Packet& packet) noexcept {
  const ChannelState& state = securities_[channel];
  const Timestamp time = message.Time();
  if (!packet.IsPrompt() || time >= state.proven || time <= state.complete_since) return;
  ForEachWatchedEntry(channel, message, [&](Security& security, const std::byte* entry) {
    if (message.Layout().rpt_seq.In(entry) > security.rpt_seq &&
        time >=
            std::max(security.last_entry_time, state.empty_from.value_or(kMinTime) + Duration{1}))
      Report(security, {.number = packet.number, .span = {time, time}, .has_quotes = true});
  });
}

void UnusedPackets::DisputeLoop(ChannelIndex channel, Content content,
                                ChecksumTrust::Failure first) noexcept {
  const DisputedPacket disputed{.number = first.number,
                                .span = {first.sent - kClockMargin, securities_[channel].Now()},
                                .has_quotes = content == Content::kSnapshot,
                                .has_definition = content == Content::kDefinitionLoop};
  securities_.ForEachOn(channel, [&](Security& security) { Report(security, disputed); });
}

// Either copy's times may be the right ones.
Span UnusedPackets::SpanOf(const UsedPacket& used, const Packet* copy) const noexcept {
  const auto span_of = [&](const auto& packet) {
    if (reading_.clock == EventClock::kSendingTime) return Span{packet.sent, packet.sent};
    const bool has_events = packet.first_event != kMaxTime;
    return has_events ? Span{packet.first_event, packet.last_event}
                      : Span{packet.sent - kClockMargin, packet.sent};
  };
  const Span own = span_of(used);
  const Span other = copy != nullptr ? span_of(*copy) : Span{used.sent - kClockMargin, used.sent};
  return {std::min(own.from, other.from), std::max(own.to, other.to)};
}

void UnusedPackets::Dispute(ChannelIndex channel, const UsedPacket& used,
                            const Packet* copy) noexcept {
  const ChannelState& state = securities_[channel];
  DisputedPacket disputed{used.number, SpanOf(used, copy)};
  // The packet that was used may have lost the mark that ends its event.
  securities_.DoubtEvent(channel);
  const bool was_unended = state.last_unended + kClockMargin >= disputed.span.from;
  // Or it may have moved the channel's time, which resent messages and snapshots take.
  if (copy == nullptr || was_unended || used.last_event > copy->last_event) {
    const DisputedPacket of_all{.number = used.number,
                                .span = {disputed.span.from - kClockMargin, disputed.span.to},
                                .has_trades = copy == nullptr,
                                .has_quotes = true,
                                .has_definition = copy == nullptr && used.has_definitions};
    securities_.ForEachOn(channel, [&](Security& security) { Report(security, of_all); });
  }
  if (copy == nullptr) return;
  // A corrupt template can make a trade out of another message.
  disputed.has_trades = used.trade_messages != copy->trade_messages;
  ForEachMessage(copy->messages, [&](const std::byte* header) {
    DisputeMessage(channel, Message(header), disputed, copy->sent);
  });
}

void UnusedPackets::DisputeMessage(ChannelIndex channel, const Message& message,
                                   DisputedPacket disputed, Timestamp sent) noexcept {
  const wire::Kind kind = message.Layout().kind;
  disputed.has_trades |= message.Layout().IsTrade();
  disputed.has_quotes = kind == wire::Kind::kBook;
  // The time of a resent message is passed on to those after it.
  if (kind == wire::Kind::kReset ||
      (message.Layout().time.Exists() && message.Indicates(wire::kResent))) {
    const DisputedPacket of_all{.number = disputed.number,
                                .span = {disputed.span.from, disputed.span.to + kClockMargin},
                                .has_quotes = true};
    securities_.ForEachOn(channel, [&](Security& security) { Report(security, of_all); });
  }
  if (kind == wire::Kind::kFuture) {
    const SecurityId id{wire::definition::kSecurityId.In(message.Block())};
    if (Security* const security = securities_.FindWatched(id, channel))
      Report(*security, {.number = disputed.number, .span = disputed.span, .has_definition = true});
  }
  ForEachWatchedEntry(channel, message, [&](Security& security, const std::byte* entry) {
    Report(security, disputed);
    auto price = kind == wire::Kind::kDailyStatistics ? TryReadReferencePrice(message, entry, sent)
                                                      : std::nullopt;
    if (!price) return;
    price->is_withdrawn = true;
    listener_.OnReferencePrice(security.instrument_index, *price);
  });
}

void UnusedPackets::Report(Security& security, const DisputedPacket& disputed) noexcept {
  if (disputed.has_quotes) securities_.ForgetBook(security);
  if (disputed.has_quotes || disputed.has_trades || disputed.has_definition)
    listener_.OnDisputed(security.instrument_index, disputed);
}

}  // namespace fxfix
