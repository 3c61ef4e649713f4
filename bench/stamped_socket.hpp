// A UDP socket on loopback that gives the kernel's time of each datagram's arrival, so that a
// measurement does not include its reader.
#pragma once

#include <sys/socket.h>

#include <array>
#include <cstring>

#include "host/base/os/socket.hpp"
#include "host/base/values/error.hpp"

namespace fxfix::bench {

class StampedSocket {
 public:
  struct Stamped {
    Timestamp time;
    std::string_view text;  // valid until the next call
  };

  explicit StampedSocket(Endpoint endpoint) : socket_(OpenUdpReceiver(endpoint, "lo", 16 << 20)) {
    const int on = 1;
    setsockopt(socket_.Number(), SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on);
  }

  [[nodiscard]] Endpoint Address() const { return LocalEndpointOf(socket_); }

  std::optional<Stamped> TryReceive() {
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(timespec))> control{};
    iovec payload{buffer_.data(), buffer_.size()};
    msghdr message{.msg_iov = &payload,
                   .msg_iovlen = 1,
                   .msg_control = control.data(),
                   .msg_controllen = control.size()};
    const ssize_t size = recvmsg(socket_.Number(), &message, 0);
    if (size < 0) return std::nullopt;
    timespec stamp{};
    std::memcpy(&stamp, &control[CMSG_LEN(0)], sizeof stamp);
    return Stamped{Timestamp{std::chrono::seconds{stamp.tv_sec} + Duration{stamp.tv_nsec}},
                   {buffer_.data(), static_cast<std::size_t>(size)}};
  }

  // It sleeps between tries, because a reader that waits on the socket costs its sender a wake-up.
  Stamped Receive() {
    for (int tries = 0; tries < 2'500; ++tries) {
      if (const auto received = TryReceive()) return *received;
      WaitForAny({}, std::chrono::milliseconds{2});
    }
    throw Error("a datagram never came; {} were dropped, for which raise net.core.rmem_max",
                CountDrops(socket_));
  }

  void Drain() {
    while (TryReceive()) {
    }
  }

 private:
  Descriptor socket_;
  std::array<char, 4'096> buffer_{};
};

}  // namespace fxfix::bench
