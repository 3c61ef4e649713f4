// Several captures as one: two lines in separate files, or slices in any order.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "host/capture/frame.hpp"
#include "host/core/time.hpp"

namespace fxfix {

class MergedSource final : public FrameSource {
 public:
  // Says when a frame was sent. Capture time stamps will not do: the files may come from hosts
  // whose clocks disagree.
  using SentAt = Timestamp (*)(const Frame&) noexcept;

  MergedSource(const std::vector<FrameSource*>& sources, SentAt sent_at);

  std::span<const Frame> NextBurst() override;
  [[nodiscard]] Progress Position() const noexcept override;

 private:
  struct Input {
    FrameSource* source = nullptr;
    std::span<const Frame> unread;
    Timestamp next_sent;
  };

  // Orders the heap: whether `left` must wait for `right`.
  static bool Later(const Input* left, const Input* right) noexcept;
  void Enqueue(Input& input) noexcept;

  SentAt sent_at_;
  std::vector<Input> inputs_;
  std::vector<Input*> heap_;
  std::vector<Input*> drained_;  // refilled only once their frames are no longer in use
  std::array<Frame, kBurst> burst_{};
};

}  // namespace fxfix
