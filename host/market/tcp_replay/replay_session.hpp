// The protocol of one connection to TCP replay, without the socket: a logon, one request, its
// packets and a logout. We send FIX text, and the server answers with length-prefixed packets.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "host/base/values/bytes.hpp"
#include "host/market/capture/channel.hpp"
#include "host/market/tcp_replay/credentials.hpp"

namespace fxfix {

using PacketConsumer = std::function<void(Bytes)>;

class ReplaySession {
 public:
  static constexpr std::uint32_t kMaxPackets = 2'000;  // in one request
  static constexpr std::size_t kMaxPacketBytes = 2'048;

  enum class State : std::uint8_t { kLoggingOn, kReceiving, kDone, kLogonRefused, kFailed };

  // `consume` gets the packets of the range in order, once each, and only valid ones.
  ReplaySession(const Credentials& credentials, PacketRange range, PacketConsumer consume);

  // Bytes from the server, split at any point.
  void Receive(Bytes bytes);
  // What is to be sent now, if anything.
  [[nodiscard]] std::string TakeOutput();

  [[nodiscard]] State CurrentState() const noexcept { return state_; }
  [[nodiscard]] bool IsOver() const noexcept { return state_ >= State::kDone; }
  [[nodiscard]] std::uint32_t Received() const noexcept { return received_; }
  [[nodiscard]] const std::string& Failure() const noexcept { return failure_; }

 private:
  void OnPacket(Bytes payload);
  void OnLogout(Bytes payload);
  void OnData(Bytes payload);
  void End(State state, std::string failure);
  void Send(const std::string& fields);

  const Credentials& credentials_;
  PacketRange range_;
  PacketConsumer consume_;
  State state_ = State::kLoggingOn;
  std::uint32_t received_ = 0;
  std::vector<std::byte> input_;  // an incomplete packet
  std::string output_;
  std::string failure_;
};

}  // namespace fxfix
