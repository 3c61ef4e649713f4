// DPDK as the rest of the program sees it: a maker of ports.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/base/files/input.hpp"
#include "host/market/capture/igmp.hpp"
#include "host/market/capture/port.hpp"

namespace fxfix {

// It must outlive what it opens. Whatever fails throws Error.
class Dpdk {
 public:
  // Once in the life of a process. With no arguments it has only virtual devices, and needs no
  // root.
  [[nodiscard]] static std::unique_ptr<Dpdk> Start(
      std::optional<std::vector<std::string>> eal_arguments = std::nullopt);

  Dpdk() = default;
  Dpdk(const Dpdk&) = delete;
  Dpdk& operator=(const Dpdk&) = delete;
  virtual ~Dpdk() = default;

  // `file` goes into each frame.
  [[nodiscard]] virtual std::unique_ptr<FrameSource> OpenFile(const Input& input,
                                                              std::uint32_t file) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Port> OpenNic(const std::string& device,
                                                      std::uint16_t descriptors,
                                                      const Station& station,
                                                      std::span<const Endpoint> groups) const = 0;
};

}  // namespace fxfix
