#include "host/base/files/read_ahead.hpp"

#include <system_error>

#include "host/base/os/cores.hpp"

namespace fxfix {

ReadAhead::~ReadAhead() {
  if (!worker_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    is_stopping_ = true;
  }
  changed_.notify_all();
  worker_.join();
}

void ReadAhead::Fill(Slot& slot) noexcept {
  try {
    // NOLINTNEXTLINE(*-avoid-c-arrays)
    if (!slot.memory)
      slot.memory = std::make_unique_for_overwrite<std::byte[]>(kHeadroom + kPieceBytes);
    slot.reading = source_.Read({&slot.memory[kHeadroom], kPieceBytes});
  } catch (...) {
    slot.failure = std::current_exception();
  }
}

ReadAhead::Piece ReadAhead::Next() {
  // Alone, it goes back and forth between two slots, which then stay in the cache.
  Slot& slot = slots_[taken_ % (worker_.joinable() ? kSlots : 2)];
  if (worker_.joinable()) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return filled_ > taken_; });
    // A wake-up costs about as much as a piece, so it waits until there is room for several.
    const bool is_low = filled_ - ++taken_ <= 2;
    lock.unlock();
    if (is_low) changed_.notify_all();
  } else {
    Fill(slot);
    filled_ = ++taken_;
    const bool goes_on = !slot.failure && slot.reading.size != 0;
    if (taken_ == kSlots + 2 && goes_on && is_file_ && CoresOfThisThread().size() > 1)
      TryStartWorker();
  }
  if (slot.failure) std::rethrow_exception(slot.failure);
  return {&slot.memory[kHeadroom], slot.reading};
}

void ReadAhead::TryStartWorker() {
  try {
    worker_ = std::thread([this] { Work(); });
  } catch (const std::system_error&) {
    // The thread is only for speed, so the reader goes on alone.
  }
}

void ReadAhead::Work() {
  std::unique_lock lock(mutex_);
  for (bool goes_on = true; goes_on;) {
    changed_.wait(lock, [&] { return is_stopping_ || filled_ - taken_ < kSlots - 2; });
    if (is_stopping_) return;
    Slot& slot = slots_[filled_ % kSlots];
    lock.unlock();
    Fill(slot);
    goes_on = !slot.failure && slot.reading.size != 0;
    lock.lock();
    ++filled_;
    changed_.notify_all();
  }
}

}  // namespace fxfix
