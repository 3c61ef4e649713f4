#include "host/exercise/statements/section_plan.hpp"

#include <algorithm>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// No list of positions has these, not even one of lots.
constexpr WordList kHeadingsOfTradesOnly =
    "POSEFFECT TIMEPLACED IBORDERID IBEXECID IBCOMMISSION TRADEMONEY PRIORMTMPNL TRANSFERCOMPANY "
    "ACTIONDESCRIPTION COMMFEE";
constexpr WordList kHeadingsOfTradesOrLots =
    "TRADEID BUYSELL EXECTIME ORDERTYPE PROCEEDS TRANSACTIONTYPE TRANSACTIONID";
constexpr WordList kHeadingsOfPositions =
    "MARKPRICE MARKVALUE POSITIONVALUE COSTBASISPRICE PERCENTOFNAV FIFOPNLUNREALIZED";

constexpr std::size_t kMaxStatementHeaders = 1'000;  // that differ
constexpr std::size_t kMaxStatementColumns = 2'000;

StatementPart KindOfSection(const SectionStart& start, const std::string& path) {
  using enum StatementPart;
  const auto has = [&](WordList list) {
    return std::ranges::any_of(start.headings, [&](const std::string& heading) {
      return IsOnList(PlainHeading(heading), list);
    });
  };
  const std::vector<std::string> words = WordsOf(start.title);
  const bool is_titled_positions =
      !words.empty() &&
      std::ranges::all_of(words,
                          [](const auto& word) { return IsOnList(word, kPositionTitleWords); }) &&
      (!start.is_tagged || HasWordOn(start.title, "POST POSITIONS")) &&
      !(start.is_tagged && HasWordOn(start.title, "FOREX FX"));
  if (!IsHeaderOfHoldings(start.headings)) {
    if (is_titled_positions && TryFindColumn(book_column::kProduct, start.headings)) {
      throw Error("{}:{}: the header has no column called quantity, nor long and short", path,
                  start.line);
    }
    return kOther;
  }
  if (start.is_tagged) return is_titled_positions ? kPositions : kOther;
  if (has(kHeadingsOfTradesOnly)) return kOther;
  if (start.is_titled_trades) return kTrades;
  if (is_titled_positions) return kPositions;
  if (has(kHeadingsOfTradesOrLots)) return kMaybeTrades;
  return has(kHeadingsOfPositions) ? kPositions : kUnknown;
}

}  // namespace

SectionPlan::SectionPlan(const LongText& text, char delimiter, const std::string& path,
                         const NamesPosition& names_position) {
  std::string title;
  const auto start = [&](const SectionStart& section) {
    Add(section, path);
    title = section.title;
    return true;
  };
  const auto row = [&](const SectionRow& any) {
    has_labels_ |= !sections_.empty() && any.title != title;
  };
  WalkSections(text, delimiter, path, {start, row, names_position});
  Choose(path);
}

void SectionPlan::Add(const SectionStart& start, const std::string& path) {
  std::vector<std::string> cells(start.headings.begin(), start.headings.end());
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  const auto header = headers_.try_emplace(std::move(cells)).first;
  header->second.width = std::max(header->second.width, start.headings.size());
  if (headers_.size() > kMaxStatementHeaders || start.headings.size() > kMaxStatementColumns ||
      sections_.size() == CsvTable::kMaxRows)
    throw Error("{}:{}: the file has too many headers or columns", path, start.line);
  // A header that is repeated on each page has no title of its own.
  const bool goes_on =
      start.title.empty() && !sections_.empty() && sections_.back().header == header;
  sections_.push_back(
      {header, start.line, goes_on ? sections_.back().kind : KindOfSection(start, path)});
  header->second.is_of_positions |= sections_.back().kind == StatementPart::kPositions;
}

void SectionPlan::Choose(const std::string& path) {
  using enum StatementPart;
  if (sections_.empty()) return;
  const Section& best = *std::ranges::min_element(sections_, {}, &Section::kind);
  for (Section& section : sections_) {
    if (section.kind == kOther || (section.kind == kTrades && best.kind != kTrades)) continue;
    if (section.header != best.header && !section.header->second.is_of_positions) {
      if (section.kind == kMaybeTrades && best.kind == kPositions) continue;
      throw Error(
          "{}:{}: this header differs from that on line {}; put its rows in a file of "
          "their own",
          path, section.line, best.line);
    }
    section.is_read = true;
    if (first_line == 0) first_line = section.line;
    if (section.header->second.slots.empty()) GiveSlots(section.header);
    if (headings.size() > kMaxStatementColumns)
      throw Error("{}:{}: the file has too many headers or columns", path, section.line);
  }
}

void SectionPlan::GiveSlots(Headers::iterator place) {
  auto& [cells, header] = *place;
  for (std::size_t i = 0; i < header.width; ++i) {
    const std::string heading = i < cells.size() ? cells[i] : "";
    std::size_t slot = 0;
    while (slot < headings.size() && (ToUpper(headings[slot]) != ToUpper(heading) ||
                                      std::ranges::count(header.slots, slot) != 0))
      ++slot;
    if (slot == headings.size()) headings.push_back(heading);
    header.slots.push_back(slot);
  }
  header.has_account = TryFindColumn(book_column::kAccount, cells).has_value();
}

}  // namespace fxfix
