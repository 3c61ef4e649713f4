// The future of each row of a plain tick file: by its symbol in any spelling, or else by --symbol
// and the file's name.
#pragma once

#include <map>

#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/future_spelling.hpp"
#include "host/market/ticks/readers/plain_row.hpp"

namespace fxfix::plain_csv {

class RowSymbols {
 public:
  struct Named {
    // In conventional units, whichever the vendor shows.
    [[nodiscard]] Price Conventional(Price price) const noexcept;

    Symbol symbol;  // blank if it cannot be a future's
    bool is_continuous = false;
    int extra_places = 0;
  };

  // Throws UnusableFileError if nothing names the future, or if two names differ.
  RowSymbols(const CsvTable& table, std::string_view title, std::vector<Symbol> given);

  // Valid until the next call. Throws Error if one future comes under two roots.
  [[nodiscard]] const Named& Of(const PlainRow& row) {
    if (!origin_.empty()) return latest_;
    const Named* const numbered = by_number_[row.values.symbol];
    return numbered != nullptr ? *numbered : Find(row);
  }
  // Each piece numbers its symbols anew.
  void StartPiece() noexcept { by_number_.fill(nullptr); }
  // Throws UnusableFileError if the only futures were continuous ones.
  void Finish(const std::string& path) const;

  // "6EH6 by --symbol"; blank if the rows name their own.
  [[nodiscard]] const std::string& Origin() const noexcept { return origin_; }

 private:
  void NameWholeFile(const CsvTable& table, std::string_view title);
  [[nodiscard]] const Named& Find(const PlainRow& row);
  [[nodiscard]] const Named& Learn(const CsvTable::Row& row, std::string_view text);
  [[nodiscard]] Named LookUp(const CsvTable::Row& row, const std::string& text);

  std::vector<Symbol> given_;
  std::optional<std::size_t> delivery_column_;
  bool has_globex_roots_ = false;  // then another root is another product's
  std::string origin_;
  std::string continuous_;  // an example
  bool has_contracts_ = false;
  CachedMap<std::string, Named> known_;
  std::array<const Named*, RoutineValues::kUnnumbered + 1> by_number_{};  // of those known
  std::map<Symbol, std::string> spellings_;
  Named latest_;
};

}  // namespace fxfix::plain_csv
