// Link-layer frames, and where they come from.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/base/values/assert.hpp"
#include "host/base/values/bytes.hpp"
#include "host/base/values/interface.hpp"
#include "host/base/values/pin.hpp"
#include "host/base/values/progress.hpp"
#include "host/market/capture/checksum.hpp"

namespace fxfix {

// The values are those of pcap's link-layer header types.
enum class LinkType : std::uint16_t {
  kEthernet = 1,
  kRawIp = 101,
  kLinuxCooked = 113,
  kRawIpv4 = 228,
  kLinuxCookedV2 = 276,
};

struct Frame {
  Bytes bytes;  // as captured, which may be fewer than were sent
  LinkType link = LinkType::kEthernet;
  std::uint32_t file = 0;                     // which of the inputs
  std::uint64_t number = 0;                   // within that input, from 1, as Wireshark counts
  Checksum checksum = Checksum::kUnverified;  // the NIC's verdict on UDP's
};

class FrameSource : public Interface {
 public:
  static constexpr std::size_t kBurst = 64;

  // The next frames, valid until the next call; none at the end. Throws Error if the input is
  // broken.
  virtual std::span<const Frame> NextBurst() = 0;
  [[nodiscard]] virtual Progress Position() const noexcept = 0;
  // Adds what keeps the last burst valid beyond the next call. Only some sources can.
  virtual void AddPins(std::vector<Pin>& /*pins*/) const { FXFIX_ASSERT(false); }
  // Valid once the source has ended.
  [[nodiscard]] virtual std::optional<std::string> Warning() const { return std::nullopt; }
};

}  // namespace fxfix
