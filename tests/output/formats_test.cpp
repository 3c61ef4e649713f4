#include "host/output/formats/csv.hpp"
#include "host/output/formats/json.hpp"
#include "host/output/formats/row_kinds.hpp"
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

TEST(RowKinds, GiveTheSameTextAsRecordsInEveryFormat) {
  const std::vector<Item> items{{"a", Number("1.5")},        {"=\"b\"", {}},
                                {"Zo\u00eb", Number("1.5")}, {"", Number("-20.25")},
                                {"a longer one", {}},        {"c", Number("3")}};
  // The last two kinds are too large to be kept.
  const auto kind_of = [](const Item& item) {
    if (item.price == Number("1.5") || !item.price) return std::size_t{item.price.has_value()};
    return std::size_t{item.price == Number("3") ? 1'000'000U : 1'000'001U};
  };
  const Section quick = MakeSectionOfKinds<Item>(
      "items", items,
      {{"price", [](const Item& item) { return item.price; }},
       {"name", [](const Item& item) { return item.name; }},
       {"has_price", [](const Item& item) { return item.price.has_value(); }}},
      kind_of, {"name"});
  const auto in_all_formats = [](const Section& section) {
    std::string text;
    const Output output = [&](std::string_view part) { text += part; };
    WriteJson({&section, 1}, output);
    WriteCsv(section, output);
    WriteTable(section, output);
    return text;
  };
  EXPECT_EQ(in_all_formats(quick), in_all_formats(Narrowed(quick, quick.keys)));
  EXPECT_HAS(in_all_formats(quick), R"({"price":"1.5","name":"Zo\u00eb","has_price":true})");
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
