// From a frame down to its UDP payload.
#pragma once

#include <cstdint>
#include <optional>

#include "host/market/capture/datagram.hpp"
#include "host/market/capture/frame.hpp"
#include "host/market/capture/wrapping.hpp"

namespace fxfix {

inline constexpr std::size_t kMinIpv4Header = 20;
inline constexpr std::uint16_t kFragmentOffset = 0x1fff;
inline constexpr std::uint8_t kUdpProtocol = 17;
inline constexpr std::size_t kUdpHeader = 8;

[[nodiscard]] constexpr bool IsVlanType(std::uint16_t type) noexcept {
  return type == 0x8100 || type == 0x88a8 || type == 0x9100;
}

namespace udp_detail {

inline constexpr std::size_t kNotIpv4 = ~std::size_t{0};

[[nodiscard]] inline std::size_t SkipLinkHeader(const Frame& frame) noexcept {
  constexpr std::uint16_t kIpv4 = 0x0800;
  constexpr int kMaxVlanTags = 2;
  std::size_t type_at = 12;
  std::size_t header_size = 14;
  if (frame.link != LinkType::kEthernet) [[unlikely]] {
    if (frame.link == LinkType::kRawIp || frame.link == LinkType::kRawIpv4) return 0;
    if (frame.link != LinkType::kLinuxCooked && frame.link != LinkType::kLinuxCookedV2) {
      return kNotIpv4;
    }
    type_at = frame.link == LinkType::kLinuxCooked ? 14 : 0;
    header_size = frame.link == LinkType::kLinuxCooked ? 16 : 20;
  }
  for (int tags = 0; tags <= kMaxVlanTags && header_size <= frame.bytes.size(); ++tags) {
    const std::uint16_t type = LoadBig16(frame.bytes.data() + type_at);
    if (type == kIpv4) return header_size;
    if (!IsVlanType(type)) break;
    type_at = header_size + 2;
    header_size += 4;
  }
  return kNotIpv4;
}

}  // namespace udp_detail

// The header's fixed part must be complete.
[[nodiscard]] inline bool StartsWithIpv4(Bytes bytes) noexcept {
  if (bytes.size() < kMinIpv4Header) return false;
  const auto version_and_length = Load<std::uint8_t>(bytes.data());
  return version_and_length >= 0x45 && version_and_length <= 0x4f;
}

// The frame from its IP header on; empty unless it is IPv4, behind nothing but VLAN tags.
[[nodiscard]] inline Bytes FindIpv4(const Frame& frame) noexcept {
  const std::size_t at = udp_detail::SkipLinkHeader(frame);
  if (at == udp_detail::kNotIpv4) return {};
  const Bytes packet = frame.bytes.subspan(at);
  return StartsWithIpv4(packet) ? packet : Bytes{};
}

[[nodiscard]] inline std::size_t Ipv4HeaderSize(Bytes ip) noexcept {
  return std::size_t{4} * (Load<std::uint8_t>(ip.data()) & 0x0fU);
}

// Zero if the bytes include their own correct checksum.
[[nodiscard]] inline std::uint16_t InternetChecksum(Bytes bytes) noexcept {
  std::uint32_t sum = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    sum += std::to_integer<std::uint32_t>(bytes[i]) << (i % 2 == 0 ? 8U : 0U);
  }
  while (sum > 0xffff) sum = (sum >> 16U) + (sum & 0xffffU);
  return static_cast<std::uint16_t>(~sum);
}

// Whether the packet starts a UDP datagram that cannot be a tunnel.
[[nodiscard]] inline bool IsBareUdp(Bytes ip) noexcept {
  return !ip.empty() && ip.size() >= Ipv4HeaderSize(ip) + kUdpHeader &&
         Load<std::uint8_t>(ip.data() + 9) == kUdpProtocol &&
         (LoadBig16(ip.data() + 6) & kFragmentOffset) == 0 &&
         !IsVxlanPort(LoadBig16(ip.data() + Ipv4HeaderSize(ip) + 2));
}

// Nearly every frame is Ethernet with at most one VLAN tag, and bare UDP over IPv4 with no options.
// This gives such a frame from its IP header on, in few steps, if that is at least `least` bytes.
// Empty for any other.
[[nodiscard]] inline Bytes FindUsualUdp(const Frame& frame, std::size_t least) noexcept {
  constexpr std::size_t kIpAt = 14;
  constexpr std::size_t kTagSize = 4;
  if (frame.link != LinkType::kEthernet || frame.bytes.size() < kIpAt + kTagSize + least) return {};
  Bytes ip = frame.bytes.subspan(kIpAt);
  // The type, and the version and length of IP.
  const auto is_ipv4 = [&] {
    return (Load<std::uint32_t>(ip.data() - 2) & 0xff'ffffU) == 0x45'0008;
  };
  if (!is_ipv4()) [[unlikely]] {
    if (!IsVlanType(LoadBig16(ip.data() - 2))) return {};
    ip = ip.subspan(kTagSize);
    if (!is_ipv4()) return {};
  }
  // The fragment's offset, and the protocol.
  const bool is_udp =
      (Load<std::uint32_t>(ip.data() + 6) & 0xff00'ff1fU) == std::uint32_t{kUdpProtocol} << 24U;
  return is_udp && !IsVxlanPort(LoadBig16(ip.data() + kMinIpv4Header + 2)) ? ip : Bytes{};
}

// Nothing unless the frame holds the start of a UDP datagram over IPv4, wrapped or not. The reader
// of the payload verifies the checksum, unless the NIC has.
[[nodiscard]] inline std::optional<Datagram> TryFindDatagram(const Frame& frame) noexcept {
  Bytes packet = FindIpv4(frame);
  Checksum checksum = frame.checksum;
  if (!IsBareUdp(packet)) [[unlikely]] {
    packet = Unwrap(frame).packet;
    if (packet.empty()) return std::nullopt;
    checksum = Checksum::kUnverified;  // the NIC's verdict may be on the outer packet
  }
  const std::byte* const ip = packet.data();
  const std::size_t ip_header = Ipv4HeaderSize(packet);
  const std::size_t payload_at = ip_header + kUdpHeader;

  // The headers' lengths are used, which drops padding and time-stamp trailers.
  const std::byte* const udp = ip + ip_header;
  const std::size_t udp_length = LoadBig16(udp + 4);
  if (udp_length < kUdpHeader) return std::nullopt;
  const std::size_t sent = udp_length - kUdpHeader;
  const std::size_t captured = packet.size() - payload_at;
  Datagram datagram{.destination = {LoadBig32(ip + 16), LoadBig16(udp + 2)},
                    .payload = packet.subspan(payload_at, sent < captured ? sent : captured),
                    .cut_short = sent > captured || ip_header + udp_length > LoadBig16(ip + 2)};
  // NICs differ in what they report of an absent checksum.
  if (Load<std::uint16_t>(udp + 6) != 0) {
    datagram.checksum = checksum;
    datagram.pseudo_header = SumOfWords(Load<std::uint64_t>(ip + 12)) +
                             (WordSum{kUdpProtocol} << 8U) + Load<std::uint16_t>(udp + 4);
  }
  return datagram;
}

}  // namespace fxfix
