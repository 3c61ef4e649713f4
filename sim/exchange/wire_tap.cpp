#include "sim/exchange/wire_tap.hpp"

#include <array>

namespace fxfix::sim {
namespace {

constexpr std::uint32_t kSourceAddress = 0xc000'0201;  // 192.0.2.1, reserved for examples

void PutBig(Buffer& bytes, std::uint64_t value, unsigned size) {
  while (size-- > 0) bytes.push_back(static_cast<std::byte>(value >> (8 * size)));
}

}  // namespace

Endpoint EndpointOf(FeedKind feed, Line line, int channel) {
  const auto side = static_cast<std::uint32_t>(line);
  return {0xefff'0001 + (static_cast<std::uint32_t>(feed) << 8U) + side,
          static_cast<std::uint16_t>(14'000 + 1'000 * side + static_cast<std::uint32_t>(channel))};
}

Buffer MakeFrame(Endpoint destination, const Buffer& payload) {
  constexpr std::size_t kIpHeader = 20;
  constexpr std::size_t kUdpHeader = 8;
  Buffer frame;
  frame.reserve(42 + payload.size());
  PutBig(frame, 0x0100'5e00'0000U | (destination.address & 0x7f'ffffU), 6);
  PutBig(frame, 0x0200'0000'0001, 6);
  PutBig(frame, 0x0800, 2);

  // Don't fragment, one hop to live, UDP.
  std::array<std::uint32_t, 5> ip{
      0x4500'0000 + static_cast<std::uint32_t>(kIpHeader + kUdpHeader + payload.size()), 0x4000,
      0x0111'0000, kSourceAddress, destination.address};
  std::uint32_t sum = 0;
  for (const std::uint32_t word : ip) sum += (word >> 16U) + (word & 0xffffU);
  while (sum > 0xffff) sum = (sum >> 16U) + (sum & 0xffffU);
  ip[2] |= ~sum & 0xffffU;
  for (const std::uint32_t word : ip) PutBig(frame, word, 4);

  PutBig(frame, destination.port, 2);
  PutBig(frame, destination.port, 2);
  PutBig(frame, kUdpHeader + payload.size(), 2);
  PutBig(frame, 0, 2);  // no checksum
  frame += payload;
  return frame;
}

PcapWriter::PcapWriter(const std::string& path) : file_(path) {
  // The magic number, version 2.4, two unused words, the snap length and Ethernet.
  const std::array<std::uint32_t, 6> header{0xa1b2'3c4d, 0x0004'0002, 0, 0, 262'144, 1};
  file_.Write(std::as_bytes(std::span(header)));
}

void PcapWriter::Write(const Arrival& arrival) {
  const Buffer frame = MakeFrame(arrival.destination, arrival.payload);
  const std::int64_t time = arrival.time.time_since_epoch().count();
  const auto size = static_cast<std::uint32_t>(frame.size());
  const std::array header{static_cast<std::uint32_t>(time / 1'000'000'000),
                          static_cast<std::uint32_t>(time % 1'000'000'000), size, size};
  file_.Write(std::as_bytes(std::span(header)));
  file_.Write(frame);
}

}  // namespace fxfix::sim
