// A file's text, decoded as by ReadText, that can be gone through many times. If it is long, it is
// read again each time and not held.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/files/input.hpp"
#include "host/base/tables/csv_records.hpp"

namespace fxfix {

class LongText {
 public:
  static constexpr std::size_t kStartBytes = 64 << 10;

  // Throws Error as ReadText does.
  LongText(const Input& input, std::size_t max_bytes, std::size_t max_held_bytes = 4 << 20);
  // The text is decoded already.
  explicit LongText(std::string text) : text_(std::move(text)) {}

  // Whole lines, and at least kStartBytes of them unless that is all.
  [[nodiscard]] std::string_view Start() const noexcept;
  [[nodiscard]] bool IsLongerThanStart() const noexcept {
    return input_ || Start().size() != text_.size();
  }
  [[nodiscard]] std::string Whole() const;

  // Each piece is of whole lines. Stops when `visit` returns false. Throws Error if the file is
  // found to have changed.
  void ForEachPiece(const std::function<bool(std::string_view)>& visit) const;

 private:
  std::string text_;                 // all of it, or else its start
  std::optional<Input> input_;       // if it is not held
  std::vector<std::size_t> hashes_;  // of its pieces, so that every pass sees the same text
};

// The same records and errors as for the whole text.
void ForEachCsvRecord(const LongText& text, char delimiter, const std::string& path,
                      const std::function<bool(const CsvRecord&)>& visit);

}  // namespace fxfix
