// Lines on their way to a reader who may be slow. A thread of its own does the waiting.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>

#include "host/base/values/time.hpp"

namespace fxfix {

// While the reader is behind, a line takes the place of an unwritten one with the same key. So what
// is passed over is obsolete, and the latest word on every subject still comes.
class OutputQueue {
 public:
  // It may block for ever, and so must own whatever it uses. It throws Error if it fails.
  using Write = std::function<void(const std::string&)>;

  struct Limits {
    std::size_t behind_bytes = 1 << 20;
    std::size_t most_bytes = std::size_t{1} << 30U;  // beyond which the oldest lines are dropped
    Duration stuck = std::chrono::seconds{2};        // on one line, before that is trouble
    Duration farewell = std::chrono::seconds{1};  // a reader that takes nothing this long is left
  };

  OutputQueue(Write write, Limits limits);
  OutputQueue(const OutputQueue&) = delete;
  OutputQueue& operator=(const OutputQueue&) = delete;
  ~OutputQueue();

  void Put(const std::string& key, std::string line);
  // What is wrong at present, if anything.
  [[nodiscard]] std::optional<std::string> Failure() const;

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread writer_;
};

// Writes whole lines to standard output or standard error.
[[nodiscard]] OutputQueue::Write WriteTo(int descriptor);

}  // namespace fxfix
