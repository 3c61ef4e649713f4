#include "tests/exercise/book_text.hpp"
#include "tests/exercise/desk.hpp"

namespace fxfix::test {
namespace {

using BookCases = std::vector<std::pair<std::string, std::string>>;

std::string HeldAs(const std::string& symbol) {
  return HeldIn("symbol,qty\n\"" + symbol + "\",7\n");
}

std::string HeldUnder(const std::string& columns, const std::string& cells) {
  return HeldIn(columns + ",qty\n" + cells + ",7\n");
}

constexpr const char* kMarchCall = "7 EUU 2026-03-06 call 1.085; ";

TEST(OptionSymbols, AreReadInEverySpelling) {
  for (const char* const symbol : {"EUUH6 C1085",
                                   "EUUH6C1085",
                                   "EUUH2026 C1085",
                                   "euuh26 c1.085",
                                   "EUUH6 C10850",
                                   "./6EH6 EUUH6 260306C1.085",
                                   "./6EH6EUUH6 260306C1.085",
                                   "/EUUH26C1.085",
                                   "./EUUH26C1.085:XCME",
                                   "1/125000 MAR 26 (European) /EUUH26 1.085 CALL",
                                   "EUR 06MAR26 1.085 C",
                                   "EUR 06MAR26 1,085 C",
                                   "EUR FOP (EUU) Mar06'26 1.085 CALL @CME",
                                   "EUU Mar26 C1.085",
                                   "EUU MAR 2026 1.085C",
                                   "6E 2026-03-06 1.085 Call",
                                   "ECH6C 1.085 Curncy",
                                   "C.US.EU6H2610850",
                                   "C.EU6H2610850",
                                   "ECH6C 1.0850 COMB Curncy",
                                   "CALL 06 MAR 26 IMM EURO FX 10850",
                                   "Euro FX Mar 6, 2026 1.0850 Call",
                                   "EUR monthly 202603 call 1.085"})
    EXPECT_EQ(HeldAs(symbol), kMarchCall) << symbol;
  for (const auto& [symbol, held] :
       BookCases{{"EUUH6 C1087", "7 EUU 2026-03-06 call 1.0875; "},
                 {"3EUX6 P1125", "7 3EU 2026-11-20 put 1.125; "},
                 {"MO2H6 P1090", "7 MO2 2026-03-09 put 1.09; "},
                 {"2EU W02Mar-26 P1.09", "7 2EU 2026-03-13 put 1.09; "},
                 {"EUR 11MAR26 1.09 P", "7 WE2 2026-03-11 put 1.09; "},
                 {"./6EM6 2EUH6 260313P1.09", "7 2EU 2026-03-13 put 1.09; "},
                 {"./6JM1 JPUM1 210604C0.009225", "7 JPU 2021-06-04 call 0.009225; "},
                 {"JPUH6 C6500", "7 JPU 2026-03-06 call 0.0065; "},
                 {"JPUH6 C0652", "7 JPU 2026-03-06 call 0.006525; "},
                 {"CALL 06MAR26 IMM J-YEN 6650", "7 JPU 2026-03-06 call 0.00665; "},
                 {"PUT 06MAR26 CDN DLR 7300", "7 CAU 2026-03-06 put 0.73; "},
                 {"BPH6P 130 Curncy", "7 GBU 2026-03-06 put 1.3; "},
                 {"./6MM6 6MJ6 260402C0.055", "7 6M 2026-04-02 call 0.055; "},
                 {"./6MM6 6MJ6 260403C0.055", "7 6M 2026-04-03 call 0.055; "},
                 {"AJYM6 C110", "7 AJY 2026-06-05 call 110; "},
                 {"./CNHH6 CNHH6 260306C7.125", "7 CNH 2026-03-06 call 7.125; "},
                 {"CNH   260320C00010000", ""},
                 {"RYH6 C170", "7 RY 2026-03-06 call 170; "}})
    EXPECT_EQ(HeldAs(symbol), held) << symbol;
}

TEST(OptionSymbols, AreRefusedUnlessTheyNameOneOption) {
  for (const auto& [symbol, cause] :
       BookCases{{"EUR MAR26 1.085 C", "could be MO1 of 2026-03-02"},
                 {"6EH6 C1085", "gives no expiry"},
                 {"EUUH6 C1086", "no listed strike"},
                 {"EUUH6 C108", "no listed strike"},
                 {"6MH6 C0550", "no listed strike"},
                 {"EUUH6 C", "has no strike"},
                 {"EUUH6 1.085", "does not say whether"},
                 {"EUR 06MAR26 1.085", "does not say whether"},
                 {"OEUUH6 C1085", "a spelling that is not known"},
                 {"URO10850C6", "a spelling that is not known"},
                 {"C.US.EU62H2610850", "a spelling that is not known"},
                 {"CALL 06MAR26 SWISS FRNC 11300", "looks like an FX option"},
                 {"AD PQO 06MAR26 6500 C", "looks like an FX option"},
                 {"FXOPT 06MAR26 6650 C", "looks like an FX option"},
                 {"Cable 06MAR26 1.25 C", "looks like an FX option"},
                 {"O6J 06MAR26 66.5 C", "looks like an FX option"},
                 {"EUR260306C00001085", "marked as something else"},
                 {"EUUH6", "is no future"},
                 {"EUUH6 1.085/1.09 CALL", "two strikes"},
                 {"EUUH6 C1085 BARRIER", "\"BARRIER\" is not understood"},
                 {"1EUH6 C1085", "fits no series"},
                 {"./6EM6 EUUJ6 260306C1.085", "fits no series"},
                 {"EUR 07MAR26 1.085 X", "not understood"},
                 {"EUXH6 C1085", "no option product has the code \"EUX\""},
                 {"ZZ9H6 C1.085", "looks like an FX option"},
                 {"EUR/USD 06MAR26 1.085 C", "over the counter"},
                 {"USD/CAD 06MAR26 1.35 C", "looks like"},
                 {"CAD 06MAR26 1.35 C", "the other way round"},
                 {"RY 06MAR26 170 C", "on a stock or on EUR/JPY"}})
    EXPECT_HAS(HeldAs(symbol), cause) << symbol;
}

TEST(OptionColumns, MayGiveARootOrAMonth) {
  for (const char* const cells :
       {"EUR,2026-03-06,C,1.085", "6E,20260306,C,1.085", "6EH6,46087,C,1.085", "EUU,202603,C,1.085",
        "EUU,MAR26,C,1.085", "EUU,2026-03,C,1.085", "EUU,H6,C,1.085", "EUUH6,,C,1.085",
        "/6EH26,/EUUH26,C,1.085", "EUU,Mar-26,C,10850", "EUU,Mar-26,C,\"1,085\""})
    EXPECT_EQ(HeldUnder("product,expiry,type,strike", cells), kMarchCall) << cells;
  EXPECT_EQ(HeldUnder("underlying,expiry,right,strike", "EUR,20260306,C,1.085"), kMarchCall);
  EXPECT_EQ(HeldUnder("product,expiry,type,strike", "EUR,20260306,forward,1.085"), "");
  for (const auto& [cells, cause] : BookCases{{"6E,202603,C,1.085", "could be"},
                                              {"6S,202603,C,1.1", "could be"},
                                              {"EUU,,C,1.085", "gives no expiry"},
                                              {"EUU,soon,C,1.085", "is not a date"},
                                              {"EUU,03/06/2026,C,1.085", "--date-order"},
                                              {"EUU,202603,straddle,1.085", "is not call, put"},
                                              {"6E,2026-03-06,,1.085", "does not say whether"},
                                              {"JPY,2026-03-06,C,150", "on a stock or on JPY/USD"},
                                              {",2026-03-06,C,1.085", "names no product"}})
    EXPECT_HAS(HeldUnder("product,expiry,type,strike", cells), cause) << cells;
}

TEST(OptionColumns, MayGiveTheMonthAndYearApartOrAsADay) {
  const std::string columns = "commodity,month,year,type,option strike";
  for (const char* const cells :
       {"EUU,MAR,2026,Call Option,1.085", "EUU,3,26,C,1.085", "EUU,H,26,C,1.085",
        "EUU,202603,2026,C,1.085", "EUU,2026-03-01 00:00:00,,C,1.085"})
    EXPECT_EQ(HeldUnder(columns, cells), kMarchCall) << cells;
  EXPECT_HAS(HeldUnder(columns, "EUR,2026-04-01,,C,1.085"), "could be");
}

TEST(TotalsWithNoLabel, AreKnownByTheirSums) {
  const std::string call = "account,symbol,qty,value\nA,EUUH6 C1085,7,1\n";
  EXPECT_EQ(HeldIn(call + "A,ACME,2,1\nA,,9,2\nB,ACME,1,1\nB,,1,1\n,,10,3"), kMarchCall);
  EXPECT_HAS(HeldIn(call + "A,ACME,2,1\nA,,8,2"), "names no product");
  EXPECT_HAS(HeldIn(call + "A,,7,1"), "names no product");
}

TEST(OpenQuantities, TakeTheirSignFromLongAndShort) {
  EXPECT_EQ(HeldIn("symbol,open qty\nEUUH6 C1085,7"), kMarchCall);
  EXPECT_EQ(HeldIn("symbol,long,short,open qty\n6EM6,,3,3"), "-3 6EM6; ");
}

TEST(OptionColumns, MustAgreeWithTheSymbol) {
  const std::string columns = "symbol,description,expiry,C/P,strike";
  EXPECT_EQ(HeldUnder(columns, "EUUH6 C1085,EUR 06MAR26 1.085 C,20260306,C,1.085"), kMarchCall);
  EXPECT_EQ(HeldUnder(columns, "EUU,roll to 6EM6 at 1.10,20260306,C,1.085"), kMarchCall);
  EXPECT_EQ(HeldUnder(columns, "6MH6 C0550,,,,0.055"), "7 6M 2026-03-06 call 0.055; ");
  for (const auto& [cells, cause] :
       BookCases{{"EUUH6 C1085,,,P,", "two types"},
                 {"EUUH6 C1085,,,,1.09", "two strikes"},
                 {"EUUH6 C1085,,20260402,,", "fits no series"},
                 {"EUUH6 C1085,GBP 06MAR26 1.085 C,,,", "fits no series"},
                 {"EUU,EUR 13MAR26 1.085 C,20260306,,", "two expiries"},
                 {"ESH6 C1085,EUR 06MAR26 1.085 C,,,", "and something else"}})
    EXPECT_HAS(HeldUnder(columns, cells), cause) << cells;
}

TEST(FutureSymbols, AreReadInEverySpelling) {
  for (const char* const symbol :
       {"6EM6", "/6EM26", "ECM6 Curncy", "F.US.EU6M26", "6E Jun26", "6E 06-26", "EUR 15JUN26",
        "EUR Jun15'26 @CME", "JUN 26 IMM EURO FX", "EURO FX CURR Jun26", "EC 17JUN26",
        "Euro FX Futures,Jun-2026,ETH (prev. /6EM6)"})
    EXPECT_EQ(HeldAs(symbol), "7 6EM6; ") << symbol;
  EXPECT_HAS(HeldAs("6EH6-6EM6"), "two months");
  EXPECT_HAS(HeldAs("6E"), "names a product and no more");
  EXPECT_HAS(HeldUnder("symbol,expiry", "6EM6,2026-03-16"), "two months");
}

TEST(OtherInstruments, AreSkippedAndNamed) {
  for (const char* const symbol : {"ACME",
                                   "RY",
                                   "BP",
                                   "EUR",
                                   "EUR.USD",
                                   "USD",
                                   "ESH6",
                                   "M6EH6",
                                   "/ESH26",
                                   "ESH6 C6000",
                                   "ZB1H6 C1200",
                                   "LO1H6 P70",
                                   "./NGJ6 LNEJ6 260326C1.85",
                                   "./ESH6 EW1H6 260306P5000",
                                   "ACME 20MAR26 1.5 C",
                                   "RY    260306C00170000",
                                   "100 6 MAR 26 170 CALL",
                                   "CAD Mar20'26 25 CALL",
                                   "BP 20MAR26 35 C",
                                   "EURO STOXX 20MAR26 5000 C",
                                   "CANOPY 20MAR26 70 C",
                                   "EUR 20MAY26"})
    EXPECT_EQ(HeldAs(symbol), "") << symbol;
  for (const char* const cells : {"Equity and Index Options,RY 06MAR26 170 C", "STK,EUU",
                                  "Equity Option,EUU 06MAR26 25 C", "other,ZZ9H6 C1.085"})
    EXPECT_EQ(HeldUnder("asset class,symbol", cells), "") << cells;
  EXPECT_HAS(HeldUnder("asset class,symbol", "STK,EUUH6 C1085"), "marked as something else");
  EXPECT_EQ(HeldIn("sec type,symbol,qty\nOPT,RY 06MAR26 170 C,1\nFOP,RY 06MAR26 170 P,2"),
            "2 RY 2026-03-06 put 170; ");
  const PositionsRead read = BookOf("symbol,qty\nACME,0.5\nESH6,1\nACME,2\nJPUH6 C6500,1").read;
  EXPECT_EQ(Join(read.other_names, " "), "ACME ESH6");
  EXPECT_EQ(read.skipped[IndexOf(SkippedRow::kOtherInstrument)], 3);
  EXPECT_EQ(read.scaled_strikes, 1);
}

TEST(OtherInstruments, HideNoBrokenRow) {
  const std::string header = "account,product,expiry,type,strike,quantity\n";
  for (const char* const row : {"EUU,2026-03-06,call,1.085,7", "a;EUU;2026-03-06;call;1.085;7",
                                "a,EUU", "a,,,,,7", "id,code,date,C/P,USD,thousands"})
    EXPECT_HAS(HeldIn(header + row), "book.csv:2: ") << row;
  EXPECT_EQ(HeldIn("account,symbol,qty\nTotal Return,EUUH6 C1085,7"), kMarchCall);
}

TEST(FutureSymbols, HideNoOptionOnThem) {
  for (const auto& [columns, cells] : BookCases{{"symbol,kind", "6EH6,Call"},
                                                {"symbol,option strike", "6EH6,1.085"},
                                                {"symbol,kind", "EUR,P"},
                                                {"symbol,detail", "6EH6,06MAR26 1.085 C"},
                                                {"symbol,detail", "X17,EUR 06MAR26 1.085 C"},
                                                {"symbol,description", "6EH6,vanilla 1.085 call"}})
    EXPECT_HAS(HeldUnder(columns, cells), "option") << cells;
}

TEST(YearsOfOneDigit, DecideNothingOutsideTheirDecade) {
  Desk desk("");
  desk.portfolio = BookOf("symbol,qty\nEUUH7 C1050,1");
  EXPECT_EQ(desk.portfolio.positions.at(0).terms->expiry, Day("2027-03-05"));
  EXPECT_ERROR(desk.Exercise("2017-03-03", {"6EH7=1.06"}), "give --date 2017-03-03");
}

}  // namespace
}  // namespace fxfix::test
