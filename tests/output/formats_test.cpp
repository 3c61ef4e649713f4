#include "host/output/formats/csv.hpp"
#include "host/output/formats/json.hpp"
#include "host/output/formats/table.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

struct Item {
  std::string name;
  std::optional<Decimal> price;
};

template <typename Write>
std::string Written(const std::vector<Item>& items, Write write) {
  std::string text;
  write(MakeSection<Item>("items", items,
                          {{"name", [](const Item& item) { return item.name; }},
                           {"unused", [](const Item& /*unused*/) { return Cell(); }},
                           {"price", [](const Item& item) { return item.price; }}}),
        [&](std::string_view part) { text += part; });
  return text;
}

TEST(Table, AlignsDecimalPointsAndWideCharactersAndDropsEmptyColumns) {
  EXPECT_EQ(
      Written(
          {{"\u6771\u4eac", Number("162.52")}, {"Zo\u00eb\x1b", Number("0.0067")}, {"none", {}}},
          WriteTable),
      "  Name        Price\n"
      "  \u6771\u4eac     162.52\n"
      "  Zo\u00eb\\x1b    0.0067\n"
      "  none\n");
}

TEST(Csv, KeepsTextFromRunningAsAFormula) {
  EXPECT_EQ(Written({{"=1+1", Number("-1.5")}, {"a \"b\", c", {}}, {" @x\n", {}}}, WriteCsv),
            "name,unused,price\n'=1+1,,-1.5\n\"a \"\"b\"\", c\",,\n' @x\\x0a,,\n");
}

TEST(Json, HasPricesAsStringsAndNothingButAscii) {
  const auto write = [](const Section& section, const Output& output) {
    WriteJson({&section, 1}, output);
  };
  EXPECT_EQ(
      Written({{"\"\u00eb\x1b\xff", Number("1.0850")}}, write),
      "{\n  \"items\": [\n    "
      "{\"name\":\"\\\"\\u00eb\\u001b\\ufffd\",\"unused\":null,\"price\":\"1.0850\"}\n  ]\n}\n");
  EXPECT_EQ(Written({}, write), "{\n  \"items\": []\n}\n");
}

}  // namespace
}  // namespace fxfix::test
