#include "host/market/mdp/arbiter.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

// A longer jump in the numbers is accepted only when a second packet confirms it.
constexpr std::uint64_t kPlausibleJump = 2'000;
// Ten of the feed's heartbeats.
constexpr Duration kPlausibleSilence = std::chrono::minutes{5};

}  // namespace

Arbiter::Arbiter(Timeouts timeouts, PacketPool& pool, FeedCounters& counters,
                 std::pmr::memory_resource& memory)
    : counters_(counters), timeouts_(timeouts), pool_(pool), held_(2 * pool.Capacity(), &memory) {}

// Newer than everything released, which no copy of a released packet can be.
bool Arbiter::IsFresh(const Packet& packet) const noexcept {
  if (packet.sent <= last_sent_) return false;
  return packet.HasEvents() ? packet.last_event > last_event_
                            : packet.sent > last_sent_ + kClockMargin;
}

bool Arbiter::IsRestarting() const noexcept {
  const std::size_t count = held_.size();
  return count - first_held_ >= 2 && held_[count - 2].key >= run_ + kRun;
}

bool Arbiter::WasGivenUp(Key key) const noexcept {
  return std::any_of(given_up_.begin(), given_up_.end(),
                     [key](const Gap& gap) { return gap.first <= key && key < gap.end; });
}

void Arbiter::Offer(const Packet& packet, Timestamp now) noexcept {
  const Key key = KeyOf(packet.number);
  if (key < next_ && !IsFresh(packet)) [[likely]] {
    ++(gaps_given_up_ != 0 && WasGivenUp(key) ? counters_.late : counters_.duplicates);
  } else if (packet.sent < run_began_ && key != next_) {
    ++counters_.duplicates;  // the slower line has not reached the restart yet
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
  // Copies that disagree on their times are both kept, until it is clear which one is right.
  const auto order = [](const Held& held) {
    return std::tuple(held.key, held.packet.sent, -held.packet.first_event.time_since_epoch());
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
  if (!copy) {
    ++counters_.overflow;
    return;
  }
  held.packet.messages = *copy;
  held_.Insert(place, held);
  ++counters_.waiting;
  newest_sent_ = {newest_sent_[1], packet.sent};
}

// Numbers and times rise together, so where they do not, one of the two packets is corrupt.
Arbiter::Confirmation Arbiter::CheckAgainstLaterPackets(const Held& held) const noexcept {
  bool saw_one_behind = false;
  for (const Held* later = &held + 1; later != held_.end(); ++later) {
    if (later->key == held.key) continue;
    if (IsBehind(later->packet)) {
      // One such packet is itself corrupt. Two show that the time before them was wrong.
      if (IsBehind(held.packet) || std::exchange(saw_one_behind, true))
        return Confirmation::kConfirms;
      continue;
    }
    if (IsBehind(held.packet)) return Confirmation::kContradicts;
    if (later->packet.sent + kClockMargin >= held.packet.sent) return Confirmation::kConfirms;
    // If the later packet arrived first, its own number is the suspect instead.
    if (later->ordinal > held.ordinal || next_ == kNotJoined) return Confirmation::kContradicts;
  }
  return Confirmation::kNone;
}

bool Arbiter::IsFar(const Held& held) const noexcept {
  return next_ == kNotJoined || held.key - next_ > kPlausibleJump;
}

bool Arbiter::IsStray(const Held& held, Confirmation confirmation) const noexcept {
  const bool has_same_number = &held + 1 != held_.end() && (&held + 1)->key == held.key;
  if (confirmation == Confirmation::kContradicts || (has_same_number && IsBehind(held.packet)))
    return true;
  const bool overtaken = held.ordinal < last_released_ordinal_;
  return overtaken &&
         (held.packet.sent < last_sent_ || (IsFar(held) && confirmation == Confirmation::kNone));
}

// It lies beyond a gap but is no newer than what was released, like a duplicate with a corrupt
// number.
bool Arbiter::IsStale(const Held& held) const noexcept {
  const Packet& packet = held.packet;
  return held.key != next_ &&
         (packet.sent <= last_sent_ || packet.first_event < last_event_ ||
          (packet.last_event == last_event_ && last_released_ordinal_ > held.ordinal));
}

bool Arbiter::NeedsConfirmation(const Held& held) const noexcept {
  return IsFar(held) || IsStale(held) || IsAhead(held.packet, held.arrived) ||
         IsBehind(held.packet);
}

bool Arbiter::HasWaitedEnough(const Held& held, Timestamp now, Backlog backlog) const noexcept {
  if (now != kNoClock && now - held.arrived < timeouts_.for_line) return false;
  if (backlog == Backlog::kEmpty) return true;
  // The missing copy may still be queued, so the packets' own times must also show the timeout. Two
  // must agree, so that one corrupt time stamp cannot give up a gap.
  const Timestamp clock =
      next_ == kNotJoined ? newest_sent_[1] : std::min(newest_sent_[0], newest_sent_[1]);
  return clock - std::max(held.packet.sent, last_sent_) >= timeouts_.for_line;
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
    asked_until_ = EndOfNearGaps(held);
    request_ = {static_cast<std::uint32_t>(next_), static_cast<std::uint32_t>(*asked_until_ - 1)};
  }
  return true;
}

bool Arbiter::TryPassReplayed(Packet& packet, bool may_restamp) noexcept {
  const Key key = KeyOf(packet.number);
  if (key < next_ || !IsWaiting()) {
    ++(WasGivenUp(key) ? counters_.late : counters_.duplicates);
    return false;
  }
  // Numbers restart each week, so only its times show that it is the packet requested.
  const Held& beyond = held_[first_held_];
  const auto is_in_gap = [&](Timestamp time) {
    return time + kClockMargin >= last_event_ && time <= beyond.packet.sent + kClockMargin;
  };
  const bool is_as_sent = packet.sent + kClockMargin >= last_sent_ && is_in_gap(packet.sent);
  const bool fits = packet.HasEvents()
                        ? is_in_gap(packet.first_event) && is_in_gap(packet.last_event)
                        : is_as_sent || beyond.arrived != kNoClock;
  if (key != next_ || !fits || !(is_as_sent || may_restamp)) {
    ++counters_.stray;
    return false;
  }
  if (!is_as_sent || (may_restamp && packet.sent > beyond.packet.sent)) {
    packet.sent = std::max(last_sent_, packet.last_event);
  }
  // Backdate its arrival, so that the packets after it do not seem to jump ahead.
  const Duration earlier =
      beyond.arrived == kNoClock ? Duration{} : beyond.packet.sent - packet.sent;
  Advance(packet, beyond.arrived - std::max(earlier, Duration{}));
  last_released_ordinal_ = ++offered_;
  ++counters_.recovered;
  return true;
}

void Arbiter::EndReplay() noexcept {
  if (next_ < std::exchange(asked_until_, std::nullopt)) not_replayed_ = next_;
}

bool Arbiter::IsDue(const Held& held, Confirmation confirmation, Timestamp now,
                    Backlog backlog) noexcept {
  if (NeedsConfirmation(held) && confirmation != Confirmation::kConfirms) return false;
  return held.key == next_ || (HasWaitedEnough(held, now, backlog) && !AwaitsReplay(held, now));
}

std::optional<Arbiter::Release> Arbiter::TryRelease(Timestamp now, Backlog backlog) noexcept {
  while (IsWaiting()) {
    const Held& first = held_[first_held_];
    if (first.key < next_) {
      ++counters_.duplicates;
    } else if (const Confirmation confirmation = CheckAgainstLaterPackets(first);
               IsStray(first, confirmation)) {
      ++counters_.stray;
    } else if (pool_.IsLow() && confirmation == Confirmation::kNone &&
               IsAhead(first.packet, first.arrived)) {
      ++counters_.overflow;  // no room to await confirmation, and its time could close a window
    } else if (backlog == Backlog::kEndOfInput || pool_.IsLow() ||
               IsDue(first, confirmation, now, backlog)) {
      return ReleaseFirst(confirmation);
    } else {
      break;
    }
    DropFirst();
  }
  return std::nullopt;
}

// No packet can confirm the last one of an input, so its own events must, and its jump in time must
// be small.
Timestamp Arbiter::TrustedUntil(const Held& held, Confirmation confirmation) const noexcept {
  const Packet& packet = held.packet;
  if (confirmation == Confirmation::kConfirms || next_ == kNotJoined ||
      !IsAhead(packet, held.arrived))
    return kMaxTime;
  const Timestamp time = packet.HasEvents() ? packet.last_event : packet.sent;
  return time - last_sent_ <= kPlausibleSilence ? time : kMinTime;
}

Arbiter::Release Arbiter::ReleaseFirst(Confirmation confirmation) noexcept {
  const Held held = held_[first_held_];
  Release release{.packet = held.packet, .trusted_until = TrustedUntil(held, confirmation)};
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
    run_ = run;
    next_ = held.key;
  }
  Advance(held.packet, held.arrived);
  last_released_ordinal_ = std::max(last_released_ordinal_, held.ordinal);
  DropFirst();
  return release;
}

void Arbiter::DropFirst() noexcept {
  pool_.Release(held_[first_held_++].packet.messages);
  --counters_.waiting;
}

}  // namespace fxfix
