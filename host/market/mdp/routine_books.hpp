// The short cut through routine book packets, most of which change no best price.
#pragma once

#include <span>

#include "host/market/mdp/checked_frame.hpp"
#include "host/market/mdp/securities.hpp"

namespace fxfix {

// A channel's next packets, all routine.
using RoutinePackets = std::span<const CheckedFrame* const>;

struct RoutineStop {
  const CheckedFrame* const* packet = nullptr;  // the first that has not been applied to its end
  const std::byte* entry =
      nullptr;                  // of that packet, the first that is left; null if it was not begun
  Security* changed = nullptr;  // by the entry before that
};

// Applies book packets for as long as the listener need hear nothing: their time is before `until`,
// and each entry is of an instrument that nobody watches, or is the next of its instrument and
// leaves the best price as it is. Events must be timed by TransactTime, and implied quotes not
// counted.
[[nodiscard, gnu::noinline]] RoutineStop ApplyRoutineBooks(Securities& securities,
                                                           ChannelIndex channel,
                                                           RoutinePackets packets,
                                                           Timestamp until) noexcept;

}  // namespace fxfix
