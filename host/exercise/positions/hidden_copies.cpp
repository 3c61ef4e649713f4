#include "host/exercise/positions/hidden_copies.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "host/base/values/error.hpp"
#include "host/exercise/positions/report_dates.hpp"
#include "host/exercise/positions/twin_search.hpp"

namespace fxfix {
namespace {

constexpr WordList kIdentifierHeadings = "ID IDENTIFIER NO NUM NUMBER REF REFERENCE KEY";
// An identifier of these belongs to one lot, so two lots never share it.
constexpr WordList kLotIdentityHeadings = "TRADE DEAL LOT FILL EXEC EXECUTION TICKET TRANSACTION";
constexpr WordList kRowIdentityHeadings = "POSITION POS HOLDING ROW RECORD";
constexpr WordList kAbsentIdentifiers = "0 - NA NONE NULL";
// No report is dated under these.
constexpr WordList kOpeningDateHeadings =
    "OPEN OPENED OPENDATE ACQUIRED ACQUISITION PURCHASE PURCHASED EXECUTED EXECUTION EXEC FILL";
constexpr WordList kSummaryHints =
    "ALL VARIOUS MULTIPLE MIXED TOTAL SUBTOTAL SUM SUMMARY NET POSITION";

bool IdentifiesLots(const ExtraColumn& column) {
  return column.HeadingHas(kIdentifierHeadings) && column.HeadingHas(kLotIdentityHeadings);
}

bool IdentifiesRows(const ExtraColumn& column) {
  return IdentifiesLots(column) || column.HeadingIs("ID UID UUID") ||
         (column.HeadingHas(kIdentifierHeadings) && column.HeadingHas(kRowIdentityHeadings));
}

// "2026-03-05" of "2026-03-05 16:00". A cell that is not both stays whole.
std::string_view DayPartOf(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  return colon == std::string_view::npos ? cell : cell.substr(0, cell.find_last_of(" T", colon));
}

class CopySearch {
 public:
  CopySearch(const CsvTable& table, const RowIndexes& rows, const Portfolio& portfolio)
      : table_(table), rows_(rows), positions_(portfolio.positions), holdings_(portfolio) {
    std::vector<bool> has_half(holdings_.sizes.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (IsHalfOfHolding(i)) has_half[HoldingOf(i)] = true;
    }
    for (std::uint32_t i = 0; i < rows_.size(); ++i) {
      if (has_half[HoldingOf(i)]) beside_halves_.push_back(i);
    }
    split_ = static_cast<std::size_t>(
        std::ranges::count_if(holdings_.sizes, [](std::uint32_t size) { return size > 1; }));
  }

  [[nodiscard]] bool HasRepeats() const { return split_ != 0; }

  // Equal lots are common, but not in every series of a book.
  void RefuseDoubledBook(std::span<const ExtraColumn> extras) const {
    if (holdings_.sizes.size() < 2 || split_ != holdings_.sizes.size()) return;
    std::vector<const ExtraColumn*> columns;
    columns.reserve(extras.size());
    for (const ExtraColumn& column : extras) columns.push_back(&column);
    const auto price_of = [&](std::size_t i) {
      const Decimal price = positions_[i].terms->strike.value_or(Decimal());
      return std::pair(price.Units(), price.Places());
    };
    TwinSearch twins(table_, rows_, holdings_, std::move(columns));
    std::vector<std::uint32_t> counts(rows_.size());
    std::size_t first_repeat = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::size_t first =
          twins.FirstLike(i, QuantityHash(i) + static_cast<std::uint32_t>(price_of(i).first),
                          [&](std::size_t other) {
                            return positions_[other].quantity == positions_[i].quantity &&
                                   price_of(other) == price_of(i);
                          });
      if (++counts[first] == 2 && first_repeat == 0) first_repeat = i;
    }
    std::uint32_t copies = 0;
    for (const std::uint32_t count : counts) copies = std::gcd(copies, count);
    if (copies < 2) return;
    table_[rows_[first_repeat]].Fail(fmt::format(
        "every row stands {} times, so the book may have been copied; remove the copies, "
        "or add a column called lot_id if the rows are to be added",
        copies));
  }

  // Whether the column gives each row of a holding a value of its own.
  [[nodiscard]] bool TellsLotsApart(const ExtraColumn& column) const {
    TwinSearch twins(table_, rows_, holdings_, {&column});
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (twins.FirstLike(i, 0, [](std::size_t /*unused*/) { return true; }) != i) return false;
    }
    return !column.HasBlanks();
  }

  // Two reports each hold most of the book, and mostly the same series. Lots seldom do.
  void RefuseTwoBooks(const ExtraColumn& column, bool by_day) const {
    const std::vector<Book> books = LargeBooksBy(column, by_day);
    const auto size_of = [](const Book& book) { return book.holdings.size(); };
    const auto largest = std::ranges::max_element(books, {}, size_of);
    if (largest == books.end() || 2 * size_of(*largest) <= holdings_.sizes.size()) return;
    for (auto other = books.begin(); other != books.end(); ++other) {
      const auto shared =
          static_cast<std::size_t>(std::ranges::count_if(other->holdings, [&](auto holding) {
            return std::ranges::binary_search(largest->holdings, holding);
          }));
      const std::size_t in_either = size_of(*largest) + size_of(*other) - shared;
      if (other == largest || shared < 2 || 3 * shared < 2 * in_either) continue;
      column.Fail(table_[rows_[std::max(other, largest)->first]],
                  "repeats the positions of another date or time; keep one report, or call the "
                  "column opened to add them all");
    }
  }

  // Lots may share a position's identifier, but then they differ in size or in one of `marks`.
  void RefuseSameIdentifier(const ExtraColumn& column,
                            const std::vector<const ExtraColumn*>& marks) const {
    TwinSearch twins(table_, rows_, holdings_, marks);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (At(column, i).empty()) continue;
      const std::size_t first = twins.FirstLike(i, QuantityHash(i), [&](std::size_t other) {
        return positions_[other].quantity == positions_[i].quantity;
      });
      if (first == i || IsOnList(AsListWord(At(column, i)), kAbsentIdentifiers)) continue;
      column.Fail(table_[rows_[i]],
                  fmt::format("repeats the position on line {}; remove one copy, or remove the "
                              "column if the rows are to be added",
                              positions_[first].line));
    }
  }

  void RefuseUnmarkedSummaries(const ExtraColumn& column) const {
    for (const auto& [cell, sums] : SumsSetApartBy(column)) {
      const bool is_everywhere = sums.count == split_;
      const bool is_hinted = cell.empty() ? IdentifiesLots(column) || column.HoldsMoments()
                                          : !column.NamesParty() && HasWordOn(cell, kSummaryHints);
      // One lot often equals another, and by chance the sum of several. A number or a name sets
      // any lot apart, so it counts only if it does so twice.
      const bool is_label = !column.IsRemark() && std::ranges::none_of(cell, IsDigit);
      const bool is_pattern = is_everywhere && sums.has_several_parts && (split_ > 1 || is_label);
      if (!is_pattern && !(is_hinted && (is_everywhere || sums.has_several_parts))) continue;
      column.Fail(table_[rows_[sums.first]],
                  "may mark a summary, as the other rows of the series add up to this one; export "
                  "one level of detail, or remove the column if the rows are to be added");
    }
  }

 private:
  struct SumRows {
    std::size_t first = 0;
    std::size_t count = 0;
    bool has_several_parts = false;
  };

  // The positions of one date or time.
  struct Book {
    std::uint32_t first = 0;
    std::vector<std::uint32_t> holdings{};  // sorted, and each once
  };

  // In the file's order. Those with too few rows to be one of two reports are left out.
  [[nodiscard]] std::vector<Book> LargeBooksBy(const ExtraColumn& column, bool by_day) const {
    const auto moment_of = [&](std::size_t i) {
      return by_day ? DayPartOf(At(column, i)) : At(column, i);
    };
    HashIndex moments;
    std::vector<std::uint32_t> first_of(rows_.size());
    std::vector<std::uint32_t> counts(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::string_view moment = moment_of(i);
      first_of[i] = moments.FindOrAdd(
          HashOfText(moment), i, [&](std::size_t other) { return moment_of(other) == moment; });
      ++counts[first_of[i]];
    }
    std::vector<Book> books;
    for (std::uint32_t i = 0; i < rows_.size(); ++i) {
      const std::size_t count = counts[first_of[i]];
      if (count < 2 || 3 * count <= holdings_.sizes.size()) continue;
      if (first_of[i] == i) books.push_back({i});
      std::ranges::lower_bound(books, first_of[i], {}, &Book::first)
          ->holdings.push_back(HoldingOf(i));
    }
    for (auto& [first, holdings] : books) {
      std::ranges::sort(holdings);
      holdings.erase(std::unique(holdings.begin(), holdings.end()), holdings.end());
    }
    return books;
  }

  // By their cell: the rows that are the sum of the rest of their holding, and alone in that cell.
  [[nodiscard]] std::map<std::string_view, SumRows> SumsSetApartBy(
      const ExtraColumn& column) const {
    std::map<std::pair<std::uint32_t, std::string_view>, SumRows> candidates;
    for (const std::size_t i : beside_halves_) {
      if (IsHalfOfHolding(i)) candidates.try_emplace({HoldingOf(i), At(column, i)}, SumRows{i});
    }
    for (const std::size_t i : beside_halves_) {
      const auto found = candidates.find({HoldingOf(i), At(column, i)});
      if (found != candidates.end()) ++found->second.count;
    }
    std::map<std::string_view, SumRows> by_cell;
    for (const auto& [key, candidate] : candidates) {
      if (candidate.count != 1) continue;
      SumRows& sums = by_cell.try_emplace(key.second, SumRows{candidate.first}).first->second;
      ++sums.count;
      sums.has_several_parts |= holdings_.sizes[key.first] > 2;
    }
    return by_cell;
  }

  [[nodiscard]] std::string_view At(const ExtraColumn& column, std::size_t i) const {
    return column.In(table_[rows_[i]]);
  }
  [[nodiscard]] std::uint32_t HoldingOf(std::size_t i) const { return holdings_.of_position[i]; }
  [[nodiscard]] std::uint32_t QuantityHash(std::size_t i) const {
    return static_cast<std::uint32_t>(
        MixHash(0, static_cast<std::uint32_t>(positions_[i].quantity)));
  }
  // As a summary is, if it is added to its lots.
  [[nodiscard]] bool IsHalfOfHolding(std::size_t i) const {
    const std::int64_t quantity = positions_[i].quantity;
    return quantity != 0 && 2 * quantity == holdings_.totals[HoldingOf(i)];
  }

  const CsvTable& table_;
  const RowIndexes& rows_;
  std::span<const Position> positions_;
  HoldingIndex holdings_;
  std::size_t split_ = 0;                     // holdings of several rows
  std::vector<std::uint32_t> beside_halves_;  // the positions of the holdings that have such a row
};

// Most books are spared the search for copies by this.
bool RepeatsFirstPosition(const Portfolio& portfolio) {
  const std::vector<std::uint32_t> series = NumberSeries(*portfolio.catalogue);
  const auto is_like_first = [&](const Position& position) {
    const Position& first = portfolio.positions.front();
    return position.account == first.account && position.quantity == first.quantity &&
           series[position.terms->number] == series[first.terms->number];
  };
  return std::ranges::count_if(portfolio.positions, is_like_first) >= 2;
}

}  // namespace

void RefuseHiddenCopies(const CsvTable& table, std::span<const ExtraColumn> extras,
                        const RowIndexes& rows, const Portfolio& portfolio) {
  const bool may_be_doubled = RepeatsFirstPosition(portfolio);
  const auto may_tell = [](const ExtraColumn& column) {
    return column.Varies() || column.HasBlanks() || IdentifiesRows(column);
  };
  if (!may_be_doubled && std::ranges::none_of(extras, may_tell)) return;
  const CopySearch search(table, rows, portfolio);
  if (!search.HasRepeats()) return;
  if (may_be_doubled) search.RefuseDoubledBook(extras);

  std::vector<const ExtraColumn*> marks;
  bool has_distinct_lots = false;
  for (const ExtraColumn& column : extras) {
    if (IdentifiesRows(column) || column.HeadingHas(kIdentifierHeadings) ||
        column.HeadingHas(kLotIdentityHeadings) || column.HeadingHas(kOpeningDateHeadings))
      marks.push_back(&column);
    has_distinct_lots |= IdentifiesLots(column) && search.TellsLotsApart(column);
  }
  for (const ExtraColumn& column : extras) {
    if (!may_tell(column)) continue;
    search.RefuseUnmarkedSummaries(column);
    if (has_distinct_lots) continue;
    if (IdentifiesRows(column)) search.RefuseSameIdentifier(column, marks);
    if (!column.Varies() || !column.HoldsMoments() || column.HeadingHas(kOpeningDateHeadings))
      continue;
    search.RefuseTwoBooks(column, false);
    if (DayPartOf(column.Cells().front()) != column.Cells().front())
      search.RefuseTwoBooks(column, true);
    // A position that is saved again keeps its quantity.
    if (column.HeadingHas(kUpdateHeadings)) search.RefuseSameIdentifier(column, marks);
  }
}

}  // namespace fxfix
