#include "host/market/mdp/two_cores.hpp"

#include <array>

#include "host/base/os/piece_pipeline.hpp"

namespace fxfix {
namespace {

struct alignas(64) FrameBatch {
  // A short burst ends a piece of the file, and so is the best place to end a batch. False if the
  // source has ended.
  bool Read(FrameSource& source, std::size_t least_frames) {
    constexpr std::size_t kMaxPieces = 8;  // bounds the memory when the frames are long
    pins.clear();
    frames.clear();
    checked.resize(2 * least_frames + FrameSource::kBurst);
    frames.reserve(checked.size());
    std::size_t first_pins = 0;  // one for each file that is open
    std::span<const Frame> burst;
    do {
      burst = source.NextBurst();
      source.AddPins(pins);
      if (frames.empty()) first_pins = pins.size();
      frames.insert(frames.end(), burst.begin(), burst.end());
    } while (!burst.empty() && pins.size() < first_pins + kMaxPieces &&
             frames.size() < (burst.size() < FrameSource::kBurst ? 1 : 2) * least_frames);
    position = source.Position();
    return !burst.empty();
  }

  std::vector<Pin> pins;
  std::vector<Frame> frames;
  std::vector<CheckedFrame> checked;
  Progress position;
};

}  // namespace

void CheckOnTwoCores(FrameSource& source, const UseChecked& use, std::size_t batch_frames) {
  std::array<FrameBatch, 2> batches;
  bool has_more = true;
  const auto take = [&](std::size_t slot) {
    if (!has_more) return false;
    has_more = batches[slot].Read(source, batch_frames);
    return true;
  };
  const auto check = [&](std::size_t slot) {
    CheckFrames(batches[slot].frames, batches[slot].checked.data());
  };
  PassPiecesInTurns({take, check, [&](std::size_t slot) {
                       use(batches[slot].frames, batches[slot].checked.data(),
                           batches[slot].position);
                       return true;
                     }});
}

}  // namespace fxfix
