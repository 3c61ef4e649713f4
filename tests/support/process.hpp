// Runs the real program.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/scratch.hpp"

namespace fxfix::test {

struct ProcessResult {
  int status = 0;  // negative if a signal ended it
  std::string out;
  std::string err;
};

// A process in the background. It is killed if the test leaves it running.
class Running {
 public:
  enum class Output : std::uint8_t { kKept, kDiscarded };

  // The first word is looked up in PATH.
  explicit Running(std::vector<std::string> words, Output output = Output::kKept);
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running();

  [[nodiscard]] pid_t Id() const { return child_; }
  // Waits until its output holds that text so many times. Throws if it exits first, or after a
  // minute.
  void AwaitOutput(std::string_view text, int times = 1) const;
  ProcessResult Wait();
  ProcessResult Stop();

 private:
  Scratch scratch_;
  pid_t child_ = 0;
};

// The one built with the tests, unless FXFIX_PROGRAM names another.
[[nodiscard]] std::string ProgramPath();
[[nodiscard]] ProcessResult RunCommand(std::vector<std::string> words);
[[nodiscard]] ProcessResult Fxfix(std::vector<std::string> arguments);

}  // namespace fxfix::test
