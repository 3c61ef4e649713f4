// Reads, checks and applies frames on two cores. The threads take turns: while one applies a batch,
// the other reads and checks the next. So a packet never leaves the cache of the core that read it,
// and only the state of the feed moves between cores.
#pragma once

#include <functional>

#include "host/market/mdp/checked_frame.hpp"

namespace fxfix {

// `position` is the source's, after these frames.
using UseChecked = std::function<void(std::span<const Frame> frames, const CheckedFrame* checked,
                                      Progress position)>;

// Calls `use` for all of the source's frames, in order and on either thread, but never on both at
// once. The source must be able to pin its bursts, and must not block for ever as a pipe can. What
// the source or `use` throws is thrown here.
void CheckOnTwoCores(FrameSource& source, const UseChecked& use, std::size_t batch_frames = 4'096);

}  // namespace fxfix
