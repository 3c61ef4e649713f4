// Several captures as one: two lines in separate files, or slices in any order.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "host/base/values/time.hpp"
#include "host/market/capture/frame.hpp"

namespace fxfix {

// A part is open only while its frames are being merged, so there may be thousands.
class MergedSource final : public FrameSource {
 public:
  // Returns when a frame was sent, or else kMinTime. Capture time stamps cannot be used: the files
  // may come from hosts whose clocks disagree.
  using SentAt = Timestamp (*)(const Frame&) noexcept;

  struct Part {
    std::function<std::unique_ptr<FrameSource>()> open;
    Timestamp start;  // when its first packet was sent
    std::uint64_t bytes = 0;
  };

  MergedSource(std::vector<Part> parts, SentAt sent_at);

  std::span<const Frame> NextBurst() override;
  [[nodiscard]] Progress Position() const noexcept override;
  void AddPins(std::vector<Pin>& pins) const override;
  [[nodiscard]] const std::vector<std::string>& Warnings() const noexcept { return warnings_; }

 private:
  struct Cursor {
    Part part;
    std::unique_ptr<FrameSource> source;
    std::span<const Frame> unread;
    Timestamp sort_time;
    Timestamp second_sent;  // of the frame after the next
    bool has_ended = false;
  };

  // Whether `left` comes after `right`.
  static bool Later(const Cursor* left, const Cursor* right) noexcept;
  void Refill(Cursor& cursor);
  void SetSortTime(Cursor& cursor, Timestamp next_sent) noexcept;
  void SortLast() noexcept;

  SentAt sent_at_;
  std::vector<Cursor> cursors_;
  std::vector<Cursor*> queue_;  // the earliest comes last
  std::vector<const FrameSource*> open_;
  Cursor* drained_ = nullptr;  // refilled only once its frames are no longer in use
  std::vector<std::string> warnings_;
  std::array<Frame, kBurst> burst_{};
};

}  // namespace fxfix
