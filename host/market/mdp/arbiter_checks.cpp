// Judges a held packet's number and times by the packets around it.
#include "host/market/mdp/arbiter.hpp"

#include <algorithm>
#include <utility>

namespace fxfix {
namespace {

constexpr Duration kHeartbeatPeriod = std::chrono::seconds{30};
constexpr Duration kPlausibleSilence = 10 * kHeartbeatPeriod;
// Two heartbeats are believed once no packet has contradicted them for this long.
constexpr Duration kUncontradictedFor = std::chrono::seconds{3};

// By both of its times, if it has two.
bool IsEarlier(const Packet& packet, const Packet& other) noexcept {
  return packet.sent < other.sent && (!other.HasEvents() || packet.last_event <= other.first_event);
}

}  // namespace

// Two packets in a row have higher numbers and were sent no later, so its number is corrupt. At the
// join it is enough that their numbers are far higher.
bool Arbiter::IsOutOfPlace(const Held& held) const noexcept {
  const auto is_same = [&](const Held& later) {
    return later.packet.sent == held.packet.sent && held.packet.content != Content::kNeutral &&
           later.packet.fingerprint == held.packet.fingerprint;
  };
  const auto shows_it = [&](const Held& later) {
    if (later.key - held.key > kPlausibleJump)
      return next_ == kNotJoined && later.packet.sent < held.packet.sent + kClockMargin;
    return (is_same(later) || IsEarlier(later.packet, held.packet)) && !IsBehind(later.packet);
  };
  const Held* later = &held + 1;
  while (later != held_.end() && later->key == held.key) ++later;
  for (; later + 1 < held_.end() && shows_it(*later); ++later) {
    if (later[1].key == later->key + 1 && (is_same(*later) || shows_it(later[1]))) return true;
  }
  return false;
}

bool Arbiter::JumpsOnSendingTime(const Held& held) const noexcept {
  return !held.packet.IsPrompt() && IsAhead(held.packet, held.arrived);
}

bool Arbiter::HasOtherCopy(const Held& held) const noexcept {
  return &held + 1 != held_.end() && (&held + 1)->key == held.key;
}

// Numbers and times rise together, so where they do not, one of the two packets is corrupt.
Arbiter::Confirmation Arbiter::CheckAgainstLaterPackets(const Held& held) const noexcept {
  bool saw_one_behind = false;
  int agreeing = 0;
  for (const Held* later = &held + 1; later != held_.end(); ++later) {
    if (later->key == held.key) continue;
    if (IsBehind(later->packet)) {
      // One such packet is itself corrupt. Two show that the time before them was wrong.
      if (IsBehind(held.packet) || std::exchange(saw_one_behind, true))
        return Confirmation::kConfirms;
      continue;
    }
    if (IsBehind(held.packet)) return Confirmation::kContradicts;
    if (later->packet.sent + ToleranceOf(held.packet) >= held.packet.sent) {
      if (later->key != later[-1].key && later->key - held.key <= kPlausibleJump) ++agreeing;
      if (!JumpsOnSendingTime(held) || later->packet.IsPrompt() ||
          agreeing == kConfirmingHeartbeats)
        return Confirmation::kConfirms;
    } else if (later->ordinal > held.ordinal || next_ == kNotJoined) {
      // If the later packet arrived first, its own number is the suspect instead.
      return Confirmation::kContradicts;
    }
  }
  return agreeing != 0 ? Confirmation::kWeak : Confirmation::kNone;
}

bool Arbiter::IsConfirmed(const Held& held, Confirmation confirmation,
                          Timestamp now) const noexcept {
  if (confirmation != Confirmation::kWeak) return confirmation == Confirmation::kConfirms;
  // At the join there is no earlier time that it could jump from.
  if (next_ == kNotJoined) return true;
  if (TrustedUntil(held, confirmation) == kMinTime) return false;
  if (now != kNoClock) return now - held.arrived >= kUncontradictedFor;
  const Duration apart = (held_.end() - 1)->packet.sent - held.packet.sent;
  return timeouts_.is_streamed && apart >= kHeartbeatPeriod / 3 && apart <= kPlausibleSilence;
}

bool Arbiter::IsFar(const Held& held) const noexcept {
  return next_ == kNotJoined || held.key - next_ > kPlausibleJump;
}

bool Arbiter::IsStray(const Held& held, Confirmation confirmation) const noexcept {
  if (confirmation == Confirmation::kContradicts || (HasOtherCopy(held) && IsBehind(held.packet)) ||
      IsOutOfPlace(held))
    return true;
  const bool overtaken = held.ordinal < last_released_ordinal_;
  // A heartbeat's wrong time must not make new events seem old.
  const Packet& packet = held.packet;
  const bool is_new = packet.first_event > last_event_ && packet.first_event <= packet.sent;
  return overtaken && ((packet.sent < last_sent_ && !is_new) ||
                       (IsFar(held) && confirmation == Confirmation::kNone));
}

// It has no event, and later packets show that it cannot have been sent when it says.
bool Arbiter::HasOnlyWrongSendingTime(const Held& held, Confirmation confirmation) const noexcept {
  if (held.packet.HasOwnTime() || IsFar(held) || HasOtherCopy(held) ||
      held.packet.sent < last_sent_)
    return false;
  if (held.packet.content == Content::kNeutral)
    return confirmation == Confirmation::kContradicts || IsOutOfPlace(held);
  return confirmation == Confirmation::kContradicts && JumpsOnSendingTime(held);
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

// A SendingTime that stands alone is no later than that of the next packet with a time of its own.
Timestamp Arbiter::LikelySent(const Held& held) const noexcept {
  const Held* timed = &held;
  while (!timed->packet.HasOwnTime() && timed + 1 != held_.end() &&
         timed - &held < std::ptrdiff_t{2} * kConfirmingHeartbeats)
    ++timed;
  return std::min(held.packet.sent, std::max(timed->packet.sent, last_sent_));
}

// If copies differ in a SendingTime that stands alone, what was missed may reach the later one.
Timestamp Arbiter::LatestSent(const Held& held) const noexcept {
  Timestamp sent = held.packet.sent;
  const Held* later = &held + 1;
  for (; later != held_.end() && later->key == held.key; ++later)
    sent = std::max(sent, later->packet.sent);
  return later != held_.end() ? std::clamp(later->packet.sent, held.packet.sent, sent) : sent;
}

// No packet can confirm the last ones of an input, so their own events must, and their jump in time
// must be small.
Timestamp Arbiter::TrustedUntil(const Held& held, Confirmation confirmation) const noexcept {
  const Packet& packet = held.packet;
  if (confirmation == Confirmation::kConfirms || next_ == kNotJoined ||
      !IsAhead(packet, held.arrived))
    return kMaxTime;
  const Timestamp time = packet.HasOwnTime() ? packet.last_event : packet.sent;
  return time - last_sent_ <= kPlausibleSilence ? time : kMinTime;
}

}  // namespace fxfix
