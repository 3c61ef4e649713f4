#include "host/capture/merged_source.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {

MergedSource::MergedSource(const std::vector<FrameSource*>& sources, SentAt sent_at)
    : sent_at_(sent_at) {
  for (FrameSource* const source : sources) inputs_.push_back({source, {}, {}});
  for (Input& input : inputs_) drained_.push_back(&input);
  heap_.reserve(inputs_.size());
}

bool MergedSource::Later(const Input* left, const Input* right) noexcept {
  return std::tie(left->next_sent, left) > std::tie(right->next_sent, right);
}

void MergedSource::Enqueue(Input& input) noexcept {
  input.next_sent = sent_at_(input.unread.front());
  heap_.push_back(&input);
  std::push_heap(heap_.begin(), heap_.end(), Later);
}

std::span<const Frame> MergedSource::NextBurst() {
  for (Input* const input : drained_) {
    input->unread = input->source->NextBurst();
    if (!input->unread.empty()) Enqueue(*input);
  }
  drained_.clear();

  std::size_t count = 0;
  while (count < kBurst && !heap_.empty() && drained_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end(), Later);
    Input& input = *heap_.back();
    heap_.pop_back();
    burst_[count++] = input.unread.front();
    input.unread = input.unread.subspan(1);
    if (input.unread.empty()) {
      drained_.push_back(&input);
    } else {
      Enqueue(input);
    }
  }
  return {burst_.data(), count};
}

Progress MergedSource::Position() const noexcept {
  Progress sum;
  for (const Input& input : inputs_) {
    const Progress part = input.source->Position();
    sum.done_bytes += part.done_bytes;
    sum.total_bytes += part.total_bytes;
  }
  return sum;
}

}  // namespace fxfix
