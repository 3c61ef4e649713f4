// Accounts for the columns of a plain tick file that its reader did not ask for, by their headings
// and by their cells.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/readers/vocabulary.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

struct RowMarks {
  // kTrade, kQuote, kBid, kAsk or kNoMatch; or kRegular if no cell says what the row is.
  CellMeaning kind = CellMeaning::kRegular;
  std::string implied{};    // an error message, if the row is implied and that matters
  std::string objection{};  // an error message, if the row cannot be read for certain
};

class RowMarker {
 public:
  // The table's first rows show what each column holds. `names_trades` is whether another column,
  // such as a trade id, shows that a side can only be the aggressor's.
  RowMarker(const CsvTable& table, const Column& symbol, const Column& price, bool names_trades);

  [[nodiscard]] RowMarks Read(const CsvTable::Row& row) {
    return others_.empty() ? RowMarks() : ReadOthers(row);
  }
  // What the table's other column of that index is taken for; blank for nothing.
  [[nodiscard]] std::string_view MeaningOf(std::size_t index) const;

 private:
  struct Other {
    std::size_t index = 0;
    std::string heading;
    ColumnRole role = ColumnRole::kUnknown;
    CellMeaning mark = CellMeaning::kUnknown;
    bool has_typed_letters = false;  // B is a bid, and not a buy
    bool has_quotes = false;         // so a blank need not be a trade
    bool is_aggressors = false;      // its bids and asks are where trades were made
    bool may_be_sides = false;       // its unknown codes behave as bids and asks
    // What every row has held so far, if that is not understood and so tells no rows apart.
    std::optional<std::string> constant{};
    bool needs_a_letter = false;  // without one, a cell says nothing
    KnownCells<CellMeaning> meanings{};
    KnownCells<CellSwitch> switches{};
    KnownCells<bool> names_of_globex{};
    // For each symbol, its first value, and whether it has had another.
    CachedMap<std::string, std::pair<std::string, bool>, 64> values{};
  };

  [[nodiscard]] RowMarks ReadOthers(const CsvTable::Row& row);
  void Survey(const CsvTable& table, const Column& price, Other& other) const;
  void SurveySides(const CsvTable& table, const Column& price, Other& other) const;
  static void SurveyConstant(const CsvTable& table, Other& other);
  [[nodiscard]] static CellMeaning LookUp(Other& other, std::string_view cell);
  [[nodiscard]] bool Varies(const CsvTable::Row& row, Other& other, std::string_view value) const;
  // The second is the cause, if the row is in doubt.
  [[nodiscard]] std::pair<CellMeaning, std::string_view> Judge(const CsvTable::Row& row,
                                                               Other& other) const;

  const Column* symbol_;
  bool names_trades_;
  std::vector<Other> others_;
};

}  // namespace fxfix
