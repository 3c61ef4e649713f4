#include "host/engine/xrt/card_runner.hpp"

#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>

#include "host/base/os/descriptor.hpp"

namespace fxfix {

struct CardRunner::Shared {
  explicit Shared(const std::optional<std::string>& xclbin_path) : card(xclbin_path) {}

  void Serve() {
    pthread_setname_np(pthread_self(), "fxfix-card");
    while (!is_closing) {
      if (!started.Await(std::chrono::hours{1})) continue;
      started.Clear();
      if (!is_running.load(std::memory_order_acquire)) continue;
      status = card.Run(index);
      is_running.store(false, std::memory_order_release);
      ended.Signal();
    }
  }

  Card card;
  // Setting it hands the batch, `index` and `status` to the thread; clearing it hands them back.
  std::atomic<bool> is_running = false;
  std::size_t index = 0;
  int status = 0;
  std::atomic<bool> is_closing = false;
  Wakeup started;
  Wakeup ended;
};

CardRunner::CardRunner(const std::optional<std::string>& xclbin_path)
    : shared_(std::make_shared<Shared>(xclbin_path)),
      thread_([shared = shared_] { shared->Serve(); }) {}

CardRunner::~CardRunner() {
  if (IsRunning()) {
    // The card has hung, and XRT would wait for it at exit. Exit handlers run in reverse order, so
    // ours runs first.
    thread_.detach();
    on_exit(
        [](int status, void* /*unused*/) {
          std::fflush(nullptr);
          _exit(status);
        },
        nullptr);
    return;
  }
  shared_->is_closing = true;
  shared_->started.Signal();
  thread_.join();
}

Card& CardRunner::GetCard() const noexcept { return shared_->card; }

void CardRunner::Start(std::size_t batch_index) noexcept {
  shared_->index = batch_index;
  shared_->is_running.store(true, std::memory_order_release);
  shared_->started.Signal();
}

bool CardRunner::IsRunning() const noexcept {
  return shared_->is_running.load(std::memory_order_acquire);
}

std::optional<int> CardRunner::TryAwait(Duration longest) const noexcept {
  // `ended` may still be signalled from the previous batch.
  while (IsRunning() && shared_->ended.Await(longest)) shared_->ended.Clear();
  return IsRunning() ? std::nullopt : std::optional(shared_->status);
}

}  // namespace fxfix
