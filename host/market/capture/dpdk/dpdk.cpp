#include "host/market/capture/dpdk/dpdk.hpp"

#include "host/market/capture/dpdk/dpdk_file.hpp"
#include "host/market/capture/dpdk/dpdk_nic.hpp"

namespace fxfix {
namespace {

class StartedDpdk final : public Dpdk {
 public:
  explicit StartedDpdk(std::vector<std::string> eal_arguments)
      : runtime_(std::move(eal_arguments)) {}

  [[nodiscard]] std::unique_ptr<FrameSource> OpenFile(const Input& input,
                                                      std::uint32_t file) const override {
    return std::make_unique<DpdkFile>(runtime_, input, file);
  }
  [[nodiscard]] std::unique_ptr<Port> OpenNic(const std::string& device, std::uint16_t descriptors,
                                              const PortIdentity& identity,
                                              std::span<const Endpoint> groups) const override {
    return std::make_unique<DpdkNic>(runtime_, DpdkPortOptions{device, descriptors, true}, identity,
                                     groups);
  }

 private:
  DpdkRuntime runtime_;
};

}  // namespace

std::unique_ptr<Dpdk> Dpdk::Start(std::optional<std::vector<std::string>> eal_arguments) {
  return std::make_unique<StartedDpdk>(eal_arguments ? std::move(*eal_arguments)
                                                     : DpdkRuntime::UnprivilegedArguments());
}

}  // namespace fxfix
