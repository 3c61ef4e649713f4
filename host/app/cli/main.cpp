#include <unistd.h>

#include <array>
#include <cstdio>
#include <exception>

#include "host/app/cli/commands.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

Exit Main(std::vector<std::string> words) {
  // The usual 4 KiB would cost a long report a system call for every dozen rows.
  static std::array<char, 64 << 10> buffer;
  if (isatty(STDOUT_FILENO) == 0) std::setvbuf(stdout, buffer.data(), _IOFBF, buffer.size());
  Console console;
  try {
    const Commands commands = AllCommands();
    Command* const command = ParseCommandLine(commands, std::move(words), console);
    const Exit exit = command != nullptr ? command->Run(console) : Exit::kDone;
    console.Flush();
    return exit;
  } catch (const UsageError& error) {
    console.Fail(error.what());
    console.Note("--help shows the usage");
    return Exit::kUsage;
  } catch (const std::exception& error) {
    console.Fail(error.what());
    return Exit::kError;
  }
}

}  // namespace
}  // namespace fxfix

int main(int argc, char** argv) { return static_cast<int>(fxfix::Main({argv + 1, argv + argc})); }
