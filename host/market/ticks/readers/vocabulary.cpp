#include "host/market/ticks/readers/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/market/ticks/given_columns.hpp"

namespace fxfix {
namespace {

constexpr std::string_view kGlobexWords = "CME XCME GLOBEX GLBX MDP3 IMM CMEGLOBEX ELECTRONIC";

// Where a cell has several of these words, the earliest row decides: BLOCK TRADE is a block.
constexpr auto kCellWords = std::to_array<std::pair<CellMeaning, std::string_view>>({
    {CellMeaning::kAmended,
     "CANCEL CANCELS CANCELLED CANCELED CANCELLATION CXL CANC BUST BUSTED BROKEN CORRECTION "
     "CORRECTED CORRECT CORR AMEND AMENDED AMENDMENT ADJUST ADJUSTED ADJUSTMENT DELETE DELETED "
     "VOID VOIDED REVERSAL REVERSED REPLACED REJECTED ERROR ERRONEOUS"},
    {CellMeaning::kNoMatch,
     "BLOCK BLOCKS BLK BLOCKTRADE PNT EFP EFR EFS EOO EFRP CLEARPORT OTC OFFBOOK OFFEXCHANGE EXPIT "
     "PIT FLOOR "
     "EXCLUDE EXCLUDED SETTLE SETTLEMENT"},
    {CellMeaning::kDoubtful,
     "INDICATIVE LATE DELAYED LEG SPREAD TAS BTIC SNAPSHOT DUPLICATE DUP RESENT INVALID "
     "BAD SUSPECT STALE TEST SYNTHETIC BAR SUMMARY OFF NON NOT OPTION OPT CALL PUT ATTRADE"},
    {CellMeaning::kImplied, "IMPLIED"},
    {CellMeaning::kTrade, "TRADE TRADES TRD LAST SALE PRINT FILL FILLED EXECUTION MATCH"},
    {CellMeaning::kStatistic,
     "FIXING OPENINTEREST HIGH LOW VWAP VOLUME HEARTBEAT TRADEVOLUME ELECTRONICVOLUME OPENINGPRICE "
     "SESSIONHIGH SESSIONLOW MIDPRICE MKTCONDITION"},
    {CellMeaning::kBid, "BID BESTBID GELD DENARO"},
    {CellMeaning::kAsk, "ASK OFFER BESTASK BRIEF LETTERA"},
    {CellMeaning::kQuote, "QUOTE QUOTES BBO BIDASK"},
    {CellMeaning::kBuy, "BUY BUYER BOUGHT ATASK ATOFFER"},
    {CellMeaning::kSell, "SELL SELLER SOLD ATBID"},
    {CellMeaning::kRegular,
     "REGULAR NORMAL OK VALID GOOD NEW NONE NULL NA NAN FALSE NO 0 OUTRIGHT FUT FUTURE FUTURES FX "
     "RTH ETH OPEN TRADING ACTIVE CONTINUOUS AUTOMATIC STANDARD CONFIRMED TICK BEST TOP AT ON "
     "AGGRESSOR AGRESSOR PRICE MARKET BOOK EXCHANGE UPDATE L1"},
});

// The first row with a word of the heading decides.
constexpr auto kHeadingWords = std::to_array<std::pair<ColumnRole, std::string_view>>({
    {ColumnRole::kZone, "TZ TIMEZONE ZONE"},
    {ColumnRole::kUnrelated, "TRADER ACCOUNT USER BROKER DESK CLIENT OWNER BUYER SELLER"},
    {ColumnRole::kAside,
     "AGGRESSOR AGRESSOR TAKER INITIATOR MAKER ORDER ORDERS TIME TIMESTAMP DATETIME TS"},
    {ColumnRole::kComment, "COMMENT COMMENTS NOTE NOTES REMARK REMARKS MEMO DESCRIPTION TEXT"},
    {ColumnRole::kIdentity, "EXPIRY EXPIRATION MATURITY DELIVERY LEVEL LVL DEPTH"},
    {ColumnRole::kStrike, "STRIKE"},
    {ColumnRole::kUnknown, "SEQ SIZE QTY VOLUME DATE SEQUENCE FEE FEES RATE LATENCY"},
    {ColumnRole::kCondition,
     "COND CONDS CONDITION CONDITIONS CONDCODE CONDCODES SALECONDITION TRDTYPE"},
    {ColumnRole::kType, "TYPE TYP TICKTYPE MSGTYPE RECTYPE ENTRYTYPE MDENTRYTYPE"},
    {ColumnRole::kUnknown, "ID NO NUM NUMBER PRICE PX"},
    {ColumnRole::kCondition, "FLAG FLAGS QUALIFIER QUALIFIERS STATUS STATE INDICATOR"},
    {ColumnRole::kType, "KIND EVENT ACTION FIELD"},
    {ColumnRole::kVenue, "EXCHANGE EXCH VENUE MIC PUBLISHER SOURCE FEED"},
    {ColumnRole::kSide, "SIDE DIRECTION"},
});

constexpr std::string_view kCountHeadings =
    "COUNT TRADES NTRADES NUMTRADES NUMBEROFTRADES TRADECOUNT TICKS NUMTICKS TICKCOUNT BARCOUNT "
    "NUMEVENTS TRANSACTIONS OFTRADES NOTRADES";
constexpr std::string_view kValidityHeadings =
    "VALID ISVALID INCLUDE INCLUDED ISTRADE ELIGIBLE ISREGULAR ONBOOK";
constexpr std::string_view kVenueHeadings =
    "EXCHANGEID VENUEID PUBLISHERID MARKET TRADEMARKETCENTER MARKETCENTER";
constexpr std::string_view kOffsetHeadings = "UTCOFFSET TZOFFSET";
// A zone with one of these in its heading is that of a place, and need not be that of the stamps.
constexpr std::string_view kPlaceWords = "EXCHANGE EXCH MARKET VENUE USER CLIENT ACCOUNT TRADER";
constexpr auto kMarkHeadings = std::to_array<std::pair<CellMeaning, std::string_view>>({
    {CellMeaning::kQuote, "ISQUOTE QUOTEFLAG ISBBO"},
    {CellMeaning::kNoMatch, "ISSETTLEMENT ISSETTLE"},
    {CellMeaning::kDoubtful, "ISOPTION ISOPT ISCALL ISPUT ISBAR NONBOOK"},
});
// These mark the row even beside the name of a figure, as in "cancel_time".
constexpr std::string_view kStrongMarkWords =
    "CANCEL CANCELLED CANCELED CANCELLATION CXL BUST BUSTED BLOCK BLK";
constexpr std::string_view kNoTradeWords =
    "BID BIDS ASK ASKS OFFER OFFERS QUOTE QUOTES BBO NBBO MID MIDPOINT IMPLIED BARS OHLC OHLCV "
    "CANDLE CANDLES AGG AGGREGATE AGGREGATED SAMPLED CONFLATED SECOND MINUTE 1S 1M CLOSE HIGH LOW "
    "VWAP FIXING DEPTH SEC 1SEC MIN 1MIN";
// In a heading these name a figure beside the tick, and do not mark the row.
constexpr std::string_view kFigureWords =
    "HIGH LOW VWAP VOLUME SETTLE SETTLEMENT FIXING OPENINTEREST PRICE PX SIZE QTY BID ASK CLOSE "
    "VOL VOLATILITY RATE TIME BAR OPTION OPT CALL PUT NOT NON";

// Its row in kCellWords, or the number of rows. A column of ids asks for a new word in every row.
std::size_t RowOfCellWord(std::string_view word) {
  static const auto kRows = [] {
    std::unordered_map<std::string_view, std::size_t> rows;
    for (std::size_t row = 0; row < kCellWords.size(); ++row) {
      for (std::string_view rest = kCellWords[row].second; !rest.empty();)
        rows.emplace(TakeUntil(rest, ' '), row);
    }
    for (std::string_view rest = kGlobexWords; !rest.empty();)
      rows.emplace(TakeUntil(rest, ' '), kCellWords.size() - 1);
    return rows;
  }();
  const auto found = kRows.find(word);
  return found != kRows.end() ? found->second : kCellWords.size();
}

CellMeaning MeaningOfWords(const std::vector<std::string>& words) {
  static_assert(kCellWords.back().first == CellMeaning::kRegular);
  std::size_t row = kCellWords.size() - 1;
  for (const std::string& word : words) row = std::min(row, RowOfCellWord(word));
  return kCellWords[row].first;
}

bool SetsApart(CellMeaning meaning) noexcept { return meaning >= CellMeaning::kNoMatch; }

bool IsKnownWord(const std::string& word) { return RowOfCellWord(word) < kCellWords.size(); }

}  // namespace

CellMeaning MeaningOfCell(std::string_view cell) {
  using enum CellMeaning;
  // An id such as T1234 is one word, and no known one has two digits.
  if (cell.size() > 2 && cell.front() >= 'A' && cell.front() <= 'Z' &&
      std::all_of(cell.begin() + 1, cell.end(), IsDigit))
    return kUnknown;
  std::vector<std::string> words = WordsOf(cell);
  if (words.empty()) return IsOnList(cell, "- @ .") || cell.empty() ? kRegular : kUnknown;
  if (const std::string joined = Join(words, ""); IsKnownWord(joined)) words = {joined};
  const CellMeaning meaning = MeaningOfWords(words);

  // An unknown word may turn the others round, and so may "non" or "no".
  if (!std::ranges::all_of(words, IsKnownWord)) return SetsApart(meaning) ? kDoubtful : kUnknown;
  if (words.size() > 1 && HasWordOn(words, "NO NON NOT")) return kDoubtful;
  if (meaning == kImplied && HasWordOn(words, "BID ASK OFFER QUOTE")) return kDoubtful;
  if (meaning == kQuote && HasWordOn(words, "BUY SELL"))
    return HasWordOn(words, "BUY") ? kBid : kAsk;
  return meaning;
}

bool HintsAtNoTrade(std::string_view cell) { return HasWordOn(cell, kNoTradeWords); }

CellSwitch SwitchOf(std::string_view cell) {
  const std::string word = ToUpper(cell);
  if (word.empty() || IsOnList(word, "0 0.0 N NO F FALSE NONE NULL NA NAN -"))
    return CellSwitch::kOff;
  return IsOnList(word, "1 1.0 Y YES T TRUE X") ? CellSwitch::kOn : CellSwitch::kNeither;
}

CellMeaning MeaningOfMark(std::string_view heading) {
  using enum CellMeaning;
  const std::vector<std::string> words = WordsOf(heading);
  for (const auto& [meaning, headings] : kMarkHeadings) {
    if (IsOnList(PlainHeading(heading), headings)) return meaning;
  }
  // A column called "spread" is the ask less the bid.
  if ((HasWordOn(words, kFigureWords) &&
       (!HasWordOn(words, kStrongMarkWords) || HasWordOn(words, "NOT NON"))) ||
      (HasWordOn(words, "SPREAD") && !HasWordOn(words, "IS FLAG LEG")))
    return kUnknown;
  const CellMeaning meaning = MeaningOfWords(words);
  return SetsApart(meaning) ? meaning : kUnknown;
}

ColumnRole RoleOfHeading(std::string_view heading) {
  const std::string plain = PlainHeading(heading);
  if (heading == kSkippedColumn) return ColumnRole::kUnrelated;
  if (IsOnList(plain, kCountHeadings)) return ColumnRole::kCount;
  if (IsOnList(plain, kValidityHeadings)) return ColumnRole::kValidity;
  if (IsOnList(plain, kOffsetHeadings)) return ColumnRole::kZone;
  if (IsOnList(plain, kVenueHeadings)) return ColumnRole::kVenue;
  if (MeaningOfMark(heading) != CellMeaning::kUnknown) return ColumnRole::kMark;
  const std::vector<std::string> words = WordsOf(heading);
  for (const auto& [role, list] : kHeadingWords) {
    if (!HasWordOn(words, list)) continue;
    return role == ColumnRole::kZone && HasWordOn(words, kPlaceWords) ? ColumnRole::kUnrelated
                                                                      : role;
  }
  return ColumnRole::kUnknown;
}

bool IsKnownHeading(std::string_view heading) {
  return RoleOfHeading(heading) != ColumnRole::kUnknown || NamesAFigure(heading) ||
         HasWordOn(heading, "OPEN MILLIS MICROS NANOS");
}

bool NamesAFigure(std::string_view heading) { return HasWordOn(heading, kFigureWords); }

bool NamesPartOfAQuote(std::string_view heading) {
  std::vector<std::string> words = WordsOf(heading);
  for (std::string& word : words) word.erase(word.find_last_not_of("0123456789") + 1);
  // A heading with both sides is the aggressor's, and a volume at the bid has been traded.
  return HasWordOn(words, "BID BSIZE BIDSIZE BIDPRICE BIDPX BIDQTY BESTBID") !=
             HasWordOn(words, "ASK OFFER ASIZE ASKSIZE ASKPRICE ASKPX ASKQTY BESTASK") &&
         !HasWordOn(words, "VOLUME VOL TRADES SIDE IS AT HIT FLAG ID ORDER");
}

bool NamesGlobex(std::string_view cell) {
  return std::ranges::all_of(WordsOf(cell),
                             [](const std::string& word) { return IsOnList(word, kGlobexWords); });
}

}  // namespace fxfix
