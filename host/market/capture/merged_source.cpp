#include "host/market/capture/merged_source.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace fxfix {

MergedSource::MergedSource(std::vector<Part> parts, SentAt sent_at) : sent_at_(sent_at) {
  for (Part& part : parts) cursors_.push_back({.part = std::move(part)});
  for (Cursor& cursor : cursors_) {
    cursor.sort_time = cursor.part.start;
    heap_.push_back(&cursor);
  }
  std::make_heap(heap_.begin(), heap_.end(), Later);
}

bool MergedSource::Later(const Cursor* left, const Cursor* right) noexcept {
  return std::tie(left->sort_time, left) > std::tie(right->sort_time, right);
}

// An outlier takes the time of the frame after it, so that one bad time stamp cannot hold its file
// back.
void MergedSource::Enqueue(Cursor& cursor, Timestamp next_sent) noexcept {
  cursor.second_sent = cursor.unread.size() > 1 ? sent_at_(cursor.unread[1]) : cursor.sort_time;
  const bool is_outlier =
      next_sent > cursor.second_sent + std::chrono::seconds{1} && cursor.second_sent != kMinTime;
  cursor.sort_time = is_outlier ? cursor.second_sent : next_sent;
  heap_.push_back(&cursor);
  std::push_heap(heap_.begin(), heap_.end(), Later);
}

void MergedSource::Refill(Cursor& cursor) {
  if (!cursor.source) {
cursor.source = cursor.part.open();
open_.push_back(cursor.source.get());
}
  cursor.unread = cursor.source->NextBurst();
  if (!cursor.unread.empty()) return Enqueue(cursor, sent_at_(cursor.unread.front()));
  if (auto warning = cursor.source->Warning()) warnings_.push_back(std::move(*warning));
  std::erase(open_, cursor.source.get());
cursor.source.reset();
  cursor.has_ended = true;
}

std::span<const Frame> MergedSource::NextBurst() {
  if (drained_ != nullptr) Refill(*std::exchange(drained_, nullptr));
  std::size_t count = 0;
  while (count < kBurst && !heap_.empty() && drained_ == nullptr) {
    std::pop_heap(heap_.begin(), heap_.end(), Later);
    Cursor& cursor = *heap_.back();
    heap_.pop_back();
    if (!cursor.source) {
      Refill(cursor);
    } else if (heap_.empty() && count == 0) {
      drained_ = &cursor;
      return cursor.unread;
    } else {
      burst_[count++] = cursor.unread.front();
      cursor.unread = cursor.unread.subspan(1);
      if (cursor.unread.empty()) drained_ = &cursor;
      if (!cursor.unread.empty()) Enqueue(cursor, cursor.second_sent);
    }
  }
  return {burst_.data(), count};
}

void MergedSource::AddPins(std::vector<Pin>& pins) const {
 for (const FrameSource* const source : open_) source->AddPins(pins);
}

Progress MergedSource::Position() const noexcept {
  Progress sum;
  for (const Cursor& cursor : cursors_) {
    sum.done_bytes += cursor.source      ? cursor.source->Position().done_bytes
                      : cursor.has_ended ? cursor.part.bytes
                                         : 0;
    sum.total_bytes += cursor.part.bytes;
  }
  return sum;
}

}  // namespace fxfix
