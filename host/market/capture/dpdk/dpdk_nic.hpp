// A DPDK port that joins multicast groups when constructed, and leaves them when destroyed.
#pragma once

#include "host/market/capture/dpdk/port.hpp"
#include "host/market/capture/igmp.hpp"

namespace fxfix {

class DpdkNic final : public Port {
 public:
  // The MAC address in `identity` is ignored; the port's own is used.
  DpdkNic(const DpdkRuntime& runtime, const DpdkPortOptions& options, const PortIdentity& identity,
          std::span<const Endpoint> groups)
      : port_(runtime, options), member_({port_.Mac(), identity.address, identity.vlan}, groups) {}

  ~DpdkNic() override {
    for (const IgmpMember::Message& leave : member_.Leaves()) port_.Send(leave);
  }

  std::span<const Frame> Receive(Timestamp steady) noexcept override {
    const auto burst = port_.Receive();
    for (const Frame& frame : burst) member_.Receive(frame, steady);
    if (const auto report = member_.TryTakeReport(steady)) port_.Send(*report);
    return burst;
  }

  [[nodiscard]] PortStatistics Statistics() const noexcept override { return port_.Statistics(); }

 private:
  DpdkPort port_;
  IgmpMember member_;
};

}  // namespace fxfix
