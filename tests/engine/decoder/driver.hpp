// Sends streams to the Verilated decoder and kernel at a seeded pace, and counts clocks.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "host/base/values/random.hpp"
#include "sim/kernel/packet_kernel_model.hpp"
#include "tests/engine/decoder/stream_writer.hpp"

namespace fxfix::test::decoder {

struct Pace {
  int idle_per_cent = 0;   // of the source
  int stall_per_cent = 0;  // of the sink
  int seed = 1;
};

struct Outcome {
  std::vector<Event> events;
  std::vector<SlotSums> results;
  std::size_t malformed = 0;
  std::size_t beats = 0;
  std::size_t stalls = 0;  // clocks in which a beat was offered and not taken
  // The most clocks from the last beat, or zero.
  std::size_t clocks_to_event = 0;
  std::size_t clocks_to_result = 0;
};

class Driver {
 public:
  explicit Driver(const Pace& pace = {});

  // These go on until nothing more comes out. They throw Error if that takes too long.
  Outcome Run(const Stream& stream);
  Outcome Run(const std::vector<sim::Beat>& beats);

  [[nodiscard]] sim::PacketKernelModel& Model() { return model_; }

 private:
  Pace pace_;
  Random random_;
  sim::PacketKernelModel model_;
};

[[nodiscard]] std::vector<sim::Beat> BeatsOf(const Stream& stream);

// Like "0: 5/7 at 10; 0: 3 x 6 with 1 at 11", for a quote and a trade. The slots come in order,
// because the contract leaves the order among them open.
[[nodiscard]] std::string Describe(std::vector<Event> events);

// Whether the outcome of a whole stream has the reference's events, sums and malformed payloads.
[[nodiscard]] testing::AssertionResult FollowsTheContract(const Stream& stream,
                                                          const Outcome& outcome);

}  // namespace fxfix::test::decoder
