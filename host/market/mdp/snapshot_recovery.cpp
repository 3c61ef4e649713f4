#include "host/market/mdp/snapshot_recovery.hpp"

#include <algorithm>

#include "host/market/mdp/packet.hpp"

namespace fxfix {

void SnapshotRecovery::Offer(std::optional<ChannelIndex> channel, const Message& message,
                             Timestamp sent) noexcept {
  const SecurityId id{wire::snapshot::kSecurityId.In(message.Block())};
  Security* const security = securities_.FindWatched(id, channel);
  if (security == nullptr) return;
  const Snapshot snapshot = ReadSnapshot(message, sent, security->instrument.depth);
  const ChannelState& state = securities_[*security->channel];
  if (state.joined_at && snapshot.last_packet <= state.applied) {
    Use(*security, snapshot);
  } else {
    Keep(*security, snapshot);
  }
}

// The newest is kept: one with a corrupt number, or from before a restart, must not stay for ever.
void SnapshotRecovery::Keep(const Security& security, const Snapshot& snapshot) noexcept {
  pending_.EraseIf([&](const Pending& pending) {
    return pending.instrument_index == security.instrument_index;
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
    if (security.instrument.id == pending.id) Use(security, pending.snapshot);
    return true;
  });
}

void SnapshotRecovery::Use(Security& security, const Snapshot& snapshot) noexcept {
  const ChannelState& state = securities_[*security.channel];
  // Nothing may have been missed since it was taken, and its numbers must be this week's.
  if (snapshot.last_packet < std::max(state.complete_after, security.complete_after) ||
      snapshot.sent + kClockMargin < state.complete_since) {
    return;
  }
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
  } else if (has_rpt_seq && !is_in_step) {
    return;  // its packet number and RptSeq disagree with the live feed, as in mid-event
  }

  if (security.book.Contradicts(snapshot.book)) securities_.InvalidateTop(security);
  security.rpt_seq = snapshot.rpt_seq;
  Adopt(security, snapshot.book);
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
    Adopt(security, book);
}

void SnapshotRecovery::Adopt(Security& security, const Book& book) noexcept {
  const ChannelState& state = securities_[*security.channel];
  const bool was_known = security.reported_top.has_value();
  security.book = book;
  security.keeps_recent_updates = false;
  // The best bid and ask are reported only at the end of a match event, and a change that is
  // waiting for that keeps its own time.
  if (state.in_event || (security.changed && was_known)) {
    securities_.MarkChanged(security, *security.channel);
  } else {
    securities_.ReportTop(security, state.Now(), with_implieds_);
  }
}

}  // namespace fxfix
