// Anything a TCP replay server might send, split at any point.
#include "host/base/values/assert.hpp"
#include "host/market/mdp/packet.hpp"
#include "host/market/tcp_replay/replay_session.hpp"
#include "tests/fuzz/input.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fxfix;
  const Credentials credentials{"user", "password"};
  std::uint32_t next = 2;
  ReplaySession session(credentials, {ChannelId{314}, next, 5}, [&](Bytes payload) {
    Packet packet;
    FXFIX_ASSERT(CheckPacket(payload, packet).defect == Defect::kNone);
    FXFIX_ASSERT(packet.number == next && payload.size() <= ReplaySession::kMaxPacketBytes);
    ++next;
  });
  test::ForEachPiece(data, size,
                     [&](std::uint8_t /*steer*/, Bytes bytes) { session.Receive(bytes); });
  FXFIX_ASSERT((session.CurrentState() == ReplaySession::State::kDone) == (next == 6));
  FXFIX_ASSERT(session.Failure().find(credentials.password) == std::string::npos);
  return 0;
}
