// The options of the commands that read captures.
#pragma once

#include "host/app/cli/shared_options.hpp"

namespace fxfix {

struct ReplayOptions {
  void Declare(Arguments& arguments);
  [[nodiscard]] ReplayResult Run(Calendar& calendar, ControlPath& control, Console& console);

  ReplayRequest request;
  DefinitionsOption definitions;
  std::optional<std::string> spot_path;
  std::optional<std::string> channels_path;
  std::optional<std::string> credentials_path;
  Spelling spelling;
};

}  // namespace fxfix
