// What became of each frame. Every frame falls under exactly one fate.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fxfix {

struct FeedCounters {
  std::uint64_t frames = 0;
  std::uint64_t lost = 0;  // packets, not frames: missing on every line

  std::uint64_t packets = 0;
  std::uint64_t duplicates = 0;
  std::uint64_t malformed = 0;
  std::uint64_t late = 0;
  std::uint64_t stray = 0;
  std::uint64_t overflow = 0;
  std::uint64_t snapshot = 0;
  std::uint64_t definition = 0;
  std::uint64_t unidentified = 0;
  std::uint64_t not_mdp = 0;
  std::uint64_t not_udp = 0;
};

struct Fate {
  std::string_view name;
  std::uint64_t FeedCounters::*count;
  std::string_view words;  // to follow a number
};

inline constexpr std::array kFates{
    Fate{"packets", &FeedCounters::packets, "packets"},
    Fate{"duplicates", &FeedCounters::duplicates, "duplicates"},
    Fate{"malformed", &FeedCounters::malformed, "malformed"},
    Fate{"late", &FeedCounters::late, "too late to fill their gap"},
    Fate{"stray", &FeedCounters::stray, "with a wild number or time"},
    Fate{"overflow", &FeedCounters::overflow, "with no room to keep them"},
    Fate{"snapshot", &FeedCounters::snapshot, "of snapshot feeds"},
    Fate{"definition", &FeedCounters::definition, "of definition feeds"},
    Fate{"unidentified", &FeedCounters::unidentified, "heartbeats of unknown feeds"},
    Fate{"not_mdp", &FeedCounters::not_mdp, "not MDP"},
    Fate{"not_udp", &FeedCounters::not_udp, "not UDP"},
};

}  // namespace fxfix
