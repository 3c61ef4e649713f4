#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>
#include <utility>

#include "host/base/values/error.hpp"

namespace fxfix::test {

std::string ProgramPath() { return FromEnvironment("FXFIX_PROGRAM").value_or(FXFIX_PROGRAM); }

Running::Running(std::vector<std::string> words, Output output) {
  const std::string out = scratch_.Write("out", "");
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(
      &files, STDOUT_FILENO, output == Output::kKept ? out.c_str() : "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, scratch_.Write("err", "").c_str(),
                                   O_WRONLY, 0);
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  const int failure =
      posix_spawnp(&child_, pointers.front(), &files, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (failure != 0) throw Error("{} could not be started", words.front());
}

Running::~Running() {
  if (child_ == 0) return;
  kill(child_, SIGKILL);
  waitpid(child_, nullptr, 0);
}

void Running::AwaitOutput(std::string_view text, int times) const {
  const auto count = [&] {
    const std::string output = Contents(scratch_.Path("out"));
    int found = 0;
    for (auto at = output.find(text); at != std::string::npos; at = output.find(text, at + 1))
      ++found;
    return found;
  };
  for (int tries = 0; count() < times; ++tries) {
    siginfo_t ended{};
    waitid(P_PID, static_cast<id_t>(child_), &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid != 0 || tries == 3'000) {
      throw Error("{} never came:\n{}{}", text, Contents(scratch_.Path("out")),
                  Contents(scratch_.Path("err")));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds{20});
  }
}

ProcessResult Running::Wait() {
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          Contents(scratch_.Path("out")), Contents(scratch_.Path("err"))};
}

ProcessResult Running::Stop() {
  kill(child_, SIGTERM);
  return Wait();
}

ProcessResult RunCommand(std::vector<std::string> words) {
  return Running(std::move(words)).Wait();
}

ProcessResult Fxfix(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), ProgramPath());
  return RunCommand(std::move(arguments));
}

}  // namespace fxfix::test
