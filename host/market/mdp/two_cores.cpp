#include "host/market/mdp/two_cores.hpp"

#include <array>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>

namespace fxfix {
namespace {

// Lets threads through one at a time, in the order of their numbers.
class Turns {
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

class TwoCores {
 public:
  TwoCores(FrameSource& source, const UseChecked& use, std::size_t batch_frames)
      : source_(source), use_(use), batch_frames_(batch_frames) {}

  void Run() {
    std::jthread other;
    try {
      other = std::jthread([this] { Work(batches_[1]); });
    } catch (const std::system_error&) {
      // The thread is only for speed, so carry on without it.
    }
    Work(batches_[0]);
    if (other.joinable()) other.join();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct alignas(64) Batch {
    std::uint32_t number = 0;
    std::vector<Pin> pins;
    std::vector<Frame> frames;
    std::vector<CheckedFrame> checked;
    Progress position;
    std::exception_ptr failure;
  };

  void Work(Batch& batch) noexcept {
    while (TryRead(batch)) {
      CheckFrames(batch.frames, batch.checked.data());
      if (!TryUse(batch)) return;
    }
  }

  bool TryRead(Batch& batch) noexcept {
    batch.number = numbered_++;
    const Turns::Turn turn(reading_, batch.number);
    if (has_ended_) return false;
    batch.pins.clear();
    batch.frames.clear();
    try {
      Read(batch);
    } catch (...) {
      batch.failure = std::current_exception();
      has_ended_ = true;
    }
    return true;
  }

  // A short burst ends a piece of the file, and so is the best place to end a batch.
  void Read(Batch& batch) {
    batch.checked.resize(2 * batch_frames_ + FrameSource::kBurst);
    batch.frames.reserve(batch.checked.size());
    std::size_t first_pins = 0;  // one for each file that is open
    for (bool is_full = false; !is_full;) {
      const std::span<const Frame> burst = source_.NextBurst();
      has_ended_ = burst.empty();
      source_.AddPins(batch.pins);
      batch.frames.insert(batch.frames.end(), burst.begin(), burst.end());
      if (batch.frames.size() == burst.size()) first_pins = batch.pins.size();
      is_full = has_ended_ || batch.pins.size() >= first_pins + kMaxPins ||
                batch.frames.size() >= (burst.size() < FrameSource::kBurst ? 1 : 2) * batch_frames_;
    }
    batch.position = source_.Position();
  }

  bool TryUse(const Batch& batch) noexcept {
    const Turns::Turn turn(using_, batch.number);
    try {
      if (!failure_) use_(batch.frames, batch.checked.data(), batch.position);
      if (!failure_) failure_ = batch.failure;
    } catch (...) {
      failure_ = std::current_exception();
    }
    return !failure_;
  }

  // Bounds the memory when the frames are long.
  static constexpr std::size_t kMaxPins = 8;

  FrameSource& source_;
  const UseChecked& use_;
  std::size_t batch_frames_;
  std::array<Batch, 2> batches_;

  alignas(64) std::atomic<std::uint32_t> numbered_ = 0;
  Turns reading_;
  bool has_ended_ = false;  // belongs to the thread whose turn it is to read
  alignas(64) Turns using_;
  std::exception_ptr failure_;  // and this, to use
};

}  // namespace

void CheckOnTwoCores(FrameSource& source, const UseChecked& use, std::size_t batch_frames) {
  TwoCores(source, use, batch_frames).Run();
}

}  // namespace fxfix
