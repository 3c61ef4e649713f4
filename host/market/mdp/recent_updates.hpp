// An instrument's latest book updates. A snapshot trails the live feed, and these bring it up to
// date.
#pragma once

#include <array>
#include <cstdint>

#include "host/market/mdp/book.hpp"

namespace fxfix {

class RecentUpdates {
 public:
  // Every update after this RptSeq will be added.
  void Start(std::uint32_t rpt_seq) noexcept {
    complete_after_ = rpt_seq;
    count_ = 0;
  }

  void Add(BookUpdate update) noexcept {
    BookUpdate& place = updates_[count_ % kSize];
    if (count_++ >= kSize) complete_after_ = place.rpt_seq;
    place = update;
  }

  // Visits the updates after that RptSeq. False, with no visit, if some of them are missing.
  template <typename Visit>
  [[nodiscard]] bool TryReplayAfter(std::uint32_t rpt_seq, Visit visit) const noexcept {
    if (rpt_seq < complete_after_) return false;
    for (std::uint64_t i = count_ > kSize ? count_ - kSize : 0; i < count_; ++i) {
      if (updates_[i % kSize].rpt_seq > rpt_seq) visit(updates_[i % kSize]);
    }
    return true;
  }

 private:
  static constexpr std::size_t kSize = 256;

  std::uint32_t complete_after_ = 0;
  std::uint64_t count_ = 0;
  std::array<BookUpdate, kSize> updates_;
};

}  // namespace fxfix
