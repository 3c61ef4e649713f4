// The man page and the shell's completion, from what the commands declare.
#pragma once

#include "host/app/cli/command.hpp"

namespace fxfix {

[[nodiscard]] std::string ManPage(const Commands& commands);
[[nodiscard]] std::string BashCompletion(const Commands& commands);

}  // namespace fxfix
