#include "host/market/capture/merged_source.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace fxfix {

MergedSource::MergedSource(std::vector<Part> parts, SentAt sent_at) : sent_at_(sent_at) {
  for (Part& part : parts) strands_.push_back({.part = std::move(part)});
  for (Strand& strand : strands_) {
    strand.turn = strand.part.start;
    heap_.push_back(&strand);
  }
  std::make_heap(heap_.begin(), heap_.end(), Later);
}

bool MergedSource::Later(const Strand* left, const Strand* right) noexcept {
  return std::tie(left->turn, left) > std::tie(right->turn, right);
}

// The earlier of two frames decides, so that one wild stamp cannot hold its file back.
void MergedSource::Enqueue(Strand& strand, Timestamp next_sent) noexcept {
  strand.second_sent = strand.unread.size() > 1 ? sent_at_(strand.unread[1]) : strand.turn;
  const bool is_wild =
      next_sent > strand.second_sent + std::chrono::seconds{1} && strand.second_sent != kMinTime;
  strand.turn = is_wild ? strand.second_sent : next_sent;
  heap_.push_back(&strand);
  std::push_heap(heap_.begin(), heap_.end(), Later);
}

void MergedSource::Refill(Strand& strand) {
  if (!strand.source) strand.source = strand.part.open();
  strand.unread = strand.source->NextBurst();
  if (!strand.unread.empty()) return Enqueue(strand, sent_at_(strand.unread.front()));
  if (auto warning = strand.source->Warning()) warnings_.push_back(std::move(*warning));
  strand.source.reset();
  strand.has_ended = true;
}

std::span<const Frame> MergedSource::NextBurst() {
  if (drained_ != nullptr) Refill(*std::exchange(drained_, nullptr));
  std::size_t count = 0;
  while (count < kBurst && !heap_.empty() && drained_ == nullptr) {
    std::pop_heap(heap_.begin(), heap_.end(), Later);
    Strand& strand = *heap_.back();
    heap_.pop_back();
    if (!strand.source) {
      Refill(strand);
    } else if (heap_.empty() && count == 0) {
      drained_ = &strand;
      return strand.unread;
    } else {
      burst_[count++] = strand.unread.front();
      strand.unread = strand.unread.subspan(1);
      if (strand.unread.empty()) drained_ = &strand;
      if (!strand.unread.empty()) Enqueue(strand, strand.second_sent);
    }
  }
  return {burst_.data(), count};
}

Progress MergedSource::Position() const noexcept {
  Progress sum;
  for (const Strand& strand : strands_) {
    sum.done_bytes += strand.source      ? strand.source->Position().done_bytes
                      : strand.has_ended ? strand.part.bytes
                                         : 0;
    sum.total_bytes += strand.part.bytes;
  }
  return sum;
}

}  // namespace fxfix
