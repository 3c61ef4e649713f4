// The arbiter's short cut for routine packets in a row. It keeps what they change in registers, and
// stores that at its end.
#pragma once

#include "host/market/mdp/arbiter.hpp"

namespace fxfix {

class Arbiter::Run {
 public:
  [[nodiscard]] static bool CanStart(const Arbiter& arbiter, Timestamp now) noexcept {
    return !arbiter.IsWaiting() && arbiter.next_ > arbiter.run_ &&
           arbiter.next_ - arbiter.run_ < kRun - kPlausibleJump &&
           arbiter.last_sent_ == arbiter.latest_sent_ && now >= arbiter.last_arrived_;
  }

  Run(Arbiter& arbiter, Timestamp now) noexcept
      : arbiter_(arbiter),
        now_(now),
        next_(static_cast<std::uint32_t>(arbiter.next_)),
        last_sent_(arbiter.last_sent_),
        last_event_(arbiter.last_event_) {}
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() {
    const Key passed = arbiter_.KeyOf(next_) - arbiter_.next_;
    if (passed == 0) return;
    arbiter_.next_ += passed;
    arbiter_.counters_.packets += passed;
    arbiter_.last_sent_ = arbiter_.latest_sent_ = last_sent_;
    arbiter_.last_event_ = last_event_;
    arbiter_.last_arrived_ = now_;
  }

  // True if the packet is next, and was sent soon after the last. If not, TryPass may still be.
  [[nodiscard]] bool TryPass(const Packet& packet) noexcept {
    if (packet.number != next_ || packet.sent <= last_sent_ ||
        packet.sent - last_sent_ > kClockMargin || packet.last_event < last_event_ ||
        !arbiter_.used_.TryAdd(packet))
      return false;
    ++next_;
    last_sent_ = packet.sent;
    last_event_ = packet.last_event;
    return true;
  }

  [[nodiscard]] bool TryCountDuplicate(const Packet& packet) noexcept {
    return packet.number < next_ && arbiter_.TryCountCopy(packet);
  }

 private:
  Arbiter& arbiter_;
  Timestamp now_;
  std::uint32_t next_;
  Timestamp last_sent_;
  Timestamp last_event_;
};

}  // namespace fxfix
