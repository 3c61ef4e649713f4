// Joins the sections of a CSV file that hold positions into one table.
#include <algorithm>
#include <array>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/statements/section_plan.hpp"

namespace fxfix {
namespace {

// The second pass.
class SectionJoin {
 public:
  SectionJoin(const SectionPlan& plan, char delimiter, const std::string& path,
              const Spelling& spelling, PositionsRead& read)
      : plan_(plan), delimiter_(delimiter), path_(path), spelling_(spelling), read_(read) {
    headings_ = plan.headings;
    account_slot_ = TryFindColumn(book_column::kAccount, headings_).value_or(headings_.size());
    if (account_slot_ == headings_.size()) headings_.emplace_back(book_column::kAccount.name);
    if (plan.HasParts()) headings_.emplace_back("section");
    cells_.resize(headings_.size());
  }

  void Start(const SectionStart& start) {
    header_ = plan_.HeaderOf(sections_++);
    if (header_ == nullptr || start.line == plan_.first_line) return;
    later_headers_.push_back(start.line);
    read_.Skip(SkippedRow::kHeader);
  }

  void Add(const SectionRow& row) {
    if (header_ == nullptr) {
      if (sections_ != 0) read_.Skip(SkippedRow::kOtherSection);
    } else if (row.is_total) {
      read_.Skip(SkippedRow::kTotal);
    } else if (row.may_be_units && !table_) {
      MakeTable(row.cells);
    } else {
      if (!table_) MakeTable({});
      table_->AddRow(row.line, InTableOrder(row));
    }
  }

  [[nodiscard]] PositionTable Finish() {
    if (!table_) MakeTable({});
    table_->InferSpelling();
    read_.description = table_->Describe(plan_.HasParts() ? "statement of positions, in sections"
                                                          : "CSV of positions");
    read_.description.columns.resize(plan_.headings.size());
    return {std::move(*table_), std::move(later_headers_)};
  }

 private:
  void MakeTable(std::span<const std::string> units) {
    table_.emplace(EmptyBook(headings_, units, delimiter_, plan_.first_line, path_, spelling_));
  }

  [[nodiscard]] std::span<const std::string> InTableOrder(const SectionRow& row) {
    if (!plan_.HasParts() && header_->has_account && row.cells.size() <= header_->slots.size())
      return row.cells;
    for (std::string& cell : cells_) cell.clear();
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (i < header_->slots.size()) {
        cells_[header_->slots[i]] = row.cells[i];
      } else if (!row.cells[i].empty()) {
        throw Error(
            "{}:{}: the row has {} cells and the header {}; quote any cell that holds a \"{}\"",
            path_, row.line, row.cells.size(), header_->slots.size(), Printable({&delimiter_, 1}));
      }
    }
    if (!header_->has_account)
      cells_[account_slot_] = row.account.empty() ? kDefaultAccount : row.account;
    if (plan_.HasParts()) cells_.back() = row.title;
    return cells_;
  }

  const SectionPlan& plan_;
  char delimiter_;
  const std::string& path_;
  const Spelling& spelling_;
  PositionsRead& read_;
  std::vector<std::string> headings_;
  std::vector<std::string> cells_;
  std::size_t account_slot_ = 0;
  std::size_t sections_ = 0;
  const SectionPlan::Header* header_ = nullptr;
  std::optional<CsvTable> table_;
  std::vector<std::size_t> later_headers_;
};

// The delimiter under which some header names an instrument and a quantity, and passes `accepts`.
template <typename Accepts>
std::optional<char> TryFindStatementDelimiter(const LongText& text, Accepts accepts) {
  std::array delimiters{',', ';', '\t', '|'};
  // The likeliest first, since a wrong one is tried on the whole file.
  std::ranges::stable_sort(delimiters, std::greater{}, [&](char delimiter) {
    return std::ranges::count(text.Start().substr(0, LongText::kStartBytes), delimiter);
  });
  for (const char delimiter : delimiters) {
    bool is_found = false;
    const auto start = [&](const SectionStart& section) {
      is_found = IsHeaderOfHoldings(section.headings) && accepts(section.headings);
      return !is_found;
    };
    try {
      WalkSections(text, delimiter, "",
                   {start, [](const SectionRow& /*unused*/) {},
                    [](std::string_view /*unused*/) { return false; }});
    } catch (const Error&) {
      continue;  // with the wrong delimiter, quotes need not pair up
    }
    if (is_found) return delimiter;
  }
  return std::nullopt;
}

// Most long files are one table, so that their start gives the plan, and one pass is enough.
// Nothing if the file is not, or has a fault: the two passes then find which is its first.
std::optional<PositionTable> TryReadSingleTable(const LongText& text, char delimiter,
                                                const std::string& path, const Spelling& spelling,
                                                const NamesPosition& names_position,
                                                PositionsRead& read) try {
  const SectionPlan plan(LongText(std::string(text.Start())), delimiter, path, names_position);
  if (plan.first_line == 0 || plan.HasParts()) return std::nullopt;
  PositionsRead counted = read;
  SectionJoin join(plan, delimiter, path, spelling, counted);
  std::optional<std::string> title;
  bool is_single = true;
  const auto start = [&](const SectionStart& section) {
    is_single = is_single && !title;
    title = section.title;
    if (is_single) join.Start(section);
    return is_single;
  };
  const auto add = [&](const SectionRow& row) {
    is_single = is_single && (!title || row.title == *title);
    if (is_single) join.Add(row);
  };
  WalkSections(text, delimiter, path, {start, add, names_position});
  if (!is_single) return std::nullopt;
  PositionTable table = join.Finish();
  read = std::move(counted);
  return table;
} catch (const Error&) {
  return std::nullopt;
}

}  // namespace

PositionTable ReadCsvStatement(const LongText& text, const std::string& path,
                               const Spelling& spelling, const NamesPosition& names_position,
                               PositionsRead& read) {
  const auto delimiter = TryFindStatementDelimiter(text, [](auto /*unused*/) { return true; });
  if (!delimiter) {
    const CsvHeader header = FindCsvHeader(text.Whole(), path, {&book_column::kProduct});
    throw Error("{}:{}: the header has no column called quantity, nor long and short", path,
                header.line);
  }
  if (text.IsLongerThanStart()) {
    if (auto table = TryReadSingleTable(text, *delimiter, path, spelling, names_position, read))
      return std::move(*table);
  }
  const SectionPlan plan(text, *delimiter, path, names_position);
  if (plan.first_line == 0)
    throw Error("{}: it lists trades or the like, but no open positions; export those", path);
  SectionJoin join(plan, *delimiter, path, spelling, read);
  const auto start = [&](const SectionStart& section) {
    join.Start(section);
    return true;
  };
  WalkSections(text, *delimiter, path,
               {start, [&](const SectionRow& row) { join.Add(row); }, names_position});
  return join.Finish();
}

bool HasCsvPositions(std::string_view text) {
  // Ticks have a symbol and a quantity too, but also a time and a price, and no account or strike.
  const auto is_not_of_ticks = [](std::span<const std::string> headings) {
    const auto has = [&](WordList list) {
      return std::ranges::any_of(headings,
                                 [&](const std::string& any) { return HasWordOn(any, list); });
    };
    return TryFindColumn(book_column::kAccount, headings) ||
           TryFindColumn(book_column::kStrike, headings) || has("POSITION ASSET") ||
           !has("TIME TIMESTAMP DATETIME TS DATE");
  };
  return TryFindStatementDelimiter(LongText(std::string(text)), is_not_of_ticks).has_value();
}

}  // namespace fxfix
