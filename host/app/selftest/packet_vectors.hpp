// Makes the self-test's vectors for a kernel that takes packets. The expected sums come from the
// host's own decoder, books and cpu engine.
#pragma once

#include "host/engine/selftest/selftest.hpp"

namespace fxfix {

// Of a random feed, read every few packets. The seed also picks the event clock, and whether
// implied quotes and trades without an aggressor count.
[[nodiscard]] PacketVector RandomPacketVector(std::uint64_t seed, std::size_t packets = 200);

// Of a busy window with packets of the usual shapes, read at its end.
[[nodiscard]] PacketVector BusyPacketVector();

}  // namespace fxfix
