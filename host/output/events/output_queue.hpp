// Queues lines for a reader that may be slow, and writes them on its own thread.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <thread>

#include "host/base/values/time.hpp"

namespace fxfix {

// While the reader is behind, a new line replaces an unwritten one with the same key. So only
// obsolete lines are dropped, and the latest line on every subject still arrives.
class OutputQueue {
 public:
  // It may block for ever, and so must own whatever it uses. It throws Error if it fails.
  using Write = std::function<void(const std::string&)>;

  struct Limits {
    std::size_t behind_bytes = 1 << 20;
    std::size_t max_bytes = std::size_t{1} << 30U;  // above this, the oldest lines are dropped
    Duration stuck = std::chrono::seconds{2};       // a write this slow counts as a failure
    Duration drain_timeout =
        std::chrono::seconds{1};   // at exit, give up on a reader idle this long
    std::size_t joined_bytes = 0;  // lines that are waiting are written together, up to this size
  };

  OutputQueue(Write write, Limits limits);
  ~OutputQueue();

  struct Line {
    std::string key;
    std::string text;
  };

  void Put(const std::string& key, std::string line);
  // Takes their text, and wakes the writer only once.
  void Put(std::span<Line> lines);
  // True if every line has been written, and the last without a failure.
  [[nodiscard]] bool IsIdle() const;
  // The current failure, if any.
  [[nodiscard]] std::optional<std::string> Failure() const;

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread writer_;
};

// Writes complete lines to standard output or standard error.
[[nodiscard]] OutputQueue::Write WriteTo(int descriptor);

}  // namespace fxfix
