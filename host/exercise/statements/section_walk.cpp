#include "host/exercise/statements/section_walk.hpp"

#include <algorithm>
#include <array>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/base/tables/label_rows.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

using StatementCells = std::span<const std::string>;

constexpr WordList kTradeTitleWords =
    "TRADES HISTORY ORDERS FILLS EXECUTIONS TRANSACTIONS TRANSFERS EXERCISES ASSIGNMENTS "
    "EXPIRATIONS CONFIRMATIONS PROFITS PERFORMANCE CLOSED CANCELLED EXPIRED PRIOR PREVIOUS";
constexpr WordList kSideTitleWords = "SOLD WRITTEN BOUGHT BUYS SELLS";
// Interactive Brokers' records around a file, an account and a section.
constexpr WordList kFlexMarkers = "BOF EOF BOA EOA BOS EOS MSG";
constexpr WordList kActivityTags = "Header Data Total SubTotal Notes";

bool IsFigure(const std::string& cell) {
  const auto fits = [](char c) {
    return IsDigit(c) || std::string_view("+-.,:/()$% ").find(c) != std::string_view::npos;
  };
  return std::ranges::all_of(cell, fits) && std::ranges::any_of(cell, IsDigit);
}

bool IsAnyUnit(const std::string& cell) {
  using enum Column::Type;
  return std::ranges::any_of(std::array{kText, kNumber, kInteger, kDate},
                             [&](Column::Type type) { return IsPlainUnit(cell, type); });
}

std::ptrdiff_t CountFilled(StatementCells cells) {
  return std::ranges::count_if(cells, [](const auto& cell) { return !cell.empty(); });
}

// From "Account Statement for 123 since 3/5/26" or "Account: A1". Otherwise blank.
std::string_view AccountInTitle(std::string_view title) {
  const std::string upper = ToUpper(title);
  constexpr std::string_view kLabel = "ACCOUNT:";
  constexpr std::string_view kFor = "STATEMENT FOR ";
  if (upper.starts_with(kLabel)) return Trim(title.substr(kLabel.size()));
  const std::size_t at = upper.find(kFor);
  if (at == std::string::npos) return {};
  title.remove_prefix(at + kFor.size());
  const std::string_view word = TakeUntil(title, ' ');
  const bool is_date =
      TryReadDate(word, DateOrder::kDayFirst) || TryReadDate(word, DateOrder::kMonthFirst);
  return !is_date && std::ranges::any_of(word, IsDigit) ? word : "";
}

class SectionWalk {
 public:
  SectionWalk(const std::string& path, const SectionVisitor& visitor)
      : path_(path), visitor_(visitor) {}

  [[nodiscard]] bool Take(const CsvRecord& record) {
    const StatementCells cells = record.cells;
    using namespace std::string_view_literals;  // whose sizes are compared first
    if (!std::exchange(has_begun_, true)) has_markers_ = cells[0] == "BOF";
    if (has_markers_ && !cells[0].empty() && IsOnList(cells[0], kFlexMarkers)) {
      TakeMarker(cells);
    } else if (cells.size() > 2 &&
               (cells[0] == "HEADER"sv || (has_tags_ && cells[0] == "DATA"sv))) {
      TakeTagged(record, cells[1], cells[0]);
    } else if (cells.size() > 2 &&
               (cells[1] == "Header"sv || (has_tags_ && IsOnList(cells[1], kActivityTags)))) {
      TakeTagged(record, cells[0], cells[1]);
    } else {
      TakePlain(record);
    }
    return wants_more_;
  }

  void Finish() {
    if (!wants_more_) return;
    ReleaseLoneCell();
    if (has_markers_ && !has_trailer_)
      throw Error("{}: it starts with BOF and has no EOF, so it was cut short", path_);
  }

 private:
  void TakeMarker(StatementCells cells) {
    has_trailer_ = cells[0] == "EOF" || (has_trailer_ && cells[0] == "MSG");
    if (cells.size() < 2) return;
    if (cells[0] == "BOA") account_ = cells[1];
    if (cells[0] == "BOS") {
      title_ = cells[1];
      awaits_header_ = true;
    }
  }

  void TakeTagged(const CsvRecord& record, const std::string& title, const std::string& tag) {
    const StatementCells cells = record.cells.subspan(2);
    if (ToUpper(tag) == "HEADER") {
      has_tags_ = true;
      title_ = title;
      Start(record.line, cells, true);
      return;
    }
    if (title != title_ && has_holdings_) {
      throw Error("{}:{}: a row of \"{}\" stands under the header of \"{}\"", path_, record.line,
                  Printable(title), Printable(title_));
    }
    if (!has_holdings_) TakeAccountField(cells);
    if (tag != "Notes") Pass(record.line, cells, tag.ends_with("Total"));
  }

  void TakeAccountField(StatementCells cells) {
    if (cells.size() >= 2 && CountFilled(cells) == 2 && !cells[1].empty() &&
        IsOnList(AsListWord(cells[0]), "ACCOUNT ACCOUNTID ACCOUNTNUMBER"))
      account_ = cells[1];
  }

  void TakePlain(const CsvRecord& record) {
    const StatementCells cells = record.cells;
    if (awaits_header_) {
      Start(record.line, cells, true);
    } else if (CountFilled(cells) == 1) {
      ReleaseLoneCell();
      HoldLoneCell(record);
    } else if (follows_header_ && has_holdings_ && std::ranges::all_of(cells, IsAnyUnit)) {
      follows_header_ = false;
      visitor_.row({record.line, cells, title_, account_, false, true});
    } else if (IsHeader(cells)) {
      title_ = lone_text_;
      Start(record.line, cells, false);
    } else {
      ReleaseLoneCell();
      if (!has_holdings_) TakeAccountField(cells);
      if (has_holdings_ && is_titled_trades_ && std::ranges::any_of(cells, IsFigure)) {
        throw Error(
            "{}:{}: the label above this row may mean that it is not held now; remove the "
            "rows if so, and else the label",
            path_, record.line);
      }
      is_titled_trades_ = false;
      Pass(record.line, cells, false);
    }
  }

  [[nodiscard]] bool IsHeader(StatementCells cells) const {
    if (std::ranges::any_of(cells, IsFigure)) return false;
    if (IsHeaderOfHoldings(cells)) return true;
    const auto known = std::ranges::count_if(kBookColumns, [&](const Column* column) {
      return TryFindColumn(*column, cells).has_value();
    });
    // A row with a mistake in it must not pass for a header, and hide the rows after it.
    const bool is_announced =
        !lone_cells_.empty() || (!cells[0].empty() && cells[0] == first_heading_);
    return CountFilled(cells) >= 3 && known >= (is_announced ? 1 : 3);
  }

  // It is a title if a header comes next.
  void HoldLoneCell(const CsvRecord& record) {
    lone_line_ = record.line;
    lone_cells_.assign(record.cells.begin(), record.cells.end());
    lone_text_ = Join(lone_cells_, "");
    if (const auto account = AccountInTitle(lone_text_); !account.empty()) account_ = account;
    constexpr std::size_t kMaxTitleWords = 5;
    is_titled_trades_ |=
        HasWordOn(lone_text_, kTradeTitleWords) && WordsOf(lone_text_).size() <= kMaxTitleWords;
  }

  void ReleaseLoneCell() {
    if (lone_cells_.empty()) return;
    if (has_holdings_ && visitor_.names_position(lone_text_)) {
      Pass(lone_line_, lone_cells_, false);
    } else if (has_holdings_ && HasWordOn(lone_text_, "TOTAL TOTALS SUBTOTAL")) {
      Pass(lone_line_, lone_cells_, true);
    } else if (HasWordOn(lone_text_, kPositionTitleWords) ||
               HasWordOn(lone_text_, kSideTitleWords)) {
      title_ = lone_text_;
    }
    lone_cells_.clear();
    lone_text_.clear();
  }

  void Start(std::size_t line, StatementCells headings, bool is_tagged) {
    wants_more_ = visitor_.start({line, headings, title_, is_tagged, is_titled_trades_});
    has_holdings_ = IsHeaderOfHoldings(headings);
    first_heading_ = headings[0];
    follows_header_ = true;
    awaits_header_ = is_titled_trades_ = false;
    lone_cells_.clear();
    lone_text_.clear();
  }

  void Pass(std::size_t line, StatementCells cells, bool is_total) {
    follows_header_ = false;
    visitor_.row({line, cells, title_, account_, is_total});
  }

  const std::string& path_;
  const SectionVisitor& visitor_;
  std::string title_;
  std::string account_;
  std::string first_heading_;
  std::vector<std::string> lone_cells_;
  std::string lone_text_;
  std::size_t lone_line_ = 0;
  bool wants_more_ = true;
  bool has_begun_ = false;
  bool has_markers_ = false;
  bool has_trailer_ = false;
  bool has_tags_ = false;
  bool has_holdings_ = false;
  bool awaits_header_ = false;
  bool follows_header_ = false;
  bool is_titled_trades_ = false;
};

}  // namespace

bool IsHeaderOfHoldings(std::span<const std::string> headings) {
  const auto has = [&](const Column& column) {
    return TryFindColumn(column, headings).has_value();
  };
  return has(book_column::kProduct) &&
         (has(book_column::kQuantity) || (has(book_column::kLong) && has(book_column::kShort)));
}

void WalkSections(const LongText& text, char delimiter, const std::string& path,
                  const SectionVisitor& visitor) {
  SectionWalk walk(path, visitor);
  ForEachCsvRecord(text, delimiter, path,
                   [&](const CsvRecord& record) { return walk.Take(record); });
  walk.Finish();
}

}  // namespace fxfix
