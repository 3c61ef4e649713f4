// Each quick way of reading text, against the plain one.
#include "host/base/tables/cell_grid.hpp"
#include "host/base/tables/csv_records.hpp"
#include "host/base/tables/label_rows.hpp"
#include "host/base/tables/text_file.hpp"
#include "host/base/values/byte_search.hpp"
#include "host/base/values/digits.hpp"
#include "host/base/values/random.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

std::string RandomlyJoined(Random& random, const std::vector<std::string>& parts, int most) {
  std::string text;
  for (int count = random.Between(0, most); count > 0; --count)
    text += parts[random.Between<std::size_t>(0, parts.size() - 1)];
  return text;
}

TEST(QuickText, FindsCountsAndUnifiesLineEndsAtEveryPlace) {
  Random random(1);
  for (int run = 0; run < 500; ++run) {
    const std::string text =
        RandomlyJoined(random, {"\n", "\r", "a", "bc"}, run < 490 ? 150 : 5'000);
    auto ends = SearchFor(text, '\n');
    std::size_t count = 0;
    std::string unified;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] != '\r' || text[at + 1] != '\n') unified += text[at] == '\r' ? '\n' : text[at];
      if (text[at] != '\n') continue;
      ASSERT_EQ(ends.Next(), at);
      ++count;
    }
    ASSERT_EQ(ends.Next(), text.size());
    ASSERT_EQ(CountLineEnds(text), count);
    ASSERT_EQ(DecodeText(text, ""), unified);
  }
}

TEST(QuickText, ReadsDigitsAsThePlainParsersDo) {
  Random random(2);
  for (int run = 0; run < 20'000; ++run) {
    std::string text = RandomlyJoined(random, {"0", "1", "5", "9"}, 21);
    if (!text.empty() && random.OneIn(2)) {
      text[random.Between<std::size_t>(0, text.size() - 1)] =
          random.OneIn(2) ? '.' : static_cast<char>(random.Between(0, 255));
    }
    const auto whole = text.size() <= 19 ? TryParseInteger<std::uint64_t>(text) : std::nullopt;
    ASSERT_EQ(ValueOfDigits(text), whole.value_or(kNotDigits)) << Printable(text);
    if (const std::uint64_t billionths = BillionthsOf(text, '.'); billionths != kNotDigits) {
      ASSERT_EQ(Decimal::TryParse(text), Decimal(billionths, 9)) << text;
    }
  }
  EXPECT_EQ(BillionthsOf("1,08135", ','), 1'081'350'000U);
}

TEST(QuickText, SplitsRoutineLinesAsLibcsvDoesAndLeavesTheRest) {
  const std::vector<std::string> odd{"\"", "\"\"", "\r", "\n", ",", "\t", " ", "=", "Total", "SUM"};
  const std::vector<std::string> bare{"1.5", "6EH6", "a b"};
  const std::vector<std::string> padded{"1.5", "6EH6", " ", "\u00a0", "\u00e9"};
  Random random(3);
  std::size_t rows = 0;
  for (int run = 0; run < 3'000; ++run) {
    const char delimiter = ",\t"[run % 2];
    const bool is_bare = run % 5 < 2;
    std::string text;
    for (int cell = 0; cell < 24; ++cell) {
      const std::string quote = !is_bare && random.OneIn(4) ? "\"" : "";
      text.append(quote)
          .append(RandomlyJoined(random, is_bare ? bare : padded, is_bare ? 12 : 2))
          .append(quote);
      text += cell % 3 == 2 ? '\n' : delimiter;
    }
    for (int count = run % 3; count > 0; --count)
      text.insert(random.Between<std::size_t>(0, text.size()), RandomlyJoined(random, odd, 2));
    CellGrid grid(3);
    const std::array slots{grid.KeepColumn(0), grid.KeepColumn(2)};
    std::string_view rest = text;
    std::size_t line = 1;
    grid.AddRoutineRows(rest, delimiter, line, 100);
    const std::string_view taken(text.data(), text.size() - rest.size());
    ASSERT_TRUE(run % 3 != 0 || rest.empty()) << Printable(text);
    ASSERT_EQ(line, CountLineEnds(taken) + 1);
    std::size_t row = 0;
    ForEachCsvRecord(taken, delimiter, "", [&](const CsvRecord& record) {
      std::vector<std::string> cells(record.cells.begin(), record.cells.end());
      cells.resize(std::max<std::size_t>(cells.size(), 3));
      EXPECT_TRUE(row < grid.size() && grid.Line(row) == record.line && !IsRowOfTotals(cells) &&
                  grid.Cell(row, slots[0]) == cells[0] && grid.Cell(row, slots[1]) == cells[2] &&
                  grid.Cell(row, CellGrid::kBlankSlot).empty() &&
                  Join(std::span(cells).subspan(3), "").empty())
          << Printable(text);
      return ++row <= grid.size();
    });
    ASSERT_EQ(row, grid.size()) << Printable(text);
    rows += row;
  }
  EXPECT_GT(rows, 10'000U);
}

TEST(QuickText, SeesASignInEveryLabelOfTotals) {
  for (const std::string label : {"Total", "totals", "SUBTOTAL", "Sum", "Summe", "Gesamt"}) {
    EXPECT_TRUE(IsRowOfTotals(std::array{label}));
    EXPECT_LT(FindSignOfTotals(label), label.size()) << label;
  }
}

}  // namespace
}  // namespace fxfix::test
