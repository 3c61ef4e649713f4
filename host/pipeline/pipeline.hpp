// The packet path and the board on one thread, for input that can wait.
#pragma once

#include "host/fixing/board.hpp"
#include "host/pipeline/engines.hpp"
#include "host/pipeline/packet_path.hpp"

namespace fxfix {

class Pipeline : public PacketPath {
 public:
  Pipeline(Calendar& calendar, const SpotRates& spot, Engines& engines,
           const PipelineOptions& options)
      : PacketPath(calendar, engines.Active(), options),
        engines_(engines),
        board_(calendar.Rules(), spot) {}

  // To be run between bursts: moves what the packet path has found to the board, and says whether
  // there was anything. Throws Error if the engines have differed.
  bool Collect();
  // The input has ended.
  void Finish();

  [[nodiscard]] const Board& Results() const noexcept { return board_; }

 private:
  void CollectMarks();

  Engines& engines_;
  Board board_;
};

}  // namespace fxfix
