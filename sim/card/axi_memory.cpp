#include "sim/card/axi_memory.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"

namespace fxfix::sim {
namespace {

// True if the channel transfers in this clock.
template <typename Payload>
bool Handshake(const std::optional<Payload>& offered, bool is_ready,
               std::optional<Payload>& untaken, std::string_view channel) {
  if (untaken && offered != untaken) throw Error("AXI: {} changed before it was taken", channel);
  untaken = is_ready ? std::nullopt : offered;
  return offered && is_ready;
}

}  // namespace

void AxiMemory::Clock(const AxiRequests& requests) {
  ++clock_;
  if (Handshake(requests.read, replies_.takes_read, untaken_.read, "a read address"))
    reads_.push_back(Admit(*requests.read));
  if (Handshake(requests.write, replies_.takes_write, untaken_.write, "a write address"))
    writes_.push_back(Admit(*requests.write));
  if (Handshake(requests.data, replies_.takes_data, untaken_.data, "write data"))
    written_.push_back(*requests.data);
  if (requests.takes_data) replies_.data.reset();
  if (requests.takes_response) replies_.write_failed.reset();
  Store();
  ChooseReplies();
}

AxiMemory::Burst AxiMemory::Admit(const AxiAddress& request) {
  const std::size_t bytes = (request.length + 1) * sizeof(MemoryBeat);
  const auto refuse = [&](std::string_view cause) {
    throw Error("AXI: the burst of {} bytes at {:#x} {}", bytes, request.address, cause);
  };
  if (request.size != AxiAddress{}.size || request.burst != AxiAddress{}.burst)
    refuse("is not of whole, incrementing beats");
  if (request.address % sizeof(MemoryBeat) != 0) refuse("is not aligned");
  if (request.address % DeviceMemory::kPage + bytes > DeviceMemory::kPage) refuse("crosses 4 KiB");
  if (memory_.At(request.address, bytes).empty()) refuse("lies in no buffer");
  return {request.address, request.length + 1, clock_ + behaviour.latency};
}

void AxiMemory::Store() {
  for (; !writes_.empty() && !written_.empty(); written_.pop_front()) {
    Burst& burst = writes_.front();
    const AxiData& data = written_.front();
    if (data.is_last != (burst.beats == 1))
      throw Error("AXI: WLAST does not mark the end of its burst");
    const auto place = memory_.At(burst.address, sizeof(MemoryBeat));
    for (std::size_t i = 0; i < place.size(); ++i) {
      if ((data.strobes >> i & 1U) != 0) place[i] = data.beat.at(i);
    }
    burst.address += sizeof(MemoryBeat);
    if (--burst.beats != 0) continue;
    responses_.push_back(clock_ + behaviour.latency);
    writes_.pop_front();
  }
}

void AxiMemory::ChooseReplies() {
  replies_.takes_read = IsReady();
  replies_.takes_write = IsReady();
  replies_.takes_data = IsReady();
  if (!replies_.data && !reads_.empty() && reads_.front().due <= clock_ && IsReady()) {
    Burst& burst = reads_.front();
    AxiData& data = replies_.data.emplace(
        AxiData{.is_last = burst.beats == 1, .failed = behaviour.fails_reads});
    std::ranges::copy(memory_.At(burst.address, sizeof(MemoryBeat)), data.beat.begin());
    burst.address += sizeof(MemoryBeat);
    if (--burst.beats == 0) reads_.pop_front();
  }
  if (!replies_.write_failed && !responses_.empty() && responses_.front() <= clock_ && IsReady()) {
    replies_.write_failed = behaviour.fails_writes;
    responses_.pop_front();
  }
}

void AxiMemory::Reset() noexcept {
  replies_ = {};
  untaken_ = {};
  reads_.clear();
  writes_.clear();
  written_.clear();
  responses_.clear();
}

bool AxiMemory::IsIdle() const noexcept {
  return reads_.empty() && writes_.empty() && written_.empty() && responses_.empty() &&
         !replies_.data && !replies_.write_failed && !untaken_.read && !untaken_.write &&
         !untaken_.data;
}

}  // namespace fxfix::sim
