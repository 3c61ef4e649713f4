// Lets threads through one at a time, in the order of their numbers.
#pragma once

#include <atomic>
#include <cstdint>
#include <thread>

namespace fxfix {

class alignas(64) Turns {
 public:
  class Turn {
   public:
    Turn(Turns& turns, std::uint32_t number) noexcept : next_(turns.next_) {
      // Waking an idle core takes as long as a batch, so a thread sleeps only after a while.
      constexpr int kYields = 1'000;
      for (int tries = 0; next_ != number; ++tries) {
        if (tries < kYields) {
          std::this_thread::yield();
        } else if (const std::uint32_t next = next_; next != number) {
          next_.wait(next);
        }
      }
    }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() {
      ++next_;
      next_.notify_all();
    }

   private:
    std::atomic<std::uint32_t>& next_;
  };

 private:
  std::atomic<std::uint32_t> next_ = 0;
};

}  // namespace fxfix
