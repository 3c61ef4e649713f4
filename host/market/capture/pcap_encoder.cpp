#include "host/market/capture/pcap_encoder.hpp"

#include <algorithm>
#include <array>

#include "host/market/capture/udp.hpp"

namespace fxfix {

Bytes PcapFileHeader() noexcept {
  // The magic number, version 2.4, two unused words, the snap length and Ethernet.
  static constexpr std::array<std::uint32_t, 6> kHeader{0xa1b2'3c4d, 0x0004'0002, 0, 0, 262'144, 1};
  return std::as_bytes(std::span(kHeader));
}

std::vector<std::byte> MakeFrame(Endpoint destination, Bytes payload) {
  constexpr std::uint32_t kSource = 0xc000'0201;
  constexpr std::size_t kIpAt = 14;
  constexpr std::size_t kUdpAt = kIpAt + 20;
  constexpr std::size_t kPayloadAt = kUdpAt + 8;
  std::vector<std::byte> frame(kPayloadAt + payload.size());

  // To the group's MAC address, from a locally administered one.
  StoreBig16(frame.data(), 0x0100);
  StoreBig32(&frame[2], 0x5e00'0000U | (destination.address & 0x7f'ffffU));
  StoreBig16(&frame[6], 0x0200);
  StoreBig32(&frame[10], 0x0001'0800);

  // Don't fragment, one hop to live, UDP.
  const std::array<std::uint32_t, 5> ip{
      0x4500'0000 + static_cast<std::uint32_t>(frame.size() - kIpAt), 0x4000, 0x0111'0000, kSource,
      destination.address};
  for (std::size_t i = 0; i < ip.size(); ++i) StoreBig32(&frame[kIpAt + 4 * i], ip[i]);
  StoreBig16(&frame[kIpAt + 10], InternetChecksum({&frame[kIpAt], &frame[kUdpAt]}));

  StoreBig16(&frame[kUdpAt], destination.port);
  StoreBig16(&frame[kUdpAt + 2], destination.port);
  StoreBig16(&frame[kUdpAt + 4], frame.size() - kUdpAt);
  std::copy(payload.begin(), payload.end(), frame.begin() + kPayloadAt);
  return frame;
}

void AppendPcapRecord(std::vector<std::byte>& to, Timestamp time, Bytes frame) {
  const std::int64_t since_1970 = time.time_since_epoch().count();
  const auto size = static_cast<std::uint32_t>(frame.size());
  const std::array words{static_cast<std::uint32_t>(since_1970 / 1'000'000'000),
                         static_cast<std::uint32_t>(since_1970 % 1'000'000'000), size, size};
  for (const Bytes part : {Bytes(std::as_bytes(std::span(words))), frame})
    to.insert(to.end(), part.begin(), part.end());
}

}  // namespace fxfix
