// Multicast through the kernel, for a host with no NIC to spare.
#pragma once

#include <sys/socket.h>

#include <array>
#include <string>
#include <vector>

#include "host/base/os/socket.hpp"
#include "host/market/capture/port.hpp"

namespace fxfix {

// Each datagram gets IP and UDP headers again, so that it follows the same path as any other frame.
class SocketPort final : public Port {
 public:
  SocketPort(const std::string& interface, std::span<const Endpoint> groups, int buffer_bytes);

  std::span<const Frame> Receive(Timestamp steady) noexcept override;
  [[nodiscard]] PortStatistics Statistics() const noexcept override;
  [[nodiscard]] std::vector<pollfd> Descriptors() const override { return {poller_.Readable()}; }

 private:
  static constexpr std::size_t kHeaders = 28;
  static constexpr std::size_t kMaxPayload = 2'048;
  static constexpr std::size_t kBurst = FrameSource::kBurst;

  struct Member {
    Endpoint group;
    Descriptor socket;
  };

  void ReceiveFrom(const Member& member, std::size_t most) noexcept;

  Descriptor poller_;
  std::vector<Member> members_;
  PortStatistics statistics_;
  std::size_t size_ = 0;
  std::array<Frame, kBurst> burst_{};
  std::array<mmsghdr, kBurst> messages_{};
  std::array<iovec, kBurst> payloads_{};
  std::array<std::array<std::byte, kHeaders + kMaxPayload>, kBurst> buffers_{};
};

}  // namespace fxfix
