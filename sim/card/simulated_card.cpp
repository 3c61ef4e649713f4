#include "sim/card/simulated_card.hpp"

#include <ert.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "host/base/values/error.hpp"
#include "hw/card_layout.hpp"

namespace fxfix::sim {
namespace {

std::string Variable(const char* name) {
  const char* const value = secure_getenv(name);
  return value != nullptr ? value : "";
}

int NumberIn(std::string_view text, const char* name, int least, int most, int otherwise) {
  if (text.empty()) return otherwise;
  const int number = TryParseInteger<int>(text).value_or(-1);
  if (number < least || number > most)
    throw Error("{}: \"{}\" must be from {} to {}", name, text, least, most);
  return number;
}

int NumberFrom(const char* name, int least, int most, int otherwise) {
  return NumberIn(Variable(name), name, least, most, otherwise);
}

constexpr int kBillion = 1'000'000'000;

std::uint64_t ValueOf(card::Argument argument, std::span<const std::uint32_t> registers) {
  std::uint64_t value = 0;
  if (argument.offset + argument.size > registers.size_bytes())
    throw Error("the command lacks {}", argument.name);
  std::memcpy(&value, &registers[argument.offset / 4], argument.size);
  return value;
}

void FlipBits(std::span<std::byte> records, std::size_t record_size, std::size_t offset) {
  for (std::size_t at = offset; at < records.size(); at += record_size) records[at] ^= std::byte{2};
}

}  // namespace

SimulatedCard::SimulatedCard()
    : model_(NumberFrom("FXFIX_CARD_SEED", 1, kBillion, 1), Variable("FXFIX_CARD_WAVES")) {
  has_first_layout_ = NumberFrom("FXFIX_CARD_LAYOUT", card::kFirstLayout, card::kSecondLayout,
                                 card::kSecondLayout) == card::kFirstLayout;
  model_.Behaviour().stall_per_cent =
      NumberFrom("FXFIX_CARD_STALLS", 0, 95, MemoryBehaviour{}.stall_per_cent);
  if (const std::string text = Variable("FXFIX_CARD_FAULT"); !text.empty()) {
    std::string_view rest = text;
    fault_ = TryParseName<CardFault>(TakeUntil(rest, '@'));
    if (!fault_)
      throw Error("FXFIX_CARD_FAULT must be one of {}, and then @BATCH",
                  Join(NamesOf(CardFault{}), ", "));
    faulty_from_ = static_cast<std::uint64_t>(NumberIn(rest, "FXFIX_CARD_FAULT", 1, kBillion, 1));
  }
  std::thread([this] { Serve(); }).detach();
}

SimulatedCard::Handle SimulatedCard::Allocate(void* host, std::size_t size, unsigned flags) {
  const std::scoped_lock lock(mutex_, model_mutex_);
  const Handle handle = ++last_handle_;
  if (host == nullptr) {
    constexpr std::size_t kPage = DeviceMemory::kPage;
    host = std::memset(std::aligned_alloc(kPage, (size / kPage + 1) * kPage), 0, size);
    owned_.try_emplace(handle, static_cast<std::byte*>(host), std::free);
  }
  buffers_[handle] = {{static_cast<std::byte*>(host), size}, model_.Memory().Allocate(size), flags};
  return handle;
}

void SimulatedCard::Free(Handle handle) {
  const std::scoped_lock lock(mutex_, model_mutex_);
  model_.Memory().Free(buffers_[handle].address);
  buffers_.erase(handle);
  owned_.erase(handle);
}

SimulatedCard::Buffer SimulatedCard::Find(Handle handle) {
  const std::lock_guard lock(mutex_);
  const auto found = buffers_.find(handle);
  return found != buffers_.end() ? found->second : Buffer{};
}

bool SimulatedCard::TryCopy(Handle handle, bool to_device, std::size_t offset, std::size_t size) {
  const Buffer buffer = Find(handle);
  const std::lock_guard lock(model_mutex_);
  if (offset > buffer.host.size() || size > buffer.host.size() - offset) return false;
  const auto device = model_.Memory().At(buffer.address + offset, size);
  const auto host = buffer.host.subspan(offset, size);
  to_device ? std::copy(host.begin(), host.end(), device.begin())
            : std::copy(device.begin(), device.end(), host.begin());
  return true;
}

void SimulatedCard::Submit(Handle command) {
  const auto bytes = Find(command).host;
  const std::lock_guard lock(mutex_);
  commands_.emplace_back(reinterpret_cast<std::uint32_t*>(bytes.data()), bytes.size() / 4);
  changed_.notify_all();
}

bool SimulatedCard::AwaitEnd(std::uint64_t& seen, std::chrono::milliseconds longest) {
  std::unique_lock lock(mutex_);
  const bool has_ended = changed_.wait_for(lock, longest, [&] { return ended_ != seen; });
  seen = ended_;
  return has_ended;
}

void SimulatedCard::Serve() {
  for (std::uint64_t number = 1;; ++number) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !commands_.empty(); });
    const std::span<std::uint32_t> words = commands_.front();
    commands_.pop_front();
    lock.unlock();

    const auto fault = number >= faulty_from_ ? fault_ : std::nullopt;
    if (fault == CardFault::kHang) continue;
    // The header, the masks of compute units, and then an image of the registers.
    const std::uint32_t header = words.front();
    const std::uint32_t masks = 1 + (header >> 10U & 3U);
    std::uint32_t state = ERT_CMD_STATE_COMPLETED;
    try {
      if ((header >> 23U & 31U) != ERT_START_CU)
        throw Error("it knows no command but to start the kernel");
      if (fault != CardFault::kSkip)
        Execute(words.subspan(1 + masks, (header >> 12U & 0x7ffU) - masks), fault);
    } catch (const Error& error) {
      // OpenCL would not pass this on.
      fmt::print(stderr, "fxfix: simulated card: {}\n", error.what());
      state = ERT_CMD_STATE_ERROR;
    }
    lock.lock();
    std::atomic_ref(words.front()).store((header & ~15U) | state, std::memory_order_release);
    ++ended_;
    changed_.notify_all();
  }
}

void SimulatedCard::Execute(std::span<const std::uint32_t> registers,
                            std::optional<CardFault> fault) {
  const std::lock_guard lock(model_mutex_);
  const std::uint64_t count = ValueOf(card::kEventCount, registers);
  const auto events = model_.Memory().At(ValueOf(card::kEvents, registers), count * sizeof(Event));
  const auto room_and_flags = static_cast<std::uint32_t>(ValueOf(card::kAnswerRoom, registers));
  const std::uint32_t room = room_and_flags & ~card::kRoomFlags;
  const auto results = model_.Memory().At(ValueOf(card::kResults, registers),
                                          (1 + std::size_t{room}) * sizeof(SlotSums));
  MemoryBehaviour& behaviour = model_.Behaviour();
  behaviour.fails_reads = fault == CardFault::kReadError;
  behaviour.fails_writes = fault == CardFault::kWriteError;
  if (fault == CardFault::kDeadMemory) behaviour.stall_per_cent = 100;
  if (fault == CardFault::kFlipEvent) FlipBits(events, sizeof(Event), offsetof(Event, first));

  // As XRT's own driver does: every word after the control registers, the gaps too.
  for (std::uint32_t i = card::kEvents.offset / 4; i < registers.size(); ++i)
    model_.WriteRegister(4 * i, registers[i]);
  if (has_first_layout_) model_.WriteRegister(card::kAnswerRoom.offset, room);
  // Unless memory stalls, an event needs a clock and a read four. A beat of frames may set the
  // decoder going through all its instruments or slots, several times.
  const bool decodes =
      (room_and_flags & card::kHoldsFrames) != 0 && fault != CardFault::kDeadMemory;
  model_.Run((1'000 + (decodes ? 20'000 : 10) * count) * 100 /
             static_cast<std::uint64_t>(100 - behaviour.stall_per_cent % 100));

  if (fault == CardFault::kFlipSum)
    FlipBits(results.subspan(sizeof(card::Receipt)), sizeof(SlotSums), offsetof(SlotSums, volume));
  if (fault == CardFault::kOtherLayout)
    FlipBits(results, sizeof(SlotSums), offsetof(card::Receipt, stamp));
}

}  // namespace fxfix::sim
