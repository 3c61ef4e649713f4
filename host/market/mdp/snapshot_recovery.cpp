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

// The newest is kept: one with a wild number, or from before a restart, must not stay for ever.
void SnapshotRecovery::Keep(const Security& security, const Snapshot& snapshot) noexcept {
  early_.EraseIf([&](const Early& early) { return early.index == security.index; });
  early_.Append(Early{security.index, security.instrument.id, snapshot});
  ChannelState& state = securities_[*security.channel];
  state.next_snapshot = std::min(state.next_snapshot, snapshot.last_packet);
}

void SnapshotRecovery::CatchUp(ChannelIndex channel) noexcept {
  ChannelState& state = securities_[channel];
  state.next_snapshot = ChannelState::kNoSnapshot;
  early_.EraseIf([&](const Early& early) {
    Security& security = securities_[early.index];
    if (security.channel != channel) return false;
    if (early.snapshot.last_packet > state.applied) {
      state.next_snapshot = std::min(state.next_snapshot, early.snapshot.last_packet);
      return false;
    }
    if (security.instrument.id == early.id) Use(security, early.snapshot);
    return true;
  });
}

void SnapshotRecovery::Use(Security& security, const Snapshot& snapshot) noexcept {
  const ChannelState& state = securities_[*security.channel];
  // It must leave off where nothing has been missed since, and be of this week's numbers.
  if (snapshot.last_packet < std::max(state.whole_after, security.whole_after) ||
      snapshot.sent + kClockMargin < state.whole_since) {
    return;
  }
  if (security.heard_in > snapshot.last_packet) {
    UseOutdated(security, snapshot);
  } else {
    UseCurrent(security, snapshot);
  }
}

// The instrument has sent nothing since the snapshot was taken.
void SnapshotRecovery::UseCurrent(Security& security, const Snapshot& snapshot) noexcept {
  const bool is_counted = security.rpt_seq != 0;
  const bool is_level = snapshot.rpt_seq == security.rpt_seq;
  if (const auto hole_from = security.doubt_from) {
    // The time is asked too, because after a reset in the hole the counts could match by chance.
    const bool untouched = is_counted ? is_level && snapshot.last_event <= *hole_from
                                      : snapshot.last_event < *hole_from;
    securities_.SettleHoles(security, !untouched);
  } else if (is_counted && !is_level) {
    return;  // its two numbers disagree with the live feed, as in the middle of an event
  }

  if (security.book.Contradicts(snapshot.book)) securities_.Disbelieve(security);
  security.rpt_seq = snapshot.rpt_seq;
  Adopt(security, snapshot.book);
  for (ReferencePrice price : snapshot.prices) {
    price.time = securities_[*security.channel].Now();
    listener_.OnReferencePrice(security.index, price);
  }
}

void SnapshotRecovery::UseOutdated(Security& security, const Snapshot& snapshot) noexcept {
  const std::size_t depth = security.instrument.depth;
  if (security.book.IsKnown(depth) || snapshot.rpt_seq > security.rpt_seq) return;
  if (!security.is_journalled) {
    securities_.StartJournal(security, security.rpt_seq);  // for the next time round
    return;
  }
  Book book = snapshot.book;
  const auto apply = [&](const BookUpdate& update) { book.Apply(update, depth, with_implieds_); };
  if (securities_.JournalOf(security).TryReplayAfter(snapshot.rpt_seq, apply))
    Adopt(security, book);
}

void SnapshotRecovery::Adopt(Security& security, const Book& book) noexcept {
  const ChannelState& state = securities_[*security.channel];
  const bool was_known = security.told_top.has_value();
  security.book = book;
  security.is_journalled = false;
  // Only the end of an event may tell a top, and a change that waits for it keeps its own time.
  if (state.in_event || (security.changed && was_known)) {
    securities_.MarkChanged(security, *security.channel);
  } else {
    securities_.TellTop(security, state.Now(), with_implieds_);
  }
}

}  // namespace fxfix
