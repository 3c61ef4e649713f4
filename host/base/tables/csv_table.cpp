#include "host/base/tables/csv_table.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_records.hpp"
#include "host/base/tables/label_rows.hpp"
#include "host/base/tables/text_file.hpp"
#include "host/base/values/assert.hpp"
#include "host/base/values/digits.hpp"
#include "host/base/values/error.hpp"
#include "host/base/workbook/cell_text.hpp"

namespace fxfix {
namespace {

std::optional<Decimal> TryReadAs(Column::Type type, std::string_view text, DecimalMark mark) {
  const auto number = TryReadNumber(text, mark);
  if (number && type == Column::Type::kInteger && number->Trimmed().Places() != 0) return {};
  return number;
}

// Which of two conventions a file follows: the one that some cell needs, if none needs the other.
template <typename Convention>
class Vote {
 public:
  void Cast(bool fits_first, bool fits_second) noexcept {
    if (fits_first != fits_second) needed_[fits_first ? 0 : 1] = true;
  }
  [[nodiscard]] bool NeedsFirst() const noexcept { return needed_[0]; }
  [[nodiscard]] std::optional<Convention> Result() const noexcept {
    if (needed_[0] == needed_[1]) return std::nullopt;
    return static_cast<Convention>(needed_[0] ? 0 : 1);
  }

 private:
  std::array<bool, 2> needed_{};
};

// True if the cell surely tells nothing of the order of day and month, or no more than the other.
bool AddsNoDateOrder(std::string_view cell, std::string_view other) noexcept {
  const bool starts_with_no_day = cell.size() >= 3 && cell[0] != '0' && IsDigit(cell[0]) &&
                                  IsDigit(cell[1]) && IsDigit(cell[2]);
  if (starts_with_no_day) return true;
  const std::size_t colon = cell.find(':');
  // Digits alone, or with one mark among them, are not the three parts of a date.
  if (colon == std::string_view::npos)
    return cell == other || std::ssize(cell) - std::ranges::count_if(cell, IsDigit) < 2;
  if (!other.starts_with(cell.substr(0, colon + 1))) return false;
  // A time is ignored, except that its dots count.
  return colon <= 2 ||
         (std::ranges::count(cell, '.') >= 2) == (std::ranges::count(other, '.') >= 2);
}

}  // namespace

CsvTable::CsvTable(std::string_view text, std::string path, std::vector<const Column*> columns,
                   Spelling spelling)
    : path_(std::move(path)), columns_(std::move(columns)), spelling_(spelling) {
  const CsvHeader header = FindCsvHeader(text, path_, columns_);
  positions_ = header.positions;
  headings_ = header.headings;
  grid_ = CellGrid(headings_.size());
  FXFIX_ASSERT(columns_.size() < kMaxColumns);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    std::size_t at = HashOf(*columns_[i]);
    while (slots_[at].column != nullptr) at = (at + 1) % kMaxColumns;
    slots_[at] = {columns_[i],
                  positions_[i] ? grid_.KeepColumn(*positions_[i]) : CellGrid::kBlankSlot};
  }
  const bool keeps_others =
      std::find(columns_.begin(), columns_.end(), &kOtherColumns) != columns_.end();
  for (std::size_t at = 0; keeps_others && at < headings_.size(); ++at) {
    if (std::find(positions_.begin(), positions_.end(), at) != positions_.end()) continue;
    other_slots_.push_back(grid_.KeepColumn(at));
    others_.push_back(headings_[at]);
  }
  delimiter_ = header.delimiter;
  has_units_ = header.units_line != 0;
  // A heading may hold a line end, so only libcsv knows where the rows start.
  std::size_t first_line = 0;
  ForEachCsvRecord(text, delimiter_, path_, [&](const CsvRecord& record) {
    if (record.line > std::max(header.line, header.units_line)) first_line = record.line;
    return first_line == 0;
  });
  for (std::size_t line = 1; line < first_line; ++line) (void)TakeUntil(text, '\n');
  if (first_line != 0) AddRows(text, first_line);
}

void CsvTable::ReplaceRows(std::string_view text, std::size_t first_line) {
  grid_.Clear();
  totals_.clear();
  AddRows(text, first_line);
}

// The table has no rows yet. From the first line that is not routine on, libcsv takes over.
void CsvTable::AddRows(std::string_view text, std::size_t first_line) {
  std::string_view rest = text;
  grid_.AddRoutineRows(rest, delimiter_, first_line, kMaxRows);
  if (std::size_t row = 0; NotesOtherNumbers(row)) {
    text.remove_suffix(rest.size());
    ForEachCsvRecord(text, delimiter_, path_, [&](const CsvRecord& record) {
      NoteOtherNumbers(record.cells);
      return NotesOtherNumbers(++row);
    });
  }
  const auto add = [&](const CsvRecord& record) {
    AddRow(record.line, record.cells);
    return true;
  };
  if (!rest.empty()) ForEachCsvRecord(rest, delimiter_, path_, add, first_line);
  InferSpelling();
}

// Whatever the copy has settled, it settled by these rows, or else this table has settled before.
void CsvTable::TakeRowsOf(CsvTable& copy) noexcept {
  std::swap(grid_, copy.grid_);
  std::swap(totals_, copy.totals_);
  if (!spelling_.decimal_mark) spelling_.decimal_mark = copy.spelling_.decimal_mark;
  if (!spelling_.date_order) spelling_.date_order = copy.spelling_.date_order;
  has_plain_points_ |= copy.has_plain_points_;
  marks_needed_ = {marks_needed_[0] || copy.marks_needed_[0],
                   marks_needed_[1] || copy.marks_needed_[1]};
}

CsvTable CsvTable::Read(const std::string& path, std::vector<const Column*> columns,
                        Spelling spelling) {
  const std::string text = ReadTextFile(path, kMaxBytes, SheetWithHeader(columns));
  return {text, path, std::move(columns), spelling};
}

void CsvTable::AddRow(std::size_t line, std::span<const std::string> cells) {
  if (size() == kMaxRows) throw Error("{}:{}: over the limit of {} rows", path_, line, kMaxRows);
  while (cells.size() > headings_.size() && cells.back().empty())
    cells = cells.first(cells.size() - 1);
  if (cells.size() > headings_.size()) {
    throw Error("{}:{}: the row has {} cells and the header {}; quote any cell that holds a \"{}\"",
                path_, line, cells.size(), headings_.size(), Printable({&delimiter_, 1}));
  }
  if (IsRowOfTotals(cells)) totals_.push_back(static_cast<std::uint32_t>(size()));
  if (NotesOtherNumbers(size())) NoteOtherNumbers(cells);
  grid_.AddRow(line, cells);
}

bool CsvTable::NotesOtherNumbers(std::size_t row) const noexcept {
  constexpr std::size_t kMaxRowsNoted = 1'000;
  return delimiter_ != ',' && !spelling_.decimal_mark && row < kMaxRowsNoted;
}

void CsvTable::NoteOtherNumbers(std::span<const std::string> cells) {
  for (const std::string& cell : cells) {
    if (cell.find_first_of(".,") == std::string::npos) continue;
    const bool fits_point = TryReadNumber(cell, DecimalMark::kPoint).has_value();
    if (fits_point != TryReadNumber(cell, DecimalMark::kComma).has_value())
      marks_needed_[fits_point ? 0 : 1] = true;
  }
}

std::size_t CsvTable::SkipTotals() {
  const std::size_t count = totals_.size();
  std::vector<std::uint32_t> rows;
  for (std::uint32_t row = 0; count != 0 && row < size(); ++row) {
    if (!(*this)[row].IsTotal()) rows.push_back(row);
  }
  if (count != 0) KeepRows(rows);
  skipped_totals_ += count;
  return count;
}

void CsvTable::KeepRows(std::span<const std::uint32_t> rows) {
  grid_.KeepRows(rows);
  totals_.clear();
}

void CsvTable::InferSpelling() {
  const bool may_lack_plain_points =
      delimiter_ == ',' && spelling_.decimal_mark == DecimalMark::kComma && !has_plain_points_;
  if (!spelling_.decimal_mark || may_lack_plain_points) InferDecimalMark();
  if (!spelling_.date_order) InferDateOrder();
}

void CsvTable::InferDecimalMark() {
  const auto is_mark = [](char c) { return c == '.' || c == ','; };
  Vote<DecimalMark> marks;
  for (const Column* column : columns_) {
    const Column::Type type = column->type;
    if ((type != Column::Type::kNumber && type != Column::Type::kInteger) || !HasColumn(*column))
      continue;
    const std::uint32_t slot = SlotOf(*column);
    for (std::size_t i = 0; i < grid_.Texts(slot); ++i) {
      const std::string_view cell = grid_.Text(i, slot);
      if (ValueOfDigits(cell) != kNotDigits || std::ranges::none_of(cell, is_mark) ||
          (i != 0 && cell == grid_.Text(i - 1, slot)))
        continue;
      // Only before three digits could a point separate thousands.
      const std::size_t point = cell.find('.');
      if (marks.NeedsFirst() && BillionthsOf(cell, '.') != kNotDigits && cell.size() - point != 4)
        continue;
      marks.Cast(TryReadAs(type, cell, DecimalMark::kPoint).has_value(),
                 TryReadAs(type, cell, DecimalMark::kComma).has_value());
    }
  }
  has_plain_points_ |= delimiter_ == ',' && marks.NeedsFirst();
  if (!spelling_.decimal_mark) spelling_.decimal_mark = marks.Result();
}

void CsvTable::InferDateOrder() {
  Vote<DateOrder> orders;
  for (const Column* column : columns_) {
    if (column->type != Column::Type::kDate || !HasColumn(*column)) continue;
    const std::uint32_t slot = SlotOf(*column);
    std::string_view latest;
    for (std::size_t i = 0; i < grid_.Texts(slot); ++i) {
      if (AddsNoDateOrder(grid_.Text(i, slot), latest)) continue;
      latest = grid_.Text(i, slot);
      orders.Cast(TryReadDate(latest, DateOrder::kDayFirst).has_value(),
                  TryReadDate(latest, DateOrder::kMonthFirst).has_value());
    }
  }
  spelling_.date_order = orders.Result();
}

std::size_t CsvTable::FindSlot(const Column& column) const noexcept {
  std::size_t at = HashOf(column);
  for (; slots_[at].column != &column; at = (at + 1) % kMaxColumns)
    FXFIX_ASSERT(slots_[at].column != nullptr);
  return at;
}

std::size_t CsvTable::IndexOf(const Column& column) const noexcept {
  const auto found = std::find(columns_.begin(), columns_.end(), &column);
  FXFIX_ASSERT(found != columns_.end());
  return static_cast<std::size_t>(found - columns_.begin());
}

std::string_view CsvTable::Heading(const Column& column) const {
  const auto position = positions_[IndexOf(column)];
  return position ? std::string_view(headings_[*position]) : "";
}

std::vector<ColumnUse> CsvTable::Uses() const {
  std::vector<ColumnUse> uses;
  uses.reserve(headings_.size());
  for (const std::string& heading : headings_) uses.push_back({heading, ""});
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (const auto position = positions_[column]) uses[*position].meaning = columns_[column]->name;
  }
  return uses;
}

FileDescription CsvTable::Describe(std::string layout) const {
  FileDescription description{std::move(layout), Uses()};
  description.Skip("units", has_units_ ? 1 : 0);
  description.Skip("totals", static_cast<std::int64_t>(skipped_totals_));
  return description;
}

void CsvTable::Row::RequireValue(const Column& column) const {
  if (!Has(column)) Fail(fmt::format("{} is blank", column.name));
  if (IsErrorCell(Cell(column)))
    Fail(column, "is a formula with no result; calculate the sheet, mend it and save it again");
  if (Cell(column) == kMergedCell)
    Fail(column, "is merged with the cell above; unmerge them, and give each row its own value");
}

bool CsvTable::Row::IsTotal() const noexcept {
  return std::ranges::binary_search(table_->totals_, index_);
}

InlineVector<Decimal, 2> CsvTable::Row::Readings(const Column& column) const {
  const std::string_view text = Text(column);
  const bool is_plain = table_->has_plain_points_ && text.find(',') == std::string_view::npos;
  const auto known = is_plain ? DecimalMark::kPoint : table_->spelling_.decimal_mark;
  auto number = TryReadAs(column.type, text, known.value_or(DecimalMark::kPoint));
  std::optional<Decimal> other;
  // In a comma-delimited file, a point is a decimal point.
  if (!known && (table_->delimiter_ != ',' || text.find(',') != std::string_view::npos)) {
    other = TryReadAs(column.type, text, DecimalMark::kComma);
    // The columns that are not read have a say only where the others leave a doubt.
    const auto [needs_point, needs_comma] = table_->marks_needed_;
    if (!number || (other && needs_comma && !needs_point)) number = other;
    if (needs_point != needs_comma) other.reset();
  }
  if (!number) {
    Fail(column,
         column.type == Column::Type::kInteger ? "is not a whole number" : "is not a number");
  }
  if (is_plain && table_->spelling_.decimal_mark == DecimalMark::kComma) {
    if (const auto grouped = TryReadAs(column.type, text, DecimalMark::kComma);
        grouped && *grouped != *number) {
      Fail(column, fmt::format("is {} with a decimal comma, but other cells have a decimal point; "
                               "write all numbers alike",
                               grouped->ToString()));
    }
  }
  InlineVector<Decimal, 2> readings;
  readings.Append(*number);
  if (other && *other != *number) readings.Append(*other);
  return readings;
}

Decimal CsvTable::Row::Number(const Column& column) const {
  const auto readings = Readings(column);
  if (readings.Full()) {
    Fail(column, fmt::format("can be {} or {}; say which with --decimal-mark point or comma",
                             readings[0].ToString(), readings[1].ToString()));
  }
  return readings[0];
}

Decimal CsvTable::Row::PositiveNumber(const Column& column) const {
  const Decimal number = Number(column);
  if (!number.IsPositive()) Fail(column, "must be above zero");
  return number;
}

std::int64_t CsvTable::Row::Integer(const Column& column, std::int64_t least,
                                    std::int64_t most) const {
  FXFIX_ASSERT(column.type == Column::Type::kInteger);
  constexpr std::uint64_t kMostPlain = 999'999'999'999;
  const std::uint64_t plain = ValueOfDigits(table_->grid_.Cell(index_, table_->SlotOf(column)));
  if (const auto value = static_cast<std::int64_t>(plain);
      plain <= kMostPlain && value >= least && value <= most)
    return value;
  const Int128 value = Number(column).Trimmed().Units();
  if (value < least || value > most) {
    Fail(column, fmt::format("is not between {} and {}", Grouped(least), Grouped(most)));
  }
  return static_cast<std::int64_t>(value);
}

Date CsvTable::Row::AsDate(const Column& column) const {
  const auto known = table_->spelling_.date_order;
  auto date = TryReadDate(Text(column), known.value_or(DateOrder::kDayFirst));
  if (!known) {
    const auto other = TryReadDate(Text(column), DateOrder::kMonthFirst);
    if (date && other && *date != *other) {
      Fail(column, fmt::format("can be {} or {}; say which with --date-order dmy or mdy",
                               FormatDate(*date), FormatDate(*other)));
    }
    if (!date) date = other;
  }
  if (!date) date = TryReadDateSerial(Text(column));
  if (!date) Fail(column, "is not a date, such as 2026-03-06");
  return *date;
}

void CsvTable::Row::Fail(std::string_view cause) const {
  throw Error("{}:{}: {}", table_->path_, Line(), cause);
}

void CsvTable::Row::Fail(const Column& column, std::string_view cause) const {
  constexpr std::size_t kMaxQuoted = 60;
  Fail(fmt::format("{} \"{}\" {}", column.name, Printable(Cell(column).substr(0, kMaxQuoted)),
                   cause));
}

}  // namespace fxfix
