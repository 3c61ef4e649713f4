#include "host/exercise/positions/second_copies.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/exercise/positions/holdings.hpp"
#include "host/exercise/positions/repeated_rows.hpp"
#include "host/exercise/positions/report_dates.hpp"

namespace fxfix {
namespace {

constexpr WordList kLevelHeadings =
    "LEVEL LEVELOFDETAIL DETAILLEVEL DETAIL ROWTYPE RECORDTYPE LINETYPE DATADISCRIMINATOR";

// The first position whose account and series came before in another part of the file, and the line
// on which they did.
template <typename PartOf>
std::optional<std::pair<std::size_t, std::size_t>> FindSecondCopy(const Portfolio& portfolio,
                                                                  const HoldingIndex& holdings,
                                                                  PartOf part_of) {
  for (std::size_t i = 0; i < portfolio.positions.size(); ++i) {
    const std::size_t first = holdings.firsts[holdings.of_position[i]];
    if (first != i && part_of(first) != part_of(i))
      return std::pair(i, portfolio.positions[first].line);
  }
  return std::nullopt;
}

// Clearing firms call the day of a report its trade date. Lots would hardly repeat a whole book.
void RefuseRepeatedBook(const CsvTable& table, const ExtraColumn& column, const RowIndexes& rows,
                        const Portfolio& portfolio) {
  const NumberedCell first = column.NumberedIn(table[rows.front()]);
  const auto second_row = std::ranges::find_if(
      rows, [&](std::uint32_t row) { return column.NumberedIn(table[row]) != first; });
  if (second_row == rows.end()) return;
  const NumberedCell second = column.NumberedIn(table[*second_row]);
  // Nearly always the sums differ already, which spares a large book the sorting.
  std::int64_t difference = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const NumberedCell date = column.NumberedIn(table[rows[i]]);
    if (date == first) difference += portfolio.positions[i].quantity;
    if (date == second) difference -= portfolio.positions[i].quantity;
  }
  if (difference != 0) return;
  const HoldingIndex holdings(portfolio);
  const auto book_of = [&](const NumberedCell& date) {
    std::vector<std::pair<std::uint32_t, std::int32_t>> book;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (column.NumberedIn(table[rows[i]]) == date)
        book.emplace_back(holdings.of_position[i], portfolio.positions[i].quantity);
    }
    std::ranges::sort(book);
    book.erase(std::unique(book.begin(), book.end()), book.end());
    return book;
  };
  const auto book = book_of(first);
  if (book.front().first == book.back().first || book != book_of(second)) return;
  column.Fail(table[*second_row],
              "repeats the positions of another date; call the column report_date to read only the "
              "latest, or opened to add them all");
}

}  // namespace

void RefuseSecondCopies(const CsvTable& table, std::span<const ExtraColumn> extras,
                        const RowIndexes& rows, const std::vector<std::size_t>& headers,
                        const Portfolio& portfolio) {
  std::optional<HoldingIndex> holdings;
  const auto find_copy = [&](auto part_of) {
    if (!holdings) holdings.emplace(portfolio);
    return FindSecondCopy(portfolio, *holdings, part_of);
  };
  for (const ExtraColumn& column : extras) {
    if (column.HeadingIs("TRADEDATE TRADEDT") && column.Varies())
      RefuseRepeatedBook(table, column, rows, portfolio);
    if (!MayTellReportsApart(column) &&
        !(column.Varies() && column.HeadingIs(kLevelHeadings) && !column.HoldsOnly(kLotLevels)))
      continue;
    const auto copy = find_copy([&](std::size_t i) { return column.NumberedIn(table[rows[i]]); });
    if (!copy) continue;
    column.Fail(table[rows[copy->first]],
                fmt::format("may mark a second copy of the position on line {}; remove one copy, "
                            "or remove the column if the rows are to be added",
                            copy->second));
  }
  if (headers.empty()) return;
  const auto copy = find_copy([&](std::size_t i) {
    return std::ranges::lower_bound(headers, portfolio.positions[i].line);
  });
  if (!copy) return;
  table[rows[copy->first]].Fail(
      fmt::format("this position is also on line {}, under another header; remove one report, or "
                  "that header if the rows are to be added",
                  copy->second));
}

}  // namespace fxfix
