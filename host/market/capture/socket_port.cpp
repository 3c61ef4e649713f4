#include "host/market/capture/socket_port.hpp"

#include <sys/epoll.h>

#include <algorithm>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

SocketPort::SocketPort(const std::string& interface, std::span<const Endpoint> groups,
                       int buffer_bytes)
    : poller_(epoll_create1(EPOLL_CLOEXEC), "make a poller") {
  for (const Endpoint group : groups) {
    epoll_event interest{EPOLLIN, {.u64 = members_.size()}};
    members_.push_back({group, OpenUdpReceiver(group, interface, buffer_bytes)});
    if (epoll_ctl(poller_.Number(), EPOLL_CTL_ADD, members_.back().socket.Number(), &interest) !=
        0) {
      throw Error("could not watch {}: {}", FormatEndpoint(group), LastSystemError());
    }
  }
  for (std::size_t i = 0; i < kBurst; ++i) {
    buffers_[i][0] = std::byte{0x45};  // version 4, and no options
    buffers_[i][9] = std::byte{17};    // UDP
    payloads_[i] = {&buffers_[i][kHeaders], kMaxPayload};
    messages_[i].msg_hdr = {.msg_iov = &payloads_[i], .msg_iovlen = 1};
  }
}

// Each socket gets an equal share of the burst, so that neither line falls behind the other.
std::span<const Frame> SocketPort::Receive(Timestamp /*steady*/) noexcept {
  size_ = 0;
  std::array<epoll_event, kBurst> ready;
  const int count = epoll_wait(poller_.Number(), ready.data(), kBurst, 0);
  for (const epoll_event& event :
       std::span(ready).first(static_cast<std::size_t>(std::max(count, 0)))) {
    ReceiveFrom(members_[event.data.u64], kBurst / static_cast<std::size_t>(count));
  }
  return {burst_.data(), size_};
}

void SocketPort::ReceiveFrom(const Member& member, std::size_t most) noexcept {
  // MSG_TRUNC returns the length as sent, so an oversized datagram is detected as cut short.
  int count = recvmmsg(member.socket.Number(), &messages_[size_], static_cast<unsigned>(most),
                       MSG_TRUNC, nullptr);
  for (; count > 0; --count, ++size_) {
    const std::size_t sent = messages_[size_].msg_len;
    std::byte* const ip = buffers_[size_].data();
    StoreBig16(ip + 2, kHeaders + sent);
    StoreBig32(ip + 16, member.group.address);
    StoreBig16(ip + 22, member.group.port);
    StoreBig16(ip + 24, 8 + sent);
    burst_[size_] = {
        {ip, kHeaders + std::min(sent, kMaxPayload)}, LinkType::kRawIpv4, 0, ++statistics_.frames};
    statistics_.bytes += sent;
  }
}

PortStatistics SocketPort::Statistics() const noexcept {
  PortStatistics statistics = statistics_;
  for (const Member& member : members_) statistics.missed += CountDrops(member.socket);
  return statistics;
}

}  // namespace fxfix
