#include "host/market/ticks/readers/newest_first.hpp"

#include <unistd.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "host/base/files/file.hpp"
#include "host/base/files/stored_bytes.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"

namespace fxfix::plain_csv {
namespace {

struct Steps {
  void Count(std::strong_ordering step) noexcept {
    rises += std::is_gt(step) ? 1U : 0U;
    falls += std::is_lt(step) ? 1U : 0U;
  }
  [[nodiscard]] bool MostlyFall() const noexcept { return falls != 0 && rises * 10 <= falls; }

  std::size_t rises = 0;
  std::size_t falls = 0;
};

std::optional<EqualTimes> OrderShownBy(const Column& column, const CsvTable& table,
                                       RowTimes& times) {
  Steps between;
  Steps within;
  std::map<std::string_view, std::pair<Timestamp, std::uint64_t>> latest;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const CsvTable::Row row = table[i];
    const auto number =
        row.Has(column) ? TryParseInteger<std::uint64_t>(row.Text(column)) : std::nullopt;
    if (!number) continue;
    const std::pair now(times.Own(row), *number);
    const auto last = std::exchange(latest.try_emplace(SymbolText(row), now).first->second, now);
    (now.first == last.first ? within : between).Count(now.second <=> last.second);
  }
  if (!between.MostlyFall() || (within.rises == 0) == (within.falls == 0)) return std::nullopt;
  return within.rises == 0 ? EqualTimes::kNewestFirst : EqualTimes::kOldestFirst;
}

}  // namespace

bool IsNewestFirst(const CsvTable& table, RowTimes& times) {
  constexpr std::size_t kEnoughSteps = 200;
  Steps steps;
  std::map<std::string_view, Timestamp> latest;
  for (std::size_t i = 0; i < table.size() && steps.rises + steps.falls < kEnoughSteps; ++i) {
    const Timestamp time = times.Own(table[i]);
    steps.Count(time <=>
                std::exchange(latest.try_emplace(SymbolText(table[i]), time).first->second, time));
  }
  return steps.MostlyFall();
}

std::optional<EqualTimes> FindOrderOfEqualTimes(const CsvTable& table, RowTimes& times) {
  for (const Column* column : {&kRptSeq, &kSequence, &kTradeId, &kDayVolume}) {
    if (table.Heading(*column) == table.Heading(kSize)) continue;
    if (const auto order = OrderShownBy(*column, table, times)) return order;
  }
  return std::nullopt;
}

void TurnRound(CsvTable& table, RowTimes& times, EqualTimes order) {
  std::vector<std::uint32_t> rows(table.size());
  std::iota(rows.rbegin(), rows.rend(), 0U);
  for (auto first = rows.begin(); order == EqualTimes::kOldestFirst && first != rows.end();) {
    const Timestamp time = times.Own(table[*first]);
    const auto end = std::find_if(first + 1, rows.end(),
                                  [&](std::uint32_t row) { return times.Own(table[row]) != time; });
    std::reverse(first, end);
    first = end;
  }
  table.KeepRows(rows);
}

void PieceStack::Push(TextPiece piece) {
  const std::optional<TextPiece> below = std::exchange(top_, std::move(piece));
  if (!below) return;
  if (!file_) file_ = TryOpenTemporary();
  stored_bytes_ += below->text.size();
  if (stored_bytes_ > CopiedBytes::kMaxBytes) {
    throw Error("{}: it is newest first, and over the limit of {} GiB for that; sort it by time",
                path_, CopiedBytes::kMaxBytes >> 30U);
  }
  if (!file_ ||
      write(file_->Number(), below->text.data(), below->text.size()) != std::ssize(below->text)) {
    throw Error(
        "{}: it is newest first, and there is no room for a temporary copy; set TMPDIR, or sort it "
        "by time",
        path_);
  }
  stored_.push_back({below->text.size(), below->first_line});
}

TextPiece PieceStack::Pop() {
  if (top_) return *std::exchange(top_, std::nullopt);
  TextPiece piece{std::string(stored_.back().bytes, '\0'), stored_.back().first_line};
  stored_.pop_back();
  stored_bytes_ -= piece.text.size();
  if (pread(file_->Number(), piece.text.data(), piece.text.size(),
            static_cast<off_t>(stored_bytes_)) != std::ssize(piece.text))
    throw Error("{}: its temporary copy cannot be read: {}", path_, LastSystemError());
  return piece;
}

}  // namespace fxfix::plain_csv
