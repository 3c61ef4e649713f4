#include "host/market/ticks/file_choice.hpp"

#include <algorithm>

namespace fxfix {
namespace {

// A file that starts this soon after another ends counts as its continuation.
constexpr Duration kMaxPauseBetweenFiles = std::chrono::seconds{2};

// The slices are in order of their start.
FileChoice JoinFiles(const std::vector<FileSlice>& slices, Window window) {
  for (const FileSlice& one : slices) {
    const Span covered = one.slice->covered;
    if (covered.from <= window.start && covered.to >= window.end) return {{one}, {{covered}}};
  }
  FileChoice choice;
  for (const FileSlice& next : slices) {
    const Span covered = next.slice->covered;
    const Timestamp end = choice.extent ? choice.extent->span.to : kMinTime;
    if (end >= window.end) break;
    const bool leaves_gap = covered.from > end + kMaxPauseBetweenFiles;
    if (!choice.extent ||
        (end < window.start && covered.to > end && (covered.from <= end || leaves_gap))) {
      choice = {{next}, {{covered}}};
    } else if (covered.from > end) {
      choice.slices.push_back(next);
      choice.extent->span.to = covered.to;
      choice.extent->has_gap |= leaves_gap;
    }
  }
  return choice;
}

}  // namespace

FileChoice ChooseFiles(std::vector<FileSlice> slices, bool TickFacts::*holds, Window window) {
  std::erase_if(slices, [&](const FileSlice& one) { return !(one.file->facts.*holds); });
  std::stable_sort(slices.begin(), slices.end(), [](const FileSlice& left, const FileSlice& right) {
    return std::pair(left.slice->covered.from, right.slice->covered.to) <
           std::pair(right.slice->covered.from, left.slice->covered.to);
  });
  FileChoice choice = JoinFiles(slices, window);
  for (const auto& [file, slice] : choice.slices) {
    choice.extent->has_gap |= slice->has_gap;
    choice.extent->is_disordered |= slice->is_disordered;
  }
  return choice;
}

}  // namespace fxfix
