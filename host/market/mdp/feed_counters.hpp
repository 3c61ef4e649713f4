// What became of each frame. Every frame has exactly one fate.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "host/market/capture/channel.hpp"

namespace fxfix {

struct FeedCounters {
  std::uint64_t frames = 0;
  std::uint64_t lost = 0;       // packets, not frames: missing on every line, and not recovered
  std::uint64_t recovered = 0;  // the share of `packets` that came by TCP replay

  std::uint64_t packets = 0;
  std::uint64_t duplicates = 0;
  std::uint64_t differing = 0;
  std::uint64_t malformed = 0;
  std::uint64_t late = 0;
  std::uint64_t stray = 0;
  std::uint64_t overflow = 0;
  std::uint64_t waiting = 0;  // currently held
  std::uint64_t snapshot = 0;
  std::uint64_t definition = 0;
  std::uint64_t unidentified = 0;
  std::uint64_t unlisted = 0;
  std::uint64_t not_mdp = 0;
  std::uint64_t not_udp = 0;
};

// The valid packets received on one group and port.
struct GroupActivity {
  std::uint64_t packets = 0;
  Timestamp last_sent;
  Timestamp last_arrived;
};

struct FrameFate {
  std::string_view name;
  std::uint64_t FeedCounters::*count;
  std::string_view words;  // printed after the count
};

inline constexpr std::array kFrameFates{
    FrameFate{"packets", &FeedCounters::packets, "packets"},
    FrameFate{"duplicates", &FeedCounters::duplicates, "duplicates"},
    FrameFate{"malformed", &FeedCounters::malformed, "malformed"},
    FrameFate{"late", &FeedCounters::late, "too late to fill their gap"},
    FrameFate{"stray", &FeedCounters::stray, "with an implausible number or time"},
    FrameFate{"overflow", &FeedCounters::overflow, "with no room to keep them"},
    FrameFate{"waiting", &FeedCounters::waiting, "waiting their turn"},
    FrameFate{"snapshot", &FeedCounters::snapshot, "of snapshot feeds"},
    FrameFate{"definition", &FeedCounters::definition, "of definition feeds"},
    FrameFate{"unidentified", &FeedCounters::unidentified, "heartbeats of unknown feeds"},
    FrameFate{"unlisted", &FeedCounters::unlisted, "for other groups"},
    FrameFate{"not_mdp", &FeedCounters::not_mdp, "not MDP"},
    FrameFate{"not_udp", &FeedCounters::not_udp, "not UDP"},
    FrameFate{"differing", &FeedCounters::differing, "differing from their first copy"},
};

inline void operator+=(FeedCounters& sum, const FeedCounters& more) noexcept {
  sum.frames += more.frames;
  sum.lost += more.lost;
  sum.recovered += more.recovered;
  for (const FrameFate& fate : kFrameFates) sum.*fate.count += more.*fate.count;
}

}  // namespace fxfix
