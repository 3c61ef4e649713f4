// File descriptors, and waiting for them.
#pragma once

#include <poll.h>

#include <span>
#include <string_view>
#include <utility>

#include "host/base/values/time.hpp"

namespace fxfix {

class Descriptor {
 public:
  // Takes what a system call returned. Throws Error, naming the action, if that call failed.
  Descriptor(int number, std::string_view action);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  [[nodiscard]] int Number() const noexcept { return number_; }
  [[nodiscard]] pollfd Readable() const noexcept { return {number_, POLLIN, 0}; }
  [[nodiscard]] pollfd Writable() const noexcept { return {number_, POLLOUT, 0}; }

 private:
  int number_;
};

// Waits until one is ready, or until `longest` has passed.
void WaitForAny(std::span<pollfd> descriptors, Duration longest) noexcept;

// Wakes another thread. Signal never blocks.
class Wakeup {
 public:
  Wakeup();

  void Signal() const noexcept;
  void Clear() const noexcept;
  [[nodiscard]] pollfd Readable() const noexcept { return event_.Readable(); }
  // True if it is already signalled, or is signalled within that time.
  [[nodiscard]] bool Await(Duration longest) const noexcept;

 private:
  Descriptor event_;
};

}  // namespace fxfix
