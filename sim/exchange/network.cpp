#include "sim/exchange/network.hpp"

namespace fxfix::sim {

Endpoint EndpointOf(FeedKind feed, Line line, int channel) {
  const auto side = static_cast<std::uint32_t>(line);
  return {0xefff'0001 + (static_cast<std::uint32_t>(feed) << 8U) + side,
          static_cast<std::uint16_t>(14'000 + 1'000 * side + static_cast<std::uint32_t>(channel))};
}

Buffer FrameOf(const Arrival& arrival) { return MakeFrame(arrival.destination, arrival.payload); }

PcapWriter::PcapWriter(const std::string& path) : file_(path) { file_.Write(PcapFileHeader()); }

void PcapWriter::Write(const Arrival& arrival) {
  record_.clear();
  AppendPcapRecord(record_, arrival.time, FrameOf(arrival));
  file_.Write(record_);
}

}  // namespace fxfix::sim
