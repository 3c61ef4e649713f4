// Keeps up multicast membership for a port that bypasses the kernel. It sends IGMP version 2 (RFC
// 2236), which version 3 routers understand, and answers queries of all three versions.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "host/base/values/endpoint.hpp"
#include "host/base/values/time.hpp"
#include "host/market/capture/frame.hpp"

namespace fxfix {

using MacAddress = std::array<std::uint8_t, 6>;

// The port's addresses and VLAN.
struct PortIdentity {
  MacAddress mac{};
  std::uint32_t address = 0;
  std::optional<std::uint16_t> vlan;
};

class IgmpMember {
 public:
  using Message = std::array<std::byte, 60>;  // the shortest Ethernet frame

  // Each group is due to be joined at once.
  IgmpMember(const PortIdentity& identity, std::span<const Endpoint> groups);

  // Ignores anything except a valid query.
  void Receive(const Frame& frame, Timestamp now) noexcept;
  // The next report that is due, if any.
  [[nodiscard]] std::optional<Message> TryTakeReport(Timestamp now) noexcept;
  [[nodiscard]] std::vector<Message> Leaves() const;

 private:
  struct Membership {
    std::uint32_t group = 0;
    Timestamp due;
    std::optional<Timestamp> reported;
  };

  [[nodiscard]] Message Compose(std::uint8_t type, std::uint32_t group,
                                std::uint32_t destination) const noexcept;

  PortIdentity identity_;
  std::vector<Membership> memberships_;
  Timestamp next_due_;  // none is due before this
};

}  // namespace fxfix
