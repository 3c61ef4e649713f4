// The simulated network: where each feed is sent, and what a capture of it holds.
#pragma once

#include <cstdint>
#include <string>

#include "host/base/files/file.hpp"
#include "host/market/capture/channel.hpp"
#include "host/market/capture/pcap_encoder.hpp"
#include "sim/exchange/encoder.hpp"

namespace fxfix::sim {

inline constexpr std::int16_t kChannel = 314;
inline constexpr std::uint32_t kLoopback = 0x7f00'0001;

// Groups in 239.255.0.0/16, which stays within a site, on the exchange's usual ports.
[[nodiscard]] Endpoint EndpointOf(FeedKind feed, Line line, int channel = kChannel);

struct Arrival {
  Timestamp time;
  Endpoint destination;
  Buffer payload;
  std::uint16_t checksum = 0;  // UDP's; zero for none
};

// The checksum that a sender would give it.
[[nodiscard]] std::uint16_t RightChecksumOf(const Arrival& arrival);
[[nodiscard]] Buffer FrameOf(const Arrival& arrival);

class PcapWriter {
 public:
  explicit PcapWriter(const std::string& path);

  void Write(const Arrival& arrival);
  void Close() { file_.Close(); }

 private:
  OutputFile file_;
  Buffer record_;
};

}  // namespace fxfix::sim
