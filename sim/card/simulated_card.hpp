// What XRT's driver calls do on the simulated card: buffers, and commands run by a thread of its
// own.
#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>

#include "host/base/values/text.hpp"
#include "sim/card/card_model.hpp"

namespace fxfix::sim {

enum class CardFault : std::uint8_t {
  kHang,        // the command never ends
  kDeadMemory,  // so that the kernel runs into the clock limit
  kSkip,        // the command ends without having run
  kReadError,
  kWriteError,
  kFlipEvent,  // a bit in each event's price, or in each beat of frames, on its way in
  kFlipSum,
  kOtherLayout,
};
constexpr auto NamesOf(CardFault /*unused*/) {
  return NameList("hang", "dead-memory", "skip", "read-error", "write-error", "flip-event",
                  "flip-sum", "other-layout");
}

// Thread-safe.
class SimulatedCard {
 public:
  using Handle = unsigned;

  struct Buffer {
    std::span<std::byte> host;
    std::uint64_t address = 0;  // on the device
    unsigned flags = 0;
  };

  // Configured from the environment; throws Error if that is invalid. It must never be destroyed.
  SimulatedCard();

  // If `host` is null, host memory is allocated too.
  [[nodiscard]] Handle Allocate(void* host, std::size_t size, unsigned flags);
  void Free(Handle handle);
  [[nodiscard]] Buffer Find(Handle handle);
  // False if that lies outside the buffer.
  [[nodiscard]] bool TryCopy(Handle handle, bool to_device, std::size_t offset, std::size_t size);

  void Submit(Handle command);
  // True if more commands have ended than `seen`, which it brings up to date.
  [[nodiscard]] bool AwaitEnd(std::uint64_t& seen, std::chrono::milliseconds longest);

 private:
  void Serve();
  void Execute(std::span<const std::uint32_t> registers, std::optional<CardFault> fault);

  bool has_first_layout_ = false;  // so it ignores the flags
  std::optional<CardFault> fault_;
  std::uint64_t faulty_from_ = 1;  // the number of the command

  std::mutex model_mutex_;
  CardModel model_;

  std::mutex mutex_;  // for all that follows
  std::condition_variable changed_;
  std::map<Handle, Buffer> buffers_;
  std::map<Handle, std::unique_ptr<std::byte, void (*)(void*)>> owned_;
  Handle last_handle_ = 0;
  std::deque<std::span<std::uint32_t>> commands_;
  std::uint64_t ended_ = 0;
};

}  // namespace fxfix::sim
