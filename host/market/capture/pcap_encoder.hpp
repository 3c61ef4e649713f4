// Writes datagrams as a capture: pcap with nanoseconds, Ethernet, IPv4 and UDP.
#pragma once

#include <vector>

#include "host/base/values/bytes.hpp"
#include "host/base/values/endpoint.hpp"
#include "host/base/values/time.hpp"

namespace fxfix {

inline constexpr std::size_t kPcapFileHeader = 24;
inline constexpr std::size_t kPcapRecordHeader = 16;

[[nodiscard]] Bytes PcapFileHeader() noexcept;
// The source address is 192.0.2.1, which is reserved for examples.
[[nodiscard]] std::vector<std::byte> MakeFrame(Endpoint destination, Bytes payload);
void AppendPcapRecord(std::vector<std::byte>& to, Timestamp time, Bytes frame);

}  // namespace fxfix
