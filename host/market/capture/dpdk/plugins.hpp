// Makes DPDK load only some of its drivers.
//
// A shared EAL always loads all of its plug-in folder, and has no option against that. So the
// chosen drivers are named with its -d, and the folder lists as empty while it starts. An EAL that
// came to list it in another way would only load every driver again.
#pragma once

#include <string>
#include <vector>

namespace fxfix {

// Must be alive on the thread that starts the EAL.
class ChosenPlugins {
 public:
  // `drivers` are such as "net_e1000". Each brings the buses that it links to. With none, or if one
  // is not in the folder, all are loaded.
  explicit ChosenPlugins(std::vector<std::string> drivers);
  ChosenPlugins(const ChosenPlugins&) = delete;
  ChosenPlugins& operator=(const ChosenPlugins&) = delete;
  ~ChosenPlugins();

  [[nodiscard]] const std::vector<std::string>& EalArguments() const noexcept { return arguments_; }

 private:
  std::vector<std::string> arguments_;
};

}  // namespace fxfix
