// The assumptions that decide what the feed's messages count as. The rulebook sets them.
#pragma once

#include <cstdint>

#include "host/base/values/text.hpp"

namespace fxfix {

enum class EventClock : std::uint8_t { kTransactTime, kSendingTime };
constexpr auto NamesOf(EventClock /*unused*/) { return NameList("transact-time", "sending-time"); }

struct FeedReading {
  EventClock clock = EventClock::kTransactTime;
  bool trades_without_aggressor = true;  // implied fills, and those of an opening
  bool implied_quotes = false;
};

}  // namespace fxfix
