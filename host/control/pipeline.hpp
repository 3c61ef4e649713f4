// The packet path and the board on one thread, for input that can wait.
#pragma once

#include "host/fixing/packet_path.hpp"
#include "host/fixing/pricing/pricer.hpp"

namespace fxfix {

class Pipeline : public PacketPath {
 public:
  Pipeline(Calendar& calendar, const SpotRates& spot, Engine& engine,
           const PipelineOptions& options)
      : PacketPath(calendar, engine, options), board_(calendar.Rules(), spot) {}

  // To be run between bursts: moves what the packet path has found to the board, and says whether
  // there was anything. Throws Error if some of it found no room.
  bool Collect();
  // The input has ended.
  void Finish();

  [[nodiscard]] Board& Results() noexcept { return board_; }

 private:
  void CollectMarks();

  Board board_;
};

}  // namespace fxfix
