#include "host/market/mdp/arbiter.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {

Arbiter::Arbiter(ChannelIndex channel, const Shared& shared, std::pmr::memory_resource& memory)
    : counters_(shared.counters),
      used_(memory),
      channel_(channel),
      timeouts_(shared.timeouts),
      clock_(shared.clock),
      unused_(shared.unused),
      pool_(shared.pool),
      held_(2 * shared.pool.Capacity(), &memory) {}

// Newer than everything released, which no copy of a released packet can be.
bool Arbiter::IsFresh(const Packet& packet) const noexcept {
  if (packet.sent <= last_sent_) return false;
  return packet.HasOwnTime() ? packet.last_event > last_event_
                             : packet.sent > last_sent_ + kClockMargin;
}

bool Arbiter::IsRestarting() const noexcept {
  const std::size_t count = held_.size();
  return count - first_held_ >= 2 && held_[count - 2].key >= run_ + kRun &&
         held_[count - 1].key - held_[count - 2].key <= kPlausibleJump;
}

bool Arbiter::WasGivenUp(Key key) const noexcept {
  return std::any_of(given_up_.begin(), given_up_.end(),
                     [key](const Gap& gap) { return gap.first <= key && key < gap.end; });
}

bool Arbiter::TryCompare(const Packet& packet) noexcept {
  using enum UsedPacket::Copy;
  UsedPacket* const used = used_.Find(packet.number);
  const UsedPacket::Copy copy = used != nullptr ? used->Compare(packet, clock_) : kOtherPacket;
  if (copy == kOtherPacket) return false;
  if (copy == kSame) {
    CountDuplicate(*used, packet);
    return true;
  }
  ++counters_.differing;
  if (copy == kDisputed) unused_.OnDisputed(channel_, *used, &packet);
  return true;
}

const UsedPacket* Arbiter::FindOriginal(const Packet& packet) noexcept {
  constexpr std::uint32_t kMaxBack = 256;
  for (std::uint32_t back = 1; back <= kMaxBack && packet.last_event != kMinTime; ++back) {
    const UsedPacket* const used = used_.Find(static_cast<std::uint32_t>(next_) - back);
    if (used != nullptr && used->sent == packet.sent && used->HasMessagesOf(packet)) return used;
  }
  return nullptr;
}

// The original has its right number if the packet after it was sent after it.
bool Arbiter::IsMisnumberedCopy(const Packet& packet) noexcept {
  const UsedPacket* const original = FindOriginal(packet);
  const UsedPacket* const after = original != nullptr ? used_.Find(original->number + 1) : nullptr;
  return after != nullptr && after->sent > original->sent;
}

// If it was used before under a corrupt number, the packet that has that number was lost.
void Arbiter::CheckForRepeat(const Packet& packet) noexcept {
  const UsedPacket* const used = FindOriginal(packet);
  if (used == nullptr) return;
  UsedPacket lost = *used;
  const UsedPacket* const before = used_.Find(used->number - 1);
  lost.first_event =
      std::min(before != nullptr ? before->sent : used->sent, used->sent) - kClockMargin;
  unused_.OnDisputed(channel_, lost, nullptr);
}

void Arbiter::Drop(const Packet& packet, std::uint64_t& fate) noexcept {
  ++fate;
  if (packet.HasEvents()) unused_.OnDropped(channel_, packet);
}

void Arbiter::DistrustFailedChecksums() noexcept {
  for (UsedPacket& used : used_) {
    if (used.checksum != Checksum::kFailed) continue;
    used.checksum = Checksum::kAbsent;
    unused_.OnDisputed(channel_, used, nullptr);
  }
  held_.EraseFirst(std::exchange(first_held_, 0));
  held_.EraseIf([&](const Held& held) {
    if (held.packet.checksum != Checksum::kFailed) return false;
    pool_.Release(held.packet.messages);
    --waiting_;
    --counters_.waiting;
    ++counters_.malformed;
    return true;
  });
}

void Arbiter::Offer(const Packet& packet, Timestamp now) noexcept {
  const Key key = KeyOf(packet.number);
  if (key < next_ && TryCompare(packet)) return;
  if (key < next_ && !IsFresh(packet)) {
    std::uint64_t& fate = WasGivenUp(key) ? counters_.late : counters_.duplicates;
    // One too old to be compared is taken for a duplicate, as in a file that is given twice.
    if (next_ - key > UsedPackets::kCapacity && !WasGivenUp(key)) {
      ++fate;
    } else {
      Drop(packet, fate);
    }
  } else if (packet.sent < run_began_ && key != next_) {
    Drop(packet, counters_.duplicates);  // the slower line has not reached the restart yet
  } else if (key < next_ || (IsRestarting() && packet.sent > held_.back().packet.sent)) {
    Hold(key + kRun, packet, now);
  } else {
    Hold(key, packet, now);
  }
}

void Arbiter::Hold(Key key, const Packet& packet, Timestamp now) noexcept {
  if (held_.Full() || !IsWaiting()) {
    held_.EraseFirst(first_held_);
    first_held_ = 0;
  }
  // Copies that differ are both kept, until it is clear which one is right.
  const auto order = [](const Held& held) {
    const Packet& copy = held.packet;
    return std::tuple(held.key, copy.checksum != Checksum::kPassed, copy.sent,
                      -copy.first_event.time_since_epoch(), copy.fingerprint);
  };
  Held held{key, packet, now, ++offered_};
  const Held* const place =
      std::partition_point(held_.begin() + first_held_, held_.end(),
                           [&](const Held& other) { return order(other) < order(held); });
  if (place != held_.end() && order(*place) == order(held)) {
    ++counters_.duplicates;
    return;
  }
  const auto copy = pool_.TryCopy(packet.messages);
  if (!copy) return Drop(packet, counters_.overflow);
  held.packet.messages = *copy;
  held_.Insert(place, held);
  ++waiting_;
  ++counters_.waiting;
  // A few wrong heartbeats must not give up a gap either.
  if (packet.IsPrompt()) heartbeats_held_ = 0;
  if (packet.content == Content::kNeutral && heartbeats_held_ <= kConfirmingHeartbeats)
    ++heartbeats_held_;
  if (packet.IsPrompt() || heartbeats_held_ > kConfirmingHeartbeats || next_ == kNotJoined)
    newest_sent_ = {newest_sent_[1], packet.sent};
}

bool Arbiter::HasWaitedEnough(const Held& held, Timestamp now, Backlog backlog) const noexcept {
  if (now != kNoClock && now - held.arrived < timeouts_.for_line) return false;
  if (backlog == Backlog::kEmpty) return true;
  // The missing copy may still be queued, so the packets' own times must also show the timeout. Two
  // must agree, so that one corrupt time stamp cannot give up a gap.
  const Timestamp clock =
      next_ == kNotJoined ? newest_sent_[1] : std::min(newest_sent_[0], newest_sent_[1]);
  return clock - std::max(LikelySent(held), last_sent_) >= timeouts_.for_line;
}

// A request costs a connection, so it also covers each later gap whose end two packets confirm.
Arbiter::Key Arbiter::EndOfNearGaps(const Held& held) const noexcept {
  Key end = held.key;
  for (const Held* later = &held + 1; later + 1 < held_.end() && !IsFar(*later); ++later) {
    if (later->key > later[-1].key + 1 && later[1].key == later->key + 1) end = later->key;
  }
  return end;
}

bool Arbiter::AwaitsReplay(const Held& held, Timestamp now) noexcept {
  const bool is_loss = next_ != kNotJoined && held.key < run_ + kRun;
  if (!is_loss || timeouts_.for_replay == Duration{} || next_ == not_replayed_ ||
      now - held.arrived >= timeouts_.for_line + timeouts_.for_replay) {
    return false;
  }
  if (!asked_until_) {
    asked_from_ = next_;
    asked_until_ = EndOfNearGaps(held);
    request_ = {static_cast<std::uint32_t>(next_), static_cast<std::uint32_t>(*asked_until_ - 1)};
  }
  return true;
}

bool Arbiter::TryPassReplayed(Packet& packet) noexcept {
  // If events are timed by SendingTime, an estimate of it would not be exact.
  const bool may_restamp = clock_ == EventClock::kTransactTime;
  const Key key = KeyOf(packet.number);
  if (key < next_ || !IsWaiting()) {
    ++(WasGivenUp(key) ? counters_.late : counters_.duplicates);
    return false;
  }
  // Numbers restart each week, so only its times show that it is the packet requested.
  const Held& beyond = held_[first_held_];
  const Timestamp beyond_sent = LikelySent(beyond);
  const auto is_in_gap = [&](Timestamp time) {
    return time + kClockMargin >= last_event_ && time <= beyond_sent + kClockMargin;
  };
  const bool is_as_sent = packet.sent + kClockMargin >= last_sent_ && is_in_gap(packet.sent);
  const bool has_recent_statistic = packet.last_event + std::chrono::days{1} >= last_event_ &&
                                    packet.last_event <= beyond_sent + kClockMargin;
  const bool fits = packet.HasEvents()
                        ? is_in_gap(packet.first_event) && is_in_gap(packet.last_event)
                    : packet.last_event != kMinTime ? has_recent_statistic || is_as_sent
                                                    : is_as_sent || beyond.arrived != kNoClock;
  if (key != next_ || !fits || !(is_as_sent || may_restamp)) {
    ++counters_.stray;
    return false;
  }
  // A heartbeat beyond the gap vouches for no more time than has passed here.
  const Timestamp vouched = beyond.packet.HasOwnTime()
                                ? beyond_sent
                                : std::min(beyond_sent, last_sent_ + Elapsed(beyond.arrived));
  if (!is_as_sent || (may_restamp && packet.sent > (packet.HasOwnTime() ? beyond_sent : vouched)))
    packet.sent = std::max(last_sent_, packet.last_event);
  // Backdate its arrival, so that the packets after it do not seem to jump ahead.
  const Duration earlier = beyond.arrived == kNoClock ? Duration{} : vouched - packet.sent;
  packet.checksum = Checksum::kPassed;  // TCP has checked it
  Advance(packet, packet.sent, beyond.arrived - std::max(earlier, Duration{}));
  used_.Find(packet.number)->may_be_restamped = true;
  last_released_ordinal_ = ++offered_;
  ++counters_.recovered;
  return true;
}

void Arbiter::EndReplay(Rest rest) noexcept {
  const bool is_unfilled = next_ < std::exchange(asked_until_, std::nullopt);
  if (is_unfilled && (rest == Rest::kGiveUp || next_ == asked_from_)) not_replayed_ = next_;
}

bool Arbiter::IsGapOver(const Held& beyond, Timestamp now, Backlog backlog) noexcept {
  return HasWaitedEnough(beyond, now, backlog) && !AwaitsReplay(beyond, now);
}

bool Arbiter::IsDue(const Held& held, Confirmation confirmation, Timestamp now,
                    Backlog backlog) noexcept {
  if (NeedsConfirmation(held) && !IsConfirmed(held, confirmation, now)) return false;
  return held.key == next_ || IsGapOver(held, now, backlog);
}

std::optional<Arbiter::Release> Arbiter::TryRelease(Timestamp now, Backlog backlog) noexcept {
  for (; IsWaiting(); DropFirst()) {
    const Held& first = held_[first_held_];
    if (first.key < next_) {
      if (first.key < run_ || !TryCompare(first.packet)) Drop(first.packet, counters_.duplicates);
      continue;
    }
    const Confirmation confirmation = CheckAgainstLaterPackets(first);
    if (HasOnlyWrongSendingTime(first, confirmation)) {
      // To drop it would leave a needless hole. But it cannot tell when a hole before it ends.
      if (first.key == next_) return ReleaseFirst(kMinTime);
      if (backlog != Backlog::kEndOfInput && !pool_.IsLow() && !IsGapOver(first, now, backlog))
        break;
      Drop(first.packet, counters_.stray);
    } else if (IsStray(first, confirmation) ||
               (first.packet.sent <= latest_sent_ && IsMisnumberedCopy(first.packet))) {
      Drop(first.packet, counters_.stray);
    } else if (pool_.IsLow() && confirmation != Confirmation::kConfirms &&
               IsAhead(first.packet, first.arrived)) {
      // There is no room to await confirmation, and its time could close a window.
      Drop(first.packet, counters_.overflow);
    } else if (backlog == Backlog::kEndOfInput || pool_.IsLow() ||
               IsDue(first, confirmation, now, backlog)) {
      return ReleaseFirst(TrustedUntil(first, confirmation));
    } else {
      break;
    }
  }
  return std::nullopt;
}

Arbiter::Release Arbiter::ReleaseFirst(Timestamp trusted_until) noexcept {
  const Held held = held_[first_held_];
  Release release{.packet = held.packet,
                  .trusted_until = trusted_until,
                  .sent_by = LatestSent(held_[first_held_])};
  // A SendingTime that is not believed is replaced, so that later packets are not judged by it.
  if (trusted_until == kMinTime && !held.packet.HasOwnTime() && held.key == next_)
    release.packet.sent = last_sent_;
  if (held.key != next_) {
    const Key run = held.key & ~(kRun - 1);
    if (next_ == kNotJoined) {
      release.discontinuity = Discontinuity::kJoin;
    } else if (run != run_) {
      release.discontinuity = Discontinuity::kRestart;
      run_began_ = last_sent_ + Duration{1};
    } else {
      release.discontinuity = Discontinuity::kLoss;
      release.lost = held.key - next_;
      counters_.lost += release.lost;
    }
    given_up_[gaps_given_up_++ % given_up_.size()] = {next_, held.key};
    if (release.discontinuity != Discontinuity::kLoss) used_.Restart(held.packet.number);
    run_ = run;
    next_ = held.key;
  }
  Advance(held.packet, std::min(release.packet.sent, LikelySent(held_[first_held_])),
          release.packet.sent == held.packet.sent ? held.arrived : last_arrived_);
  last_released_ordinal_ = std::max(last_released_ordinal_, held.ordinal);
  DropFirst();
  return release;
}

void Arbiter::DropFirst() noexcept {
  pool_.Release(held_[first_held_++].packet.messages);
  --waiting_;
  --counters_.waiting;
}

}  // namespace fxfix
