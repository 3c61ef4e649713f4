#include "host/output/events/output_queue.hpp"

#include <unistd.h>

#include <condition_variable>
#include <list>
#include <mutex>
#include <unordered_map>

#include "host/base/files/file.hpp"
#include "host/base/os/clocks.hpp"
#include "host/base/os/descriptor.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

struct OutputQueue::Shared {
  using Lines = std::list<Line>;

  std::string Remove(Lines::iterator line) {
    const auto indexed = latest.find(line->key);
    if (indexed != latest.end() && indexed->second == line) latest.erase(indexed);
    std::string text = std::move(line->text);
    bytes -= text.size();
    lines.erase(line);
    return text;
  }

  void Add(Line line) {
    const auto obsolete = latest.find(line.key);
    if (bytes > limits.behind_bytes && obsolete != latest.end()) {
      Remove(obsolete->second);
      is_behind = true;
    }
    while (bytes > limits.max_bytes) {
      Remove(lines.begin());
      is_behind = true;
    }
    bytes += line.text.size();
    const auto added = lines.insert(lines.end(), std::move(line));
    latest[added->key] = added;
  }

  void Run() {
    std::unique_lock lock(mutex);
    while (true) {
      changed.wait(lock, [&] { return is_closing || !lines.empty(); });
      if (lines.empty()) break;
      std::string text = Remove(lines.begin());
      while (!lines.empty() && text.size() + lines.front().text.size() <= limits.joined_bytes)
        text += Remove(lines.begin());
      writing_since = ReadSteadyClock();
      lock.unlock();
      std::optional<std::string> error;
      try {
        write(text);
      } catch (const Error& caught) {
        error = caught.what();
      }
      lock.lock();
      failure = std::move(error);
      ++written;
      writing_since.reset();
      is_behind = is_behind && !lines.empty();
    }
    is_done = true;
    changed.notify_all();
  }

  Write write;
  Limits limits;
  std::mutex mutex;  // guards the members below
  std::condition_variable changed;
  Lines lines;
  std::unordered_map<std::string, Lines::iterator> latest;
  std::size_t bytes = 0;
  std::uint64_t written = 0;
  std::optional<Timestamp> writing_since;
  std::optional<std::string> failure;
  bool is_behind = false;  // lines have been dropped since the reader last caught up
  bool is_closing = false;
  bool is_done = false;
};

OutputQueue::OutputQueue(Write write, Limits limits)
    : shared_(new Shared{std::move(write), limits}),
      writer_([shared = shared_] { shared->Run(); }) {}

OutputQueue::~OutputQueue() {
  std::unique_lock lock(shared_->mutex);
  shared_->is_closing = true;
  shared_->changed.notify_all();
  for (std::uint64_t written = ~shared_->written;
       !shared_->is_done && written != shared_->written;) {
    written = shared_->written;
    shared_->changed.wait_for(lock, shared_->limits.drain_timeout,
                              [&] { return shared_->is_done; });
  }
  const bool is_done = shared_->is_done;
  lock.unlock();
  is_done ? writer_.join() : writer_.detach();
}

void OutputQueue::Put(const std::string& key, std::string line) {
  Line one{key, std::move(line)};
  Put({&one, 1});
}

void OutputQueue::Put(std::span<Line> lines) {
  {
    const std::lock_guard lock(shared_->mutex);
    for (Line& line : lines) shared_->Add(std::move(line));
  }
  shared_->changed.notify_one();
}

bool OutputQueue::IsIdle() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->lines.empty() && !shared_->writing_since && !shared_->failure;
}

std::optional<std::string> OutputQueue::Failure() const {
  const std::lock_guard lock(shared_->mutex);
  if (shared_->is_behind && !shared_->failure)
    return "the reader is behind, so obsolete events are passed over";
  const auto since = shared_->writing_since;
  if (since && ReadSteadyClock() - *since >= shared_->limits.stuck)
    return "the reader has stopped taking events";
  return shared_->failure;
}

OutputQueue::Write WriteTo(int descriptor) {
  return [descriptor](const std::string& line) {
    for (std::string_view rest = line; !rest.empty();) {
      const ssize_t count = write(descriptor, rest.data(), rest.size());
      if (count >= 0) {
        rest.remove_prefix(static_cast<std::size_t>(count));
      } else if (errno == EAGAIN) {
        pollfd writable{descriptor, POLLOUT, 0};
        WaitForAny({&writable, 1}, std::chrono::hours{1});
      } else if (errno != EINTR) {
        throw Error("could not write: {}", LastSystemError());
      }
    }
  };
}

}  // namespace fxfix
