#include "host/base/files/read_ahead.hpp"

#include <algorithm>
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

void ReadAhead::Renew(Memory& memory) {
  const auto is_free = [](const Memory& spare) { return spare.use_count() == 1; };
  const auto spare = std::find_if(spare_.begin(), spare_.end(), is_free);
  if (spare != spare_.end() && memory) return memory.swap(*spare);
  if (memory) spare_.push_back(memory);
  // NOLINTNEXTLINE(*-avoid-c-arrays)
  memory = std::make_unique_for_overwrite<std::byte[]>(kHeadroom + kPieceBytes);
}

void ReadAhead::Fill(Slot& slot) noexcept {
  try {
    if (!slot.memory || (!wants_worker_ && slot.memory.use_count() > 1)) Renew(slot.memory);
    slot.result = source_->Read({slot.memory.get() + kHeadroom, kPieceBytes});
  } catch (...) {
    slot.failure = std::current_exception();
  }
}

ReadAhead::Piece ReadAhead::Next() {
  // Without the worker, alternate between two slots so that they stay in the cache.
  Slot& slot = slots_[taken_ % (worker_.joinable() ? kSlots : 2)];
  if (worker_.joinable()) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return filled_ > taken_; });
    // A wake-up costs about as much as a piece, so wake the worker only when several slots are
    // free.
    const bool is_low = filled_ - ++taken_ <= 2;
    lock.unlock();
    if (is_low) changed_.notify_all();
  } else {
    Fill(slot);
    filled_ = ++taken_;
    const bool has_more = !slot.failure && slot.result.size != 0;
    if (taken_ == kSlots + 2 && has_more && wants_worker_ && CoresOfThisThread().size() > 1)
      TryStartWorker();
  }
  if (slot.failure) std::rethrow_exception(slot.failure);
  return {slot.memory.get() + kHeadroom, slot.result, slot.memory};
}

void ReadAhead::TryStartWorker() {
  try {
    worker_ = std::thread([this] { Work(); });
  } catch (const std::system_error&) {
    // The thread is only for speed, so carry on without it.
  }
}

void ReadAhead::Work() {
  std::unique_lock lock(mutex_);
  for (bool has_more = true; has_more;) {
    changed_.wait(lock, [&] { return is_stopping_ || filled_ - taken_ < kSlots - 2; });
    if (is_stopping_) return;
    Slot& slot = slots_[filled_ % kSlots];
    lock.unlock();
    Fill(slot);
    has_more = !slot.failure && slot.result.size != 0;
    lock.lock();
    ++filled_;
    changed_.notify_all();
  }
}

}  // namespace fxfix
