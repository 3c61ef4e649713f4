#include "host/base/os/piece_pipeline.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "host/base/os/cores.hpp"
#include "host/base/os/turns.hpp"

namespace fxfix {
namespace {

// Of all pipelines, since several days may be replayed at once.
std::atomic<std::size_t> pipeline_threads = 0;

std::size_t CountSpareCores() {
  const std::size_t cores = CoresOfThisThread().size();
  return cores - std::min(cores, pipeline_threads.load());
}

class PiecePipeline {
 public:
  PiecePipeline(const PieceSteps<std::size_t>& steps, PieceThreads threads)
      : steps_(steps), threads_(threads) {
    ++pipeline_threads;
  }
  PiecePipeline(const PiecePipeline&) = delete;
  PiecePipeline& operator=(const PiecePipeline&) = delete;
  ~PiecePipeline() {
    {
      const std::scoped_lock lock(mutex_);
      is_stopping_ = true;
    }
    changed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
    pipeline_threads -= 1 + helpers_.size();
  }

  void Run() {
    std::unique_lock lock(mutex_);
    while (!has_ended_ || used_ < taken_) {
      if (threads_.may_block && TryTake(lock)) continue;
      Outcome& next = outcomes_[used_ % slots_];
      if (!next.is_ready) {
        // Rather than wait for a helper, the caller does a helper's work.
        if (!TryPrepare(lock) && !TryTake(lock)) changed_.wait(lock);
        continue;
      }
      if (next.failure) std::rethrow_exception(next.failure);
      lock.unlock();
      if (!steps_.use(used_ % slots_)) return;
      lock.lock();
      next.is_ready = false;
      // A short input is over before a thread would pay.
      if (++used_ == 1) StartHelpers();
      changed_.notify_all();
    }
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  struct Outcome {
    bool is_ready = false;
    std::exception_ptr failure;
  };

  void StartHelpers() {
    const std::size_t count =
        std::min(threads_.helpers ? *threads_.helpers : CountSpareCores(), kMaxPieceHelpers);
    if (count == 0) return;
    slots_ = count + 3;
    helpers_.reserve(count);
    try {
      for (; helpers_.size() < count; ++pipeline_threads) helpers_.emplace_back([this] { Help(); });
    } catch (const std::system_error&) {
      // They are only for speed, so carry on without them.
    }
  }

  void Help() {
    Lock lock(mutex_);
    while (!is_stopping_) {
      if (!TryPrepare(lock) && (threads_.may_block || !TryTake(lock))) changed_.wait(lock);
    }
  }

  template <typename Step>
  [[nodiscard]] static std::exception_ptr RunUnlocked(Lock& lock, Step step) {
    std::exception_ptr failure;
    lock.unlock();
    try {
      step();
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    return failure;
  }

  // These two return true if they have released the lock.
  bool TryTake(Lock& lock) {
    if (has_ended_ || is_taking_ || taken_ - used_ == slots_) return false;
    const std::size_t slot = taken_ % slots_;
    bool has_piece = false;
    is_taking_ = true;
    const auto failure = RunUnlocked(lock, [&] { has_piece = steps_.take(slot); });
    is_taking_ = false;
    has_ended_ = !has_piece;
    outcomes_[slot].failure = failure;
    if (has_piece || failure) ++taken_;
    changed_.notify_all();
    return true;
  }

  bool TryPrepare(Lock& lock) {
    if (begun_ == taken_) return false;
    const std::size_t slot = begun_++ % slots_;
    Outcome& outcome = outcomes_[slot];
    if (!outcome.failure) outcome.failure = RunUnlocked(lock, [&] { steps_.prepare(slot); });
    outcome.is_ready = true;
    changed_.notify_all();
    return true;
  }

  const PieceSteps<std::size_t>& steps_;
  PieceThreads threads_;
  std::vector<std::thread> helpers_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t slots_ = 1;
  std::array<Outcome, kMaxPieceSlots> outcomes_;
  std::size_t taken_ = 0;  // these three count pieces
  std::size_t begun_ = 0;
  std::size_t used_ = 0;
  bool is_taking_ = false;
  bool has_ended_ = false;
  bool is_stopping_ = false;
};

class PiecesInTurns {
 public:
  explicit PiecesInTurns(const PieceSteps<std::size_t>& steps) : steps_(steps) {}

  void Run() {
    std::jthread other;
    try {
      other = std::jthread([this] { Work(1); });
    } catch (const std::system_error&) {
      // It is only for speed, so carry on without it.
    }
    Work(0);
    if (other.joinable()) other.join();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void Work(std::size_t slot) noexcept {
    for (bool goes_on = true; goes_on;) {
      const std::uint32_t number = numbered_++;
      std::exception_ptr failure;
      bool has_piece = false;
      try {
        has_piece = TryTake(slot, number);
        if (has_piece) steps_.prepare(slot);
      } catch (...) {
        failure = std::current_exception();
      }
      const Turns::Turn turn(using_, number);
      if (is_over_) return;
      try {
        goes_on = !failure && has_piece && steps_.use(slot);
      } catch (...) {
        failure = std::current_exception();
        goes_on = false;
      }
      failure_ = failure;
      is_over_ = !goes_on;
    }
  }

  bool TryTake(std::size_t slot, std::uint32_t number) {
    const Turns::Turn turn(taking_, number);
    if (std::exchange(has_ended_, true)) return false;  // and so it stays, if `take` throws
    has_ended_ = !steps_.take(slot);
    return !has_ended_;
  }

  Turns taking_;
  Turns using_;
  const PieceSteps<std::size_t>& steps_;
  std::exception_ptr failure_;  // this and the next belong to the thread whose turn it is to use
  bool is_over_ = false;
  bool has_ended_ = false;  // and this, to take
  std::atomic<std::uint32_t> numbered_ = 0;
};

}  // namespace

void PassPiecesInTurns(const PieceSteps<std::size_t>& steps) { PiecesInTurns(steps).Run(); }

void PassPieces(const PieceSteps<std::size_t>& steps, PieceThreads threads) {
  PiecePipeline(steps, threads).Run();
}

}  // namespace fxfix
