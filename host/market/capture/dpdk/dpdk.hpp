// The interface to DPDK for the rest of the program: a factory of ports.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/base/files/input.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/interface.hpp"
#include "host/market/capture/ethernet.hpp"
#include "host/market/capture/port.hpp"
#include "host/market/capture/subscription.hpp"

namespace fxfix {

// DPDK itself has refused to start, or to open a device.
class DpdkError : public Error {
 public:
  using Error::Error;
};

// It must outlive what it opens. Any failure throws Error.
class Dpdk : public Interface {
 public:
  // Call at most once in a process. With no arguments it can only open files, and root is not
  // needed. `drivers` are the only ones to load, such as "net_e1000"; with none, all are loaded.
  [[nodiscard]] static std::unique_ptr<Dpdk> Start(
      std::optional<std::vector<std::string>> eal_arguments = std::nullopt,
      std::vector<std::string> drivers = {});

  // `file` goes into each frame.
  [[nodiscard]] virtual std::unique_ptr<FrameSource> OpenFile(const Input& input,
                                                              std::uint32_t file) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Port> OpenNic(
      const std::string& device, std::uint16_t descriptors, const PortIdentity& identity,
      std::span<const Subscription> subscriptions) const = 0;
};

}  // namespace fxfix
