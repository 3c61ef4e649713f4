#include "host/market/mdp/snapshot_recovery.hpp"

#include <algorithm>

#include "host/market/offload/card_decoder.hpp"

namespace fxfix {

void SnapshotRecovery::Offer(std::optional<ChannelIndex> channel, const Message& message,
                             const Packet& packet) noexcept {
  const SecurityId id{wire::snapshot::kSecurityId.In(message.Block())};
  Security* const security = securities_.FindWatched(id, channel);
  if (security == nullptr || DiffersFromLast(*security, message, packet)) return;
  const Snapshot snapshot = ReadSnapshot(message, packet.sent, security->instrument.depth);
  const ChannelState& state = securities_[*security->channel];
  if (state.joined_at && snapshot.last_packet <= state.applied) {
    Use(*security, snapshot);
  } else {
    Keep(*security, snapshot);
  }
}

// If so, neither copy is believed, and whatever the first has changed is undone.
bool SnapshotRecovery::DiffersFromLast(Security& security, const Message& message,
                                       const Packet& packet) noexcept {
  LastSnapshot& last = security.last_snapshot;
  const std::uint64_t fingerprint =
      SumBytes({message.Block(), message.Size() - wire::message::kHeaderSize}).fingerprint;
  if (last.sent != packet.sent) last = {packet.sent, fingerprint};
  if (last.fingerprint == fingerprint) return false;

  pending_.EraseIf([&](const Pending& pending) {
    return pending.instrument_index == security.instrument_index &&
           pending.snapshot.sent == last.sent;
  });
  const Timestamp now = securities_[*security.channel].Now();
  for (ReferencePrice price :
       ReadSnapshot(message, packet.sent, security.instrument.depth).prices) {
    const auto is_same = [&](const ReferencePrice& given) {
      return given.kind == price.kind && given.price == price.price && given.date == price.date;
    };
    if (last.prices.empty() || std::any_of(last.prices.begin(), last.prices.end(), is_same))
      continue;
    price.time = price.sent = now;
    price.is_withdrawn = true;
    listener_.OnReferencePrice(security.instrument_index, price);
  }
  if (last.cleared_hole_from) securities_.MarkMissed(security, {*last.cleared_hole_from, now});
  if (last.adopted_at) {
    securities_.ForgetBook(security);
    listener_.OnDisputed(
        security.instrument_index,
        {.number = packet.number, .span = {*last.adopted_at, now}, .has_quotes = true});
  }
  return true;
}

// While the channel waits for a gap, the earliest snapshot that proves usable matters most. But one
// with a corrupt number, or from before a restart, must not stay for ever.
void SnapshotRecovery::Keep(const Security& security, const Snapshot& snapshot) noexcept {
  constexpr std::ptrdiff_t kMaxForOne = 16;
  const auto is_own = [&](const Pending& pending) {
    return pending.instrument_index == security.instrument_index;
  };
  // Half of the room is reserved, so that every instrument can keep one.
  std::ptrdiff_t excess = std::count_if(pending_.begin(), pending_.end(), is_own) + 1 -
                          (pending_.size() < kMaxInstruments ? kMaxForOne : 1);
  pending_.EraseIf([&](const Pending& pending) {
    return is_own(pending) &&
           (excess-- > 0 || pending.snapshot.last_packet >= snapshot.last_packet);
  });
  pending_.Append(Pending{security.instrument_index, security.instrument.id, snapshot});
  ChannelState& state = securities_[*security.channel];
  state.next_snapshot = std::min(state.next_snapshot, snapshot.last_packet);
}

void SnapshotRecovery::CatchUp(ChannelIndex channel) noexcept {
  ChannelState& state = securities_[channel];
  state.next_snapshot = ChannelState::kNoSnapshot;
  pending_.EraseIf([&](const Pending& pending) {
    Security& security = securities_[pending.instrument_index];
    if (security.channel != channel) return false;
    if (pending.snapshot.last_packet > state.applied) {
      state.next_snapshot = std::min(state.next_snapshot, pending.snapshot.last_packet);
      return false;
    }
    const bool is_older_than_its_packet = pending.snapshot.sent + kClockMargin < state.time;
    if (security.instrument.id == pending.id && !is_older_than_its_packet)
      Use(security, pending.snapshot);
    return true;
  });
}

void SnapshotRecovery::Use(Security& security, const Snapshot& snapshot) noexcept {
  const ChannelState& state = securities_[*security.channel];
  // Nothing may have been missed since it was taken, and its numbers must be this week's.
  if (snapshot.last_packet < std::max(state.complete_after, security.complete_after) ||
      snapshot.sent + kClockMargin < state.complete_since) {
    // One that was taken during a hole can still show that the hole touched the instrument.
    security.changed_in_hole |=
        snapshot.last_event > security.unsettled_hole_from.value_or(kMaxTime) &&
        snapshot.last_packet > security.last_entry_packet && snapshot.rpt_seq != security.rpt_seq;
    return;
  }
  if (snapshot.status && !std::exchange(security.is_status_known, true))
    listener_.OnTradingStatus(security.instrument_index, state.Now(), *snapshot.status);
  if (security.last_entry_packet > snapshot.last_packet) {
    UseOutdated(security, snapshot);
  } else {
    UseCurrent(security, snapshot);
  }
}

// The instrument has sent nothing since the snapshot was taken.
void SnapshotRecovery::UseCurrent(Security& security, const Snapshot& snapshot) noexcept {
  const bool has_rpt_seq = security.rpt_seq != 0;
  const bool is_in_step = snapshot.rpt_seq == security.rpt_seq;
  if (const auto hole_from = security.unsettled_hole_from) {
    // The time is checked too, because after a reset in the hole the RptSeqs could match by chance.
    const bool untouched = has_rpt_seq ? is_in_step && snapshot.last_event <= *hole_from
                                       : snapshot.last_event < *hole_from;
    securities_.SettleHoles(security, !untouched);
    if (untouched && security.last_snapshot.sent == snapshot.sent)
      security.last_snapshot.cleared_hole_from = hole_from;
  } else if (has_rpt_seq && !is_in_step) {
    return;  // its packet number and RptSeq disagree with the live feed, as in mid-event
  }

  if (security.book.Contradicts(snapshot.book)) securities_.InvalidateTop(security);
  security.rpt_seq = snapshot.rpt_seq;
  Adopt(security, snapshot.book, snapshot);
  if (security.last_snapshot.sent == snapshot.sent) security.last_snapshot.prices = snapshot.prices;
  for (ReferencePrice price : snapshot.prices) {
    price.time = price.sent = securities_[*security.channel].Now();
    listener_.OnReferencePrice(security.instrument_index, price);
  }
}

void SnapshotRecovery::UseOutdated(Security& security, const Snapshot& snapshot) noexcept {
  const std::size_t depth = security.instrument.depth;
  if (security.book.IsKnown(depth) || snapshot.rpt_seq > security.rpt_seq) return;
  if (!security.keeps_recent_updates) {
    securities_.StartRecentUpdates(security, security.rpt_seq);  // for the next snapshot
    return;
  }
  Book book = snapshot.book;
  const auto apply = [&](const BookUpdate& update) { book.Apply(update, depth, with_implieds_); };
  if (securities_.RecentUpdatesOf(security).TryReplayAfter(snapshot.rpt_seq, apply))
    Adopt(security, book, snapshot);
}

void SnapshotRecovery::Adopt(Security& security, const Book& book,
                             const Snapshot& snapshot) noexcept {
  const ChannelState& state = securities_[*security.channel];
  const bool was_known = security.reported_top.has_value();
  LastSnapshot& last = security.last_snapshot;
  if (last.sent == snapshot.sent && !last.adopted_at &&
      (security.book.real != book.real ||
       (with_implieds_ && security.book.implied != book.implied)))
    last.adopted_at = state.time;
  CardDecoder* const card = securities_.Card();
  if (card != nullptr) card->Replace(security.instrument_index, security.book, book);
  security.book = book;
  security.keeps_recent_updates = false;
  // The best bid and ask are reported only at the end of a match event, and a change that is
  // waiting for that keeps its own time.
  if (state.in_event || (security.changed && was_known)) {
    securities_.MarkChanged(security, *security.channel);
  } else {
    securities_.ReportTop(security, state.Now(), with_implieds_);
    if (card != nullptr) card->Report(security.instrument_index, state.Now());
  }
}

}  // namespace fxfix
