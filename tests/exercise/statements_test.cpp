#include "tests/exercise/book_text.hpp"

namespace fxfix::test {
namespace {

constexpr const char* kPoundBook =
    "4 GBU 2026-06-05 call 1.3; -2 GBU 2026-06-05 put 1.275; 1 6BM6; ";

constexpr const char* kActivityStatement = R"(Statement,Header,Field Name,Field Value
Statement,Data,Period,"June 4, 2026"
Account Information,Header,Field Name,Field Value
Account Information,Data,Account,U77
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Open,Quantity,Mult,Value,Code
Open Positions,Data,Summary,Equity and Index Options,USD,RY 05JUN26 170 C,-,1,100,50,
Open Positions,Data,Summary,Options On Futures,USD,GBP 05JUN26 1.3 C,-,4,"62,500",900,
Open Positions,Data,Lot,Options On Futures,USD,GBP 05JUN26 1.3 C,"2026-05-04, 10:00:00",3,,675,ST
Open Positions,Data,Lot,Options On Futures,USD,GBP 05JUN26 1.3 C,"2026-05-05, 10:00:00",1,,225,ST
Open Positions,Data,Summary,Options On Futures,USD,GBP 05JUN26 1.275 P,-,-2,"62,500",-80,
Open Positions,Total,,Options On Futures,USD,,,,,820,
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Notional Value
Open Positions,Data,Summary,Futures,USD,6BM6,1,81250
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity
Trades,Data,Order,Options On Futures,USD,GBP 05JUN26 1.3 C,9
)";

constexpr const char* kFlexPositions =
    R"(ClientAccountID,AssetClass,Symbol,UnderlyingSymbol,Strike,Expiry,Put/Call,Quantity,MarkPrice,Code
U77,FOP,GBUM6 C1300,6BM6,1.3,20260605,C,4,0.01,
U77,FOP,GBUM6 P1275,6BM6,1.275,20260605,P,-2,0.01,
U77,CASH,GBP.USD,,0,,,1500.25,1.3,
U77,FUT,6BM6,GBP,0,20260615,,1,1.3,
)";
constexpr const char* kFlexTrades = R"(ClientAccountID,AssetClass,Symbol,TradeID,Quantity,Buy/Sell
U77,FOP,GBUM6 C1350,1,9,BUY
)";

constexpr const char* kAccountStatement =
    R"csv(Account Statement for D-77 (ira) since 6/1/26 through 6/4/26

Cash Balance
DATE,TIME,TYPE,REF #,DESCRIPTION,AMOUNT
6/1/26,00:00:00,BAL,,Cash balance,

Account Trade History
,Exec Time,Spread,Side,Qty,Pos Effect,Symbol,Exp,Strike,Type
,6/2/26 10:00:00,SINGLE,BUY,+9,TO OPEN,/6BM26 1/62500 JUN 26,/GBUM26,1.3,CALL

Options
Symbol,Option Code,Exp,Strike,Type,Qty,Mark Value
RY,RY260605C170,5 JUN 26,170,CALL,+1,$50.00

Futures Options
Symbol,Option Code,Exp,Strike,Type,Qty,Mark Value
/6BM26 1/62500 JUN 26,/GBUM26C1.3,/GBUM26,1.3,CALL,+4,$900.00
/6BM26 1/62500 JUN 26,/GBUM26P1.275,/GBUM26,1.275,PUT,-2,($80.00)
,OVERALL TOTALS,,,,,$820.00

Futures
Symbol,Description,SPC,Exp,Qty
/6BM26,"British Pound Futures,Jun-2026, (prev. /6BM6)",1/62500,JUN 26,+1

Profits and Losses
Symbol,Description,P/L Open
/6BM26,British Pound,$1.00

Account Summary
Net Liquidating Value,"$1,000.00"
)csv";

constexpr const char* kPositionStatement =
    R"csv(Position Statement for D-77 (ira) on 6/4/26 11:49:04

Equities and Equity Options
Instrument,Qty,Days,Mark,BP Effect
RY,,,,$1.00
100 (Weeklys) 5 JUN 26 170 CALL,+1,1,.5,

Futures and Futures Options
Instrument,Qty,Days,Mark,BP Effect
/6B,+1,,,($900.00)
1/62500 JUN 26 (European) /GBUM26 1.3 CALL,+4,1,.01,
1/62500 JUN 26 (European) /GBUM26 1.275 PUT,-2,1,.01,
"British Pound Futures,Jun-2026,ETH (prev. /6BM6)",+1,11,1.3,

Cash & Sweep Vehicle,"$1,000.00"
)csv";

constexpr const char* kTraderGrid = R"(Exchange;Product;Contract;C/P;Strike;Long;Short
CME;GBU;GBU Jun26;C;1,3;5;1
CME;GBU;GBU Jun26;P;1,275;;2
ICE_L;R;R Jun26;;;3;
CME;6B;6B Jun26;;;1;
)";

std::string FixmlReport(const std::string& instrument, const std::string& quantity) {
  return R"(<PosRpt BizDt="2026-06-04"><Pty ID="9" R="4"/><Pty ID="C7" R="38"/><Instrmt Exch="CME" MMY="202606" )" +
         instrument + R"(/><Qty Typ="SOD" Long="99"/><Qty )" + quantity + "/></PosRpt>\n";
}

std::string FixmlBook(const std::string& more = "") {
  return "<?xml version=\"1.0\"?>\n<FIXML><Batch>\n" +
         FixmlReport(R"(ID="GBU" SecTyp="OOF" StrkPx="1.3" PutCall="1")",
                     R"(Typ="FIN" Long="5" Short="1")") +
         FixmlReport(R"(ID="GBU" SecTyp="OOF" StrkPx="1.275" PutCall="0")",
                     R"(Typ="FIN" Short="2")") +
         FixmlReport(R"(ID="BP" SecTyp="FUT")", R"(Typ="FIN" Long="1")") +
         FixmlReport(R"(ID="NQ" SecTyp="FUT")", R"(Typ="FIN" Long="1")") + more +
         "</Batch></FIXML>";
}

constexpr const char* kFlexXml =
    R"(<FlexQueryResponse><FlexStatements><FlexStatement accountId="U77" toDate="20260604"><OpenPositions>
<OpenPosition assetCategory="FOP" symbol="GBUM6 C1300" position="4" levelOfDetail="SUMMARY"/>
<OpenPosition assetCategory="FOP" symbol="GBUM6 C1300" position="4" levelOfDetail="LOT"/>
<OpenPosition assetCategory="FOP" symbol="GBUM6 P1275" position="-2" levelOfDetail="SUMMARY"/>
<OpenPosition assetCategory="FUT" symbol="6BM6" position="1" levelOfDetail="SUMMARY"/>
</OpenPositions><Trades><Trade symbol="GBUM6 C1300" quantity="9"/></Trades></FlexStatement></FlexStatements></FlexQueryResponse>)";

// With the section's code on every line.
std::string FlexTagged(const std::string& code, std::string_view table) {
  std::string text;
  while (!table.empty())
    text +=
        fmt::format("{},{},{}\n", text.empty() ? "HEADER" : "DATA", code, TakeUntil(table, '\n'));
  return text;
}

std::string FlexWithMarkers() {
  return std::string("BOF,U77,q\nBOA,U77\nBOS,TRNT,Trades\n") + kFlexTrades +
         "EOS,TRNT,1\nBOS,POST,Position\n" + kFlexPositions + "EOS,POST,4\nEOA,U77\n";
}

TEST(Statements, GiveTheSameBookInEveryLayout) {
  for (const auto& [account, text] : std::vector<std::pair<std::string, std::string>>{
           {"U77", kActivityStatement},
           {"U77", kFlexPositions},
           {"U77", std::string(kFlexTrades) + kFlexPositions +
                       "ClientAccountID,CurrencyPrimary,EndingCash\nU77,USD,5\n"},
           {"U77", FlexWithMarkers() + "EOF,U77\n"},
           {"U77", FlexTagged("POST", kFlexPositions) + FlexTagged("TRNT", kFlexTrades)},
           {"U77", kFlexXml},
           {"D-77", kAccountStatement},
           {"D-77", kPositionStatement},
           {"default", kTraderGrid},
           {"C7", FixmlBook()}}) {
    ASSERT_EQ(HeldIn(text), kPoundBook) << text;
    EXPECT_EQ(BookOf(text).positions.back().account->name, account) << text;
    EXPECT_TRUE(LooksLikePositions(text)) << text;
  }
  EXPECT_FALSE(LooksLikePositions("time,symbol,price,qty\n2026-03-06T14:59:00Z,6EH6,1.08,1\n"));
  EXPECT_FALSE(LooksLikePositions("pair,spot,points\nEUR/USD,1.08,5\n"));
}

TEST(Statements, SayWhatWasSkipped) {
  const Portfolio book = BookOf(kActivityStatement);
  std::string skipped;
  for (const SkippedRows& rows : book.read.description.skipped)
    skipped += fmt::format("{} {}; ", rows.count, rows.cause);
  EXPECT_EQ(skipped,
            "2 lots under a summary; 1 totals; 1 repeated headers; 1 other instruments; 3 other "
            "sections; ");
  EXPECT_EQ(book.read.description.columns.at(1).meaning, "class of asset");
  EXPECT_EQ(book.positions.back().line, 13);
  EXPECT_EQ(BookOf(FixmlBook()).positions.back().line, 5);
}

TEST(Statements, KeepTheirAccountsApart) {
  std::string second = kActivityStatement;
  second.replace(second.find("U77"), 3, "U78");
  const Portfolio book = BookOf(kActivityStatement + second);
  EXPECT_EQ(book.positions.at(2).account->name + book.positions.at(3).account->name, "U77U78");
}

TEST(Statements, AreRefusedWhereRowsCouldBeLostOrAdded) {
  const std::string calls = "symbol,qty\nGBUM6 C1300,4\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {std::string(kAccountStatement) + kAccountStatement, "under another header"},
           {FlexWithMarkers(), "cut short"},
           {FlexTagged("TRNT", kFlexTrades), "no open positions"},
           {calls + "symbol,qty,price\nGBUM6 C1350,1,2\n", "this header differs"},
           {calls + "Short positions\nGBUM6 C1350,1\n", "may mean a short"},
           {calls + "Closed positions\nGBUM6 C1350,1\n", "not held now"},
           {calls + "Futures Options\nsymbol,strike,size\nGBUM6,1.3,1\n",
            "no column called quantity"},
           {"Instrument,Qty\n/6B,\n/6E,+1\n", "groups must be expanded"},
           {FixmlBook(FixmlReport(R"(ID="BP" SecTyp="FUT")", R"(Typ="FIN" Long="1")")),
            "second copy"},
           {FixmlBook(FixmlReport(R"(ID="EC" SecTyp="FUT")", R"(Typ="TOT" Long="1")")), "type FIN"},
           {FixmlBook().substr(0, 400), "no sound XML"},
           {"<FIXML><TrdCaptRpt/></FIXML>", "no <PosRpt>"}})
    EXPECT_HAS(HeldIn(text), cause) << text;
}

TEST(Statements, CarryATitleOverToTheNextPage) {
  const std::string pages = "symbol,qty\n6BM6,1\nsymbol,qty\n6BU6,2\n";
  EXPECT_EQ(HeldIn("Prior close\n" + pages), "1 6BM6; 2 6BU6; ");
  EXPECT_EQ(HeldIn("Open positions\nsymbol,qty\n6EM6,3\nClosed positions\n" + pages), "3 6EM6; ");
}

TEST(Statements, KeepNoOptionThatTheLatestReportLacks) {
  EXPECT_EQ(HeldIn("report date,symbol,qty\n2026-06-03,GBUM6 C1300,4\n2026-06-03,ACME,1\n"
                   "2026-06-04,ACME,1\n"),
            "");
}

}  // namespace
}  // namespace fxfix::test
