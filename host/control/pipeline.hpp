// The packet path and the board on one thread, for input that can wait.
#pragma once

#include "host/fixing/packet_path.hpp"
#include "host/fixing/pricing/pricer.hpp"

namespace fxfix {

class Pipeline : public PacketPath {
 public:
  Pipeline(Calendar& calendar, const SpotRates& spot, Engine& engine,
           const PacketPathOptions& options)
      : PacketPath(calendar, engine, options), pricer_(calendar.Rules(), spot) {}

  // To be run between bursts: moves what the packet path has found to the board, and says whether
  // there was anything. Throws Error if some of it found no room.
  bool Collect();
  // The input has ended.
  void Finish();

  [[nodiscard]] Pricer& Results() noexcept { return pricer_; }

 private:
  void CollectMarks();

  Pricer pricer_;
};

}  // namespace fxfix
