#include "host/base/os/socket.hpp"

#include <linux/ethtool.h>
#include <linux/sock_diag.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

sockaddr AddressOf(Endpoint endpoint) noexcept {
  return std::bit_cast<sockaddr>(
      sockaddr_in{AF_INET, htons(endpoint.port), {htonl(endpoint.address)}, {}});
}

Descriptor OpenSocket(int type) {
  return {socket(AF_INET, type | SOCK_CLOEXEC, 0), "open a socket"};
}

template <typename Value>
bool TrySet(const Descriptor& socket, int level, int option, const Value& value) noexcept {
  return setsockopt(socket.Number(), level, option, &value, sizeof value) == 0;
}

void BindTo(const Descriptor& socket, Endpoint endpoint) {
  const sockaddr address = AddressOf(endpoint);
  if (bind(socket.Number(), &address, sizeof address) != 0) {
    throw Error("could not listen on {}: {}", FormatEndpoint(endpoint), LastSystemError());
  }
}

// Linux ignores the padding. Without it, qemu-user 7.2 loses the interface.
struct Membership {
  ip_mreqn request{};
  int padding = 0;
};

unsigned IndexOfInterface(const std::string& interface) {
  const unsigned index = if_nametoindex(interface.c_str());
  if (index == 0)
    throw Error("there is no network interface \"{}\"; `ip link` lists them", interface);
  return index;
}

Membership GroupOn(std::uint32_t group, unsigned interface) noexcept {
  return {{{htonl(group)}, {}, static_cast<int>(interface)}};
}

sockaddr_storage StoredAddressOf(std::uint32_t address) noexcept {
  const sockaddr plain = AddressOf({address, 0});
  sockaddr_storage stored{};
  std::memcpy(&stored, &plain, sizeof plain);
  return stored;
}

bool TrySendOn(const Descriptor& socket, const std::string& interface) {
  if (TrySet(socket, IPPROTO_IP, IP_MULTICAST_IF, GroupOn(0, IndexOfInterface(interface))))
    return true;
  // qemu-user 7.2 lacks that option.
  return errno == ENOPROTOOPT &&
         setsockopt(socket.Number(), SOL_SOCKET, SO_BINDTODEVICE, interface.c_str(),
                    static_cast<socklen_t>(interface.size())) == 0;
}

void AwaitReady(pollfd ready, Timeout timeout) {
  std::array descriptors{ready,
                         timeout.stop != nullptr ? timeout.stop->Readable() : pollfd{-1, 0, 0}};
  WaitForAny(descriptors, timeout.longest);
  if (descriptors[1].revents != 0) throw Error("the program is stopping");
  if (descriptors[0].revents == 0) {
    throw Error("no answer in {} ms",
                std::chrono::ceil<std::chrono::milliseconds>(timeout.longest).count());
  }
}

}  // namespace

Descriptor OpenUdpReceiver(Endpoint endpoint, const std::string& interface, int buffer_bytes,
                           std::span<const std::uint32_t> sources) {
  Descriptor socket = OpenSocket(SOCK_DGRAM | SOCK_NONBLOCK);
  // SO_RCVBUFFORCE overrides the system's limit, but only for a privileged process.
  if (!TrySet(socket, SOL_SOCKET, SO_RCVBUFFORCE, buffer_bytes))
    TrySet(socket, SOL_SOCKET, SO_RCVBUF, buffer_bytes);
  // Other programs on the host may want the group too.
  TrySet(socket, SOL_SOCKET, SO_REUSEADDR, endpoint.IsMulticast() ? 1 : 0);
  TrySet(socket, IPPROTO_IP, IP_MULTICAST_ALL, 0);
  BindTo(socket, endpoint);
  if (endpoint.IsMulticast() && !TryJoinGroup(socket, endpoint.address, interface, sources)) {
    const std::string cause = LastSystemError();
    IndexOfInterface(interface);  // for its clearer error
    throw Error("could not join {} on {}: {}", FormatEndpoint(endpoint), interface, cause);
  }
  return socket;
}

bool TryJoinGroup(const Descriptor& socket, std::uint32_t group, const std::string& interface,
                  std::span<const std::uint32_t> sources) noexcept {
  const unsigned index = if_nametoindex(interface.c_str());
  if (index == 0) return false;
  if (sources.empty()) return TrySet(socket, IPPROTO_IP, IP_ADD_MEMBERSHIP, GroupOn(group, index));
  return std::ranges::all_of(sources, [&](std::uint32_t source) {
    return TrySet(socket, IPPROTO_IP, MCAST_JOIN_SOURCE_GROUP,
                  group_source_req{index, StoredAddressOf(group), StoredAddressOf(source)});
  });
}

void LeaveGroup(const Descriptor& socket, std::uint32_t group,
                const std::string& interface) noexcept {
  TrySet(socket, IPPROTO_IP, IP_DROP_MEMBERSHIP, GroupOn(group, if_nametoindex(interface.c_str())));
}

bool IsInterfaceUp(const std::string& interface) noexcept {
  const int socket = ::socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (socket < 0) return false;
  ifreq request{};
  interface.copy(request.ifr_name, sizeof request.ifr_name - 1);
  const bool is_running =
      ioctl(socket, SIOCGIFFLAGS, &request) == 0 && (request.ifr_flags & IFF_RUNNING) != 0;
  // That flag can outlast the carrier by a second. Not every driver answers this request.
  ethtool_value carrier{ETHTOOL_GLINK, 0};
  request.ifr_data = reinterpret_cast<char*>(&carrier);
  const bool is_up = is_running && (ioctl(socket, SIOCETHTOOL, &request) != 0 || carrier.data != 0);
  close(socket);
  return is_up;
}

std::uint32_t CountDrops(const Descriptor& socket) noexcept {
  std::array<std::uint32_t, SK_MEMINFO_VARS> memory{};
  socklen_t size = sizeof memory;
  getsockopt(socket.Number(), SOL_SOCKET, SO_MEMINFO, memory.data(), &size);
  return memory[SK_MEMINFO_DROPS];
}

Endpoint LocalEndpointOf(const Descriptor& socket) {
  sockaddr address{};
  socklen_t size = sizeof address;
  getsockname(socket.Number(), &address, &size);
  const auto internet = std::bit_cast<sockaddr_in>(address);
  return {ntohl(internet.sin_addr.s_addr), ntohs(internet.sin_port)};
}

UdpSender::UdpSender(const std::optional<std::string>& interface)
    : socket_(OpenSocket(SOCK_DGRAM)) {
  if (interface && !TrySendOn(socket_, *interface)) {
    throw Error("could not send on {}: {}", *interface, LastSystemError());
  }
}

void UdpSender::Send(Endpoint destination, Bytes payload) const {
  const sockaddr address = AddressOf(destination);
  if (sendto(socket_.Number(), payload.data(), payload.size(), 0, &address, sizeof address) < 0) {
    throw Error("could not send to {}: {}", FormatEndpoint(destination), LastSystemError());
  }
}

bool UdpSender::TrySend(Endpoint destination, Bytes payload) const noexcept {
  const sockaddr address = AddressOf(destination);
  return sendto(socket_.Number(), payload.data(), payload.size(), MSG_DONTWAIT, &address,
                sizeof address) >= 0;
}

TcpStream::TcpStream(Descriptor socket) : socket_(std::move(socket)) {
  TrySet(socket_, IPPROTO_TCP, TCP_NODELAY, 1);
}

TcpStream TcpStream::Connect(Endpoint server, Timeout timeout) {
  Descriptor socket = OpenSocket(SOCK_STREAM | SOCK_NONBLOCK);
  const sockaddr address = AddressOf(server);
  if (connect(socket.Number(), &address, sizeof address) != 0 && errno != EINPROGRESS) {
    throw Error("{}", LastSystemError());
  }
  AwaitReady(socket.Writable(), timeout);
  int failure = 0;
  socklen_t size = sizeof failure;
  getsockopt(socket.Number(), SOL_SOCKET, SO_ERROR, &failure, &size);
  if (failure != 0) throw Error("{}", std::generic_category().message(failure));
  return TcpStream(std::move(socket));
}

void TcpStream::Send(Bytes bytes, Timeout timeout) const {
  while (!bytes.empty()) {
    AwaitReady(socket_.Writable(), timeout);
    const ssize_t count = send(socket_.Number(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0) throw Error("{}", LastSystemError());
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

Bytes TcpStream::Receive(std::span<std::byte> buffer, Timeout timeout) const {
  AwaitReady(socket_.Readable(), timeout);
  const ssize_t count = recv(socket_.Number(), buffer.data(), buffer.size(), 0);
  if (count < 0) throw Error("{}", LastSystemError());
  return buffer.first(static_cast<std::size_t>(count));
}

TcpListener::TcpListener(Endpoint endpoint) : socket_(OpenSocket(SOCK_STREAM | SOCK_NONBLOCK)) {
  TrySet(socket_, SOL_SOCKET, SO_REUSEADDR, 1);
  BindTo(socket_, endpoint);
  if (listen(socket_.Number(), SOMAXCONN) != 0)
    throw Error("could not listen: {}", LastSystemError());
}

std::optional<TcpStream> TcpListener::TryAccept(const Wakeup& stop) const {
  while (true) {
    std::array descriptors{socket_.Readable(), stop.Readable()};
    WaitForAny(descriptors, std::chrono::hours{1});
    if (descriptors[1].revents != 0) return std::nullopt;
    const int accepted = accept4(socket_.Number(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (accepted >= 0 || errno != EAGAIN) return TcpStream({accepted, "accept a connection"});
  }
}

}  // namespace fxfix
