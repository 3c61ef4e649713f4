#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/core/error.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test {

std::string ProgramPath() { return FXFIX_PROGRAM; }

Ran RunCommand(std::vector<std::string> words) {
  const Scratch scratch;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, scratch.Path("out").c_str(),
                                   O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, scratch.Path("err").c_str(),
                                   O_WRONLY | O_CREAT, 0600);
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, pointers.front(), &files, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  if (failure != 0) throw Error("{} could not be started", words.front());
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          Contents(scratch.Path("out")), Contents(scratch.Path("err"))};
}

Ran Fxfix(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), ProgramPath());
  return RunCommand(std::move(arguments));
}

}  // namespace fxfix::test
