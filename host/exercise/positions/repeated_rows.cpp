#include "host/exercise/positions/repeated_rows.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "host/base/tables/csv_header.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/positions/holdings.hpp"

namespace fxfix {
namespace {

constexpr WordList kTotalWords = "TOTAL TOTALS SUBTOTAL SUBTOTALS GRANDTOTAL";
constexpr WordList kTotalFillers = "GRAND SUB OVERALL FOR OF ALL ACCOUNT ACCOUNTS NET FIRM";
constexpr WordList kSummaryLevels = "SUMMARY SUM AGGREGATE AGGREGATED AGG CONSOLIDATED ROLLUP";
// These mean a summary only beside lots.
constexpr WordList kPositionLevels = "POSITION NET PARENT";

// Cheap, because many cells are asked.
bool MentionsTotal(std::string_view text) noexcept {
  const auto is_alike = [](char one, char lower) { return (one | ' ') == lower; };
  const auto has = [&](std::string_view within, std::string_view word) {
    return std::search(within.begin(), within.end(), word.begin(), word.end(), is_alike) !=
           within.end();
  };
  return has(text, "total") || (text.size() <= 12 && has(text.substr(0, 3), "all"));
}

// What a label such as "Total for A1" is the total of: "A1", or blank for everything.
std::optional<std::string> SubjectOfTotal(std::string_view text) {
  if (!MentionsTotal(text)) return std::nullopt;
  if (IsOnList(AsListWord(text), "ALL ALLACCOUNTS")) return "";
  std::vector<std::string> words = WordsOf(text);
  if (std::erase_if(words, [](const auto& word) { return IsOnList(word, kTotalWords); }) == 0)
    return std::nullopt;
  std::erase_if(words, [](const auto& word) { return IsOnList(word, kTotalFillers); });
  return Join(words, "");
}

// Knows the rows of totals that name no series.
class BareTotals {
 public:
  [[nodiscard]] bool Include(const CsvTable::Row& row) {
    const auto is_label = [&](const Column& column) {
      return row.Has(column) && SubjectOfTotal(row.Text(column));
    };
    const NumberedCell product = row.Numbered(book_column::kProduct);
    const NumberedCell type = row.Numbered(book_column::kType);
    if (products_.Of(product, [&] { return is_label(book_column::kProduct); }) ||
        types_.Of(type, [&] { return is_label(book_column::kType); }))
      return true;
    // More than an option's code may be a whole instrument.
    if (product.text.size() > 3 || product.text.starts_with('6')) return false;
    // Two cells of a series may be a position's. One may be the sum of a column.
    const std::array filled{!product.text.empty(), !type.text.empty(),
                            row.Has(book_column::kStrike)};
    if (std::ranges::count(filled, true) > 1) return false;
    for (std::size_t i = 0; i < row.Table().Others().size(); ++i) {
      if (SubjectOfTotal(row.Other(i)) == "") return true;
    }
    return is_label(book_column::kAccount) || row.IsTotal();
  }

 private:
  CellMeanings<bool> products_;
  CellMeanings<bool> types_;
};

enum class RowLevel : std::uint8_t { kPlain, kSummary, kTotal };

void MarkLevels(const CsvTable& table, const ExtraColumn& column, const RowIndexes& rows,
                std::vector<RowLevel>& levels) {
  const bool is_flag = column.HoldsFlags() &&
                       column.HeadingHasOnly("IS ROW FLAG SUMMARY TOTAL SUBTOTAL") &&
                       column.HeadingHas("IS ROW FLAG SUMMARY");
  const bool has_lots = column.Holds(kLotLevels);
  const bool has_sums = column.Holds(kSummaryLevels) || column.Holds(kTotalWords) ||
                        (has_lots && column.Holds(kPositionLevels));
  if (!is_flag && (!has_sums || (column.IsRemark() && !has_lots))) return;
  const auto level_of = [&](std::string_view cell) {
    const std::string word = AsListWord(cell);
    if (IsOnList(word, kTotalWords)) return RowLevel::kTotal;
    const bool is_summary =
        is_flag ? IsOnList(word, kYesWords)
                : IsOnList(word, kSummaryLevels) || (has_lots && IsOnList(word, kPositionLevels));
    return is_summary ? RowLevel::kSummary : RowLevel::kPlain;
  };
  CellMeanings<RowLevel> meanings;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const NumberedCell cell = column.NumberedIn(table[rows[i]]);
    levels[i] = std::max(levels[i], meanings.Of(cell, [&] { return level_of(cell.text); }));
  }
}

// The quantities of the rows at each level.
class LevelSums {
 public:
  LevelSums(const Portfolio& portfolio, const std::vector<RowLevel>& levels)
      : series_(NumberSeries(*portfolio.catalogue)),
        holding_of_(HoldingIndex(portfolio).of_position) {
    sums_.resize(std::ranges::max(holding_of_) + std::size_t{1});
    const std::vector<Position>& positions = portfolio.positions;
    for (std::size_t i = 0; i < positions.size(); ++i) {
      Sums& sums = sums_[holding_of_[i]];
      if (levels[i] == RowLevel::kTotal) {
        named_.try_emplace(SubjectAndSeriesOf(positions[i]));
      } else {
        (levels[i] == RowLevel::kSummary ? sums.summary : sums.plain) += positions[i].quantity;
        sums.has_summary |= levels[i] == RowLevel::kSummary;
      }
    }
    if (!named_.empty()) AddUpForTotals(portfolio, levels);
  }

  // For the position that had this index. Throws Error if the lots do not add up to their summary.
  [[nodiscard]] bool IsUnderSummary(const CsvTable::Row& row, std::size_t lot) const {
    const Sums& sums = sums_[holding_of_[lot]];
    if (sums.has_summary && sums.summary != sums.plain)
      row.Fail(
          fmt::format("the lots of this series add up to {}, but its summary says {}; export one "
                      "level of detail",
                      sums.plain, sums.summary));
    return sums.has_summary;
  }

  // Of the account, if it has the series, and else of all accounts. Nothing if none has it.
  [[nodiscard]] std::optional<std::int64_t> PartsOf(const Position& total) const {
    const Held& held = named_.at(SubjectAndSeriesOf(total));
    return held.account != nullptr ? held.quantity : of_series_[series_[total.terms->number]];
  }

 private:
  struct Sums {
    std::int64_t plain = 0;
    std::int64_t summary = 0;
    bool has_summary = false;
    bool is_added_up = false;
  };
  struct Held {
    const Account* account = nullptr;
    std::int64_t quantity = 0;
  };
  using SeriesAndName = std::pair<std::uint32_t, std::string>;

  [[nodiscard]] SeriesAndName SubjectAndSeriesOf(const Position& total) const {
    const std::string& name = total.account->name;
    return {series_[total.terms->number], SubjectOfTotal(name).value_or(AsListWord(name))};
  }

  void AddUpForTotals(const Portfolio& portfolio, const std::vector<RowLevel>& levels) {
    of_series_.resize(series_.size());
    for (std::size_t i = 0; i < levels.size(); ++i) {
      Sums& sums = sums_[holding_of_[i]];
      if (levels[i] == RowLevel::kTotal || std::exchange(sums.is_added_up, true)) continue;
      const Account& account = *portfolio.positions[i].account;
      const std::uint32_t series = series_[portfolio.positions[i].terms->number];
      const std::int64_t quantity = sums.has_summary ? sums.summary : sums.plain;
      of_series_[series] = of_series_[series].value_or(0) + quantity;
      const auto named = named_.find({series, AsListWord(account.name)});
      if (named == named_.end()) continue;
      Held& held = named->second;
      if (held.account == nullptr || account.name < held.account->name) held = {&account, quantity};
    }
  }

  std::vector<std::uint32_t> series_;  // of each terms
  std::vector<std::uint32_t> holding_of_;
  std::vector<Sums> sums_;  // of each holding
  std::vector<std::optional<std::int64_t>> of_series_;
  std::map<SeriesAndName, Held> named_;  // by the totals
};

// "Total Return Fund" is an account, because no other is called "Return Fund".
void MarkTotalAccounts(const Portfolio& portfolio, std::vector<RowLevel>& levels) {
  const std::deque<Account>& accounts = portfolio.catalogue->Accounts();
  std::set<std::string> words;
  std::vector<bool> is_total(accounts.size());
  for (const Account& account : accounts) {
    const auto subject = SubjectOfTotal(account.name);
    if (!subject) continue;
    if (words.empty()) {
      for (const Account& any : accounts) words.insert(AsListWord(any.name));
    }
    is_total[account.number] = words.size() > 1 && (subject->empty() || words.contains(*subject));
  }
  for (std::size_t i = 0; !words.empty() && i < levels.size(); ++i) {
    if (is_total[portfolio.positions[i].account->number]) levels[i] = RowLevel::kTotal;
  }
}

}  // namespace

RowIndexes RowsWithSeries(const CsvTable& table, PositionsRead& read) {
  RowIndexes rows;
  rows.reserve(table.size());
  BareTotals totals;
  for (std::uint32_t i = 0; i < table.size(); ++i) {
    if (totals.Include(table[i])) {
      read.Skip(SkippedRow::kTotal);
    } else {
      rows.push_back(i);
    }
  }
  return rows;
}

void SkipRestatedRows(const CsvTable& table, std::span<const ExtraColumn> extras, RowIndexes& rows,
                      Portfolio& portfolio) {
  std::vector<Position>& positions = portfolio.positions;
  std::vector<RowLevel> levels(rows.size());
  for (const ExtraColumn& column : extras) MarkLevels(table, column, rows, levels);
  MarkTotalAccounts(portfolio, levels);
  if (std::ranges::adjacent_find(levels, std::not_equal_to{}) == levels.end()) return;

  const LevelSums sums(portfolio, levels);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvTable::Row row = table[rows[i]];
    if (levels[i] == RowLevel::kTotal) {
      if (sums.PartsOf(positions[i]) != positions[i].quantity)
        row.Fail(
            "this row is marked as a total, but is not the sum of the others of its series; remove "
            "it, or its mark");
      portfolio.read.Skip(SkippedRow::kTotal);
    } else if (levels[i] == RowLevel::kPlain && sums.IsUnderSummary(row, i)) {
      portfolio.read.Skip(SkippedRow::kLot);
    } else {
      positions[kept] = positions[i];
      rows[kept++] = rows[i];
    }
  }
  positions.resize(kept);
  rows.resize(kept);
}

}  // namespace fxfix
