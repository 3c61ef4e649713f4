// Generates the man page and the shell completion from the commands' declarations.
#pragma once

#include "host/app/cli/command.hpp"

namespace fxfix {

[[nodiscard]] std::string ManPage(const Commands& commands);
[[nodiscard]] std::string BashCompletion(const Commands& commands);

}  // namespace fxfix
