// Runs the real program.
#pragma once

#include <string>
#include <vector>

namespace fxfix::test {

struct Ran {
  int status = 0;  // negative if a signal ended it
  std::string out;
  std::string err;
};

[[nodiscard]] std::string ProgramPath();
// The first word is looked up in PATH.
[[nodiscard]] Ran RunCommand(std::vector<std::string> words);
[[nodiscard]] Ran Fxfix(std::vector<std::string> arguments);

}  // namespace fxfix::test
