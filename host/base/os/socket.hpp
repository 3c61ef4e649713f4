// IPv4 sockets. Any failure throws Error, with the cause.
#pragma once

#include <optional>
#include <string>

#include "host/base/os/descriptor.hpp"
#include "host/base/values/bytes.hpp"
#include "host/base/values/endpoint.hpp"

namespace fxfix {

// The socket is non-blocking. A multicast group is joined on `interface`, for those sources if
// there are any. Port 0 picks a free port.
[[nodiscard]] Descriptor OpenUdpReceiver(Endpoint endpoint, const std::string& interface,
                                         int buffer_bytes,
                                         std::span<const std::uint32_t> sources = {});
// The kernel reports a group only when its first socket joins it.
[[nodiscard]] bool TryJoinGroup(const Descriptor& socket, std::uint32_t group,
                                const std::string& interface,
                                std::span<const std::uint32_t> sources) noexcept;
void LeaveGroup(const Descriptor& socket, std::uint32_t group,
                const std::string& interface) noexcept;
// False too if there is no such interface.
[[nodiscard]] bool IsInterfaceUp(const std::string& interface) noexcept;
// The datagrams that the kernel had no room for.
[[nodiscard]] std::uint32_t CountDrops(const Descriptor& socket) noexcept;
[[nodiscard]] Endpoint LocalEndpointOf(const Descriptor& socket);

class UdpSender {
 public:
  // Multicast leaves by that interface, or else by the routing table, and crosses no router.
  explicit UdpSender(const std::optional<std::string>& interface);

  void Send(Endpoint destination, Bytes payload) const;
  // Never waits. False if it was not sent, for whatever reason.
  [[nodiscard]] bool TrySend(Endpoint destination, Bytes payload) const noexcept;

 private:
  Descriptor socket_;
};

// How long one operation on a connection may take, and what cancels the wait.
struct Timeout {
  Duration longest{};
  const Wakeup* stop = nullptr;
};

class TcpStream {
 public:
  [[nodiscard]] static TcpStream Connect(Endpoint server, Timeout timeout);
  explicit TcpStream(Descriptor socket);

  void Send(Bytes bytes, Timeout timeout) const;
  // Empty once the other side has closed.
  [[nodiscard]] Bytes Receive(std::span<std::byte> buffer, Timeout timeout) const;

 private:
  Descriptor socket_;
};

class TcpListener {
 public:
  explicit TcpListener(Endpoint endpoint);

  [[nodiscard]] Endpoint Address() const { return LocalEndpointOf(socket_); }
  // Nothing once `stop` is signalled.
  [[nodiscard]] std::optional<TcpStream> TryAccept(const Wakeup& stop) const;

 private:
  Descriptor socket_;
};

}  // namespace fxfix
