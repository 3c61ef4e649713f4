#include "sim/exchange/network.hpp"

#include "host/market/capture/udp.hpp"

namespace fxfix::sim {

namespace {

constexpr std::size_t kUdpHeaderAt = 34;  // in a frame

}  // namespace

Endpoint EndpointOf(FeedKind feed, Line line, int channel) {
  const auto side = static_cast<std::uint32_t>(line);
  return {0xefff'0001 + (static_cast<std::uint32_t>(feed) << 8U) + side,
          static_cast<std::uint16_t>(14'000 + 1'000 * side + static_cast<std::uint32_t>(channel))};
}

std::uint16_t RightChecksumOf(const Arrival& arrival) {
  // The pseudo-header is the protocol, the length and the addresses, which precede the UDP header.
  Buffer frame = MakeFrame(arrival.destination, arrival.payload);
  constexpr std::size_t kAddressesAt = kUdpHeaderAt - 8;
  StoreBig16(&frame[kAddressesAt - 4], 17);
  StoreBig16(&frame[kAddressesAt - 2], frame.size() - kUdpHeaderAt);
  const std::uint16_t checksum = InternetChecksum(Bytes(frame).subspan(kAddressesAt - 4));
  return checksum == 0 ? 0xffff : checksum;
}

Buffer FrameOf(const Arrival& arrival) {
  Buffer frame = MakeFrame(arrival.destination, arrival.payload);
  StoreBig16(&frame[kUdpHeaderAt + 6], arrival.checksum);
  return frame;
}

PcapWriter::PcapWriter(const std::string& path) : file_(path) { file_.Write(PcapFileHeader()); }

void PcapWriter::Write(const Arrival& arrival) {
  record_.clear();
  AppendPcapRecord(record_, arrival.time, FrameOf(arrival));
  file_.Write(record_);
}

}  // namespace fxfix::sim
