#include "host/market/capture/merged_source.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace fxfix {

MergedSource::MergedSource(std::vector<Part> parts, SentAt sent_at) : sent_at_(sent_at) {
  for (Part& part : parts) cursors_.push_back({.part = std::move(part)});
  for (Cursor& cursor : cursors_) {
    cursor.sort_time = cursor.part.start;
    queue_.push_back(&cursor);
  }
  std::sort(queue_.begin(), queue_.end(), Later);
}

bool MergedSource::Later(const Cursor* left, const Cursor* right) noexcept {
  return std::tie(left->sort_time, left) > std::tie(right->sort_time, right);
}

// An outlier takes the time of the frame after it, so that one bad time stamp cannot hold its file
// back.
void MergedSource::SetSortTime(Cursor& cursor, Timestamp next_sent) noexcept {
  cursor.second_sent = cursor.unread.size() > 1 ? sent_at_(cursor.unread[1]) : cursor.sort_time;
  const bool is_outlier =
      next_sent > cursor.second_sent + std::chrono::seconds{1} && cursor.second_sent != kMinTime;
  cursor.sort_time = is_outlier ? cursor.second_sent : next_sent;
}

// Few files overlap, so it soon finds its place.
void MergedSource::SortLast() noexcept {
  for (Cursor** at = &queue_.back(); at != queue_.data() && Later(at[0], at[-1]); --at)
    std::swap(at[0], at[-1]);
}

void MergedSource::Refill(Cursor& cursor) {
  if (!cursor.source) {
    cursor.source = cursor.part.open();
    open_.push_back(cursor.source.get());
  }
  cursor.unread = cursor.source->NextBurst();
  if (!cursor.unread.empty()) {
    SetSortTime(cursor, sent_at_(cursor.unread.front()));
    queue_.push_back(&cursor);
    return SortLast();
  }
  if (auto warning = cursor.source->Warning()) warnings_.push_back(std::move(*warning));
  std::erase(open_, cursor.source.get());
  cursor.source.reset();
  cursor.has_ended = true;
}

std::span<const Frame> MergedSource::NextBurst() {
  if (drained_ != nullptr) Refill(*std::exchange(drained_, nullptr));
  std::size_t count = 0;
  while (count < kBurst && !queue_.empty() && drained_ == nullptr) {
    Cursor& cursor = *queue_.back();
    if (!cursor.source) {
      queue_.pop_back();
      Refill(cursor);
      continue;
    }
    const bool is_alone = queue_.size() == 1 && count == 0;
    if (!is_alone) burst_[count++] = cursor.unread.front();
    if (is_alone || cursor.unread.size() == 1) {
      queue_.pop_back();
      drained_ = &cursor;
      if (is_alone) return cursor.unread;
    } else {
      cursor.unread = cursor.unread.subspan(1);
      SetSortTime(cursor, cursor.second_sent);
      SortLast();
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
