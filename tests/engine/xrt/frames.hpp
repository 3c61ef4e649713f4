// Streams that stress how frames are carried to the decoder, and not the decoder itself.
#pragma once

#include "host/base/values/random.hpp"
#include "tests/engine/decoder/stream_writer.hpp"

namespace fxfix::test {

inline constexpr int kShortestPayload = 22;

inline decoder::Stream Started() { return decoder::Stream().Do({.kind = decoder::Kind::kStart}); }

// Payloads of these sizes, which do nothing.
inline decoder::Stream Heartbeats(const std::vector<int>& sizes, std::uint8_t channel = 0) {
  decoder::Stream frames;
  for (const int size : sizes)
    frames.Send({{.template_id = 12, .longer_message = size - kShortestPayload}}, channel);
  return frames;
}

// The events as commands, among heartbeats and padding that put them anywhere in a beat.
inline decoder::Stream Scattered(std::span<const Event> events, Random& random, int longest = 60) {
  decoder::Stream frames;
  for (const Event& event : events) {
    const auto channel = static_cast<std::uint8_t>(random.Between(0, 127));
    if (random.OneIn(3))
      frames.Then(Heartbeats({random.Between(kShortestPayload, longest)}, channel));
    while (random.OneIn(4)) frames.Frame({}, 0);
    frames.Pass(event);
  }
  return frames;
}

}  // namespace fxfix::test
