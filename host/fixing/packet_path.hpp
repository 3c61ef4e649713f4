// The packet path: frames in, evidence out. A replay and a live capture differ only in where the
// frames come from. After construction, nothing here allocates, throws, locks or reads a clock.
#pragma once

#include <array>
#include <span>

#include "host/fixing/contradiction_frame.hpp"
#include "host/fixing/windows/tracker.hpp"
#include "host/market/capture/other_traffic.hpp"
#include "host/market/capture/udp.hpp"
#include "host/market/mdp/feed.hpp"

namespace fxfix {

struct PacketPathOptions {
  Selection selection;
  FeedOptions feed;  // its reading is replaced by the rulebook's, and its card by the engine's
  std::size_t ledger_capacity = TradeLedger::kDefaultCapacity;
  bool keeps_ticks = false;
};

struct Malformed {
  std::uint32_t file = 0;
  std::uint64_t frame = 0;
  CheckResult check;
};

struct PacketPath {
  PacketPath(Calendar& calendar, Engine& engine, const PacketPathOptions& options);

  void Accept(std::span<const Frame> frames, Timestamp now = kNoClock) noexcept;
  // The second half of that, for frames that have been through CheckFrames. A frame's bytes are
  // read only if it has a defect.
  void Accept(std::span<const Frame> frames, const CheckedFrame* checked, Timestamp now) noexcept;
  // Call at the end of the input.
  void Finish() noexcept;

  Schedule schedule;
  Tracker tracker;
  Feed feed;
  InlineVector<Malformed, 10> first_malformed;
  std::uint64_t cut_short = 0;  // malformed packets that the capture truncated
  OtherTraffic other_traffic;

 private:
  [[gnu::noinline]] void AcceptAny(const Frame& frame, const CheckedFrame& checked,
                                   Timestamp now) noexcept;
  void Restore(const Datagram& datagram) noexcept;

  std::array<CheckedFrame, FrameSource::kBurst> checked_;
  bool reads_journals_;  // a live run must not take such a frame from the network
  // Kept until the end, because a window may not be planned yet when its frame is read.
  BoundedVector<ContradictionFrame> restored_{kSlotCount};
};

}  // namespace fxfix
