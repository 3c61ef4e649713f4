// Frames in, fixings out. A replay and a live capture differ only in where the frames come from.
#pragma once

#include <span>

#include "host/capture/udp.hpp"
#include "host/feed/feed.hpp"
#include "host/fixing/tracker.hpp"
#include "host/pipeline/engines.hpp"
#include "host/pipeline/outbox.hpp"

namespace fxfix {

struct PipelineOptions {
  Selection selection;
  FeedOptions feed;  // but for its reading, which is the rulebook's
  std::size_t ledger_capacity = TradeLedger::kDefaultCapacity;
};

struct Malformed {
  std::uint32_t file = 0;
  std::uint64_t frame = 0;
  Verdict verdict;
};

class Pipeline {
 public:
  Pipeline(Calendar& calendar, const SpotRates& spot, Engines& engines,
           const PipelineOptions& options);

  // The packet path: it does not allocate, throw, lock or read a clock.
  void Accept(std::span<const Frame> frames, Timestamp now = kNoClock) noexcept;

  // The control path, to be run between bursts: moves what the packet path has found to the board,
  // and says whether there was anything. Throws Error if the engines have differed.
  bool Collect();
  // The input has ended.
  void Finish();

  [[nodiscard]] Feed& Source() noexcept { return feed_; }
  [[nodiscard]] WindowKeeper& Windows() noexcept { return tracker_.Windows(); }
  [[nodiscard]] const Board& Results() const noexcept { return board_; }
  [[nodiscard]] const InlineVector<Malformed, 10>& FirstMalformed() const noexcept {
    return malformed_;
  }

 private:
  Engines& engines_;
  Board board_;
  Outbox outbox_;
  Schedule schedule_;
  Tracker tracker_;
  Feed feed_;
  InlineVector<Malformed, 10> malformed_;
};

}  // namespace fxfix
