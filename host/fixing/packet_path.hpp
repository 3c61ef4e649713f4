// Frames in, evidence out. A replay and a live capture differ only in where the frames come from.
// Once it is made, nothing here allocates, throws, locks or reads a clock.
#pragma once

#include <span>

#include "host/fixing/windows/outbox.hpp"
#include "host/fixing/windows/tracker.hpp"
#include "host/market/capture/udp.hpp"
#include "host/market/mdp/feed.hpp"

namespace fxfix {

struct PacketPathOptions {
  Selection selection;
  FeedOptions feed;  // but for its reading, which is the rulebook's
  std::size_t ledger_capacity = TradeLedger::kDefaultCapacity;
  bool keeps_ticks = false;
};

struct Malformed {
  std::uint32_t file = 0;
  std::uint64_t frame = 0;
  Verdict verdict;
};

class PacketPath {
 public:
  PacketPath(Calendar& calendar, Engine& engine, const PacketPathOptions& options);

  void Accept(std::span<const Frame> frames, Timestamp now = kNoClock) noexcept;
  // A position expires against this contract on this date.
  void Need(Date date, Symbol symbol) noexcept;

  [[nodiscard]] Feed& Source() noexcept { return feed_; }
  [[nodiscard]] WindowKeeper& Windows() noexcept { return tracker_.Windows(); }
  // Of the malformed packets, those of which the frame holds only the start.
  [[nodiscard]] std::uint64_t CutShort() const noexcept { return cut_short_; }
  // To be collected before the findings, which rest on them.
  [[nodiscard]] TickLog& Marks() noexcept { return tracker_.Marks(); }
  [[nodiscard]] Outbox& Findings() noexcept { return outbox_; }
  [[nodiscard]] const InlineVector<Malformed, 10>& FirstMalformed() const noexcept {
    return malformed_;
  }

 private:
  Outbox outbox_;
  Schedule schedule_;
  Tracker tracker_;
  Feed feed_;
  InlineVector<Malformed, 10> malformed_;
  std::uint64_t cut_short_ = 0;
};

}  // namespace fxfix
