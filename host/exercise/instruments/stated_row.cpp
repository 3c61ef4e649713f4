#include "host/exercise/instruments/stated_row.hpp"

#include <algorithm>
#include <array>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {
namespace {

using InstrumentRole = InstrumentColumns::Role;

struct InstrumentHeadings {
  InstrumentRole role;
  std::string_view meaning;
  WordList headings;
};

// The columns beside those of position_columns.hpp.
constexpr auto kInstrumentHeadings = std::to_array<InstrumentHeadings>({
    {InstrumentRole::kSymbol, "product",
     "PRODUCTCODE GLOBEXCODE CLEARINGCODE SYMBOL ROOT CONTRACT OPTIONCODE OPTIONSYMBOL LOCALSYMBOL "
     "GLOBEXSYMBOL TICKER BLOOMBERGTICKER TRADINGCLASS SERIES INSTRUMENT FINANCIALINSTRUMENT "
     "COMMODITYCODE CONTRACTCODE"},
    {InstrumentRole::kProse, "description",
     "CODE DESCRIPTION DESC SECURITY SECURITYDESCRIPTION SECURITYNAME INSTRUMENTNAME CONTRACTNAME "
     "CONTRACTDESCRIPTION INSTRUMENTDESCRIPTION PRODUCTNAME PRODUCTDESCRIPTION COMMODITY"},
    {InstrumentRole::kMonth, "month",
     "MONTH CONTRACTMONTH EXPIRYMONTH EXPMONTH EXPIRATIONMONTH OPTIONMONTH MMY MONTHYEAR "
     "MATURITYMONTHYEAR CONTRACTPERIOD PERIODCODE"},
    {InstrumentRole::kYear, "year", "YEAR CONTRACTYEAR EXPIRYYEAR EXPYEAR EXPIRATIONYEAR"},
    {InstrumentRole::kType, "type", "OPTIONTYPE PUTCALL CALLPUT PUTORCALL CALLORPUT CP PC RIGHT"},
    {InstrumentRole::kClass, "class of asset",
     "ASSETCLASS ASSETCATEGORY ASSETTYPE SECTYPE SECTYP SECURITYTYPE INSTRUMENTTYPE PRODUCTTYPE "
     "SECTION"},
    {InstrumentRole::kExchange, "exchange", "EXCHANGE EXCH LISTINGEXCHANGE LISTINGEXCH MIC"},
    {InstrumentRole::kMultiplier, "multiplier", "MULTIPLIER MULT"},
});

constexpr WordList kFutureClasses = "FUT FUTURE FUTURES FXFUTURE FXFUTURES";
constexpr WordList kFuturesOptionClasses =
    "FOP FSFOP OOF FUTOPT FUTUREOPTION FUTUREOPTIONS FUTURESOPTION FUTURESOPTIONS OPTIONONFUTURE "
    "OPTIONONFUTURES OPTIONSONFUTURES";
constexpr WordList kPlainOptionClasses = "OPT OPTION OPTIONS";
constexpr WordList kCashClasses = "CASH FOREX FXSPOT SPOT FWD FORWARD FORWARDS FXFORWARD";
constexpr WordList kOtherAssetClasses =
    "STK STOCK STOCKS CS COMMONSTOCK EQUITY EQUITIES ETF ETFS FUND FUNDS MUTUALFUND MUTUALFUNDS "
    "BOND BONDS BILL TREASURYBILLS FIXEDINCOME CRYPTO CRYPTOCURRENCY WAR WARRANT WARRANTS CFD CFDS "
    "FXCFD CMDTY EQUITYOPTION EQUITYOPTIONS STOCKOPTION STOCKOPTIONS INDEXOPTION INDEXOPTIONS "
    "EQUITYANDINDEXOPTIONS EQUITIESANDEQUITYOPTIONS OTHER";
constexpr WordList kOtherExchanges =
    "CBOT CBT XCBT ECBOT NYMEX XNYM COMEX XCEC ICE ICEUS ICEEU NYBOT IFUS IFEU EUREX XEUR SGX HKFE "
    "OSE CBOE CFE PHLX NASDAQ NYSE ARCA AMEX IDEALPRO OTC";

// False if the word is no class.
bool ReadAssetClass(const std::string& word, StatedRow& stated) {
  if (IsOnList(word, kFuturesOptionClasses)) return stated.is_futures_option = true;
  if (IsOnList(word, kFutureClasses)) return stated.known.is_on_future = true;
  if (IsOnList(word, kPlainOptionClasses)) return stated.is_plain_option = true;
  if (IsOnList(word, kCashClasses)) return stated.is_cash = true;
  if (IsOnList(word, kOtherAssetClasses)) return stated.is_other_class = true;
  return false;
}

void ReadTypeCell(std::string_view cell, StatedRow& stated) {
  const std::string word = AsListWord(cell);
  if (IsOnList(word, "C CALL CALLS CALLOPTION")) {
    stated.known.types.push_back(PositionType::kCall);
  } else if (IsOnList(word, "P PUT PUTS PUTOPTION")) {
    stated.known.types.push_back(PositionType::kPut);
  } else if (word == "F" || IsOnList(word, kFutureClasses)) {
    stated.known.types.push_back(PositionType::kFuture);
    stated.known.is_on_future = true;
  } else if (word != "MARGIN" && !ReadAssetClass(word, stated)) {  // a type of account
    stated.has_unknown_type = true;
  }
}

void AddNameCell(Description name, bool is_prose, StatedRow& stated) {
  const bool is_whole_option = name.IsOfOption() && !name.strikes.empty();
  stated.is_described |= is_whole_option;
  if (is_whole_option && !stated.strike) stated.strike = name.strikes.back().value;
  if (name.unknown.empty()) {
    const bool is_expiry = !is_prose && name.strikes.empty();
    if (!name.products.empty() || is_whole_option || is_expiry) stated.known.Add(name);
    return;
  }
  stated.known.is_on_stock |= name.is_on_stock && is_whole_option;
  std::erase_if(name.products, [&](const NamedProduct& named) {
    const bool is_future =
        named.name->root_of != nullptr && (named.month || (name.is_on_future && is_whole_option));
    return named.name->IsShort() && !is_future;
  });
  if (is_prose) {
    name.has_other_contract = false;
  } else if (is_whole_option) {
    // Whatever its name, the option's terms must agree with the other cells.
    stated.known.types.push_back(name.types.back());
    stated.known.strikes.push_back(name.strikes.back());
  }
  stated.has_unclear_symbol |= !is_prose && !name.products.empty();
  stated.unclear.Add(name);
}

void AddUnderlyingCell(Description underlying, StatedRow& stated) {
  if (underlying.products.empty() || !underlying.unknown.empty()) {
    stated.has_other_underlying = true;
    return;
  }
  for (NamedProduct& named : underlying.products) {
    named.is_underlying = true;
    if (!named.month && !underlying.months.empty()) named.month = underlying.months.front();
    stated.known.products.push_back(named);
  }
}

// Besides a date, it may be a month or a series. False if it is none of them.
bool TryAddExpiryCell(const Description& expiry, StatedRow& stated) {
  if (!expiry.unknown.empty() || !expiry.strikes.empty() || !expiry.types.empty()) return false;
  stated.known.Add(expiry);
  return true;
}

void ReadExpiryCell(const CsvTable::Row& row, std::string_view cell,
                    const DescriptionContext& context, StatedRow& stated) {
  if (TryReadDate(cell, DateOrder::kDayFirst) || TryReadDate(cell, DateOrder::kMonthFirst) ||
      TryReadDateSerial(cell)) {
    try {
      stated.known.days.push_back(row.AsDate(book_column::kExpiry));
    } catch (const Error&) {
      stated.has_unknown_expiry = true;  // which matters only if the row is an FX option
    }
  } else if (!TryAddExpiryCell(ParseDescription(cell, context), stated)) {
    stated.has_unknown_expiry = true;
  }
}

// A spreadsheet keeps a month as its first day, on which a weekly may expire.
void ReadMonthCell(std::string_view cell, std::string_view year, const DescriptionContext& context,
                   StatedRow& stated) {
  const auto number = TryParseInteger<int>(cell);
  std::string text(cell.substr(0, cell.find(" 00:00")));
  if (!year.empty() && number && *number <= 12) {
    text = fmt::format("{:02}/{}{}", *number, year.size() == 2 ? "20" : "", year);
  } else if (!year.empty() && std::ranges::none_of(cell, IsDigit)) {
    text.append(year);
  }
  Description month = ParseDescription(text, context);
  if (month.days.size() == 1 && month.days.front() == Date{MonthOf(month.days.front()) / 1}) {
    month.months.push_back({MonthOf(month.days.front())});
    month.days.clear();
  }
  TryAddExpiryCell(month, stated);
}

void ReadStrikeCell(std::string_view cell, StatedRow& stated) {
  const auto by_point = TryReadNumber(cell, DecimalMark::kPoint);
  const auto by_comma = TryReadNumber(cell, DecimalMark::kComma);
  const auto strike =
      by_point && by_comma ? std::min(by_point, by_comma) : std::max(by_point, by_comma);
  // Brokers give a strike of zero to all that is no option.
  stated.has_strike_cell = !strike || !strike->IsZero();
  if (strike && stated.has_strike_cell) stated.strike = strike;
}

}  // namespace

InstrumentColumns::InstrumentColumns(const CsvTable& table) : table_(table) {
  using namespace book_column;  // NOLINT(google-build-using-namespace)
  const auto add = [&](Role role, const Column& column) {
    if (table.HasColumn(column)) sources_.push_back({role, table.Heading(column), &column});
  };
  add(Role::kSymbol, kProduct);
  for (std::size_t i = 0; i < table.Others().size(); ++i) {
    const std::string_view heading = table.Others()[i];
    for (const InstrumentHeadings& known : kInstrumentHeadings) {
      if (IsOnList(PlainHeading(heading), known.headings))
        sources_.push_back({known.role, heading, nullptr, i});
    }
  }
  add(Role::kUnderlying, kUnderlying);
  add(Role::kExpiry, kExpiry);
  add(Role::kType, kType);
  add(Role::kStrike, kStrike);
}

std::string_view InstrumentColumns::Source::In(const CsvTable::Row& row) const {
  const std::string_view cell = column != nullptr ? row.TextOrBlank(*column) : row.Other(other);
  return cell == "-" || cell == "?" || cell == "--" || cell == "N/A" || cell == "n/a" ? "" : cell;
}

bool InstrumentColumns::Reads(std::size_t other) const noexcept {
  return std::ranges::any_of(sources_, [&](const Source& source) {
    return source.column == nullptr && source.other == other;
  });
}

std::string_view InstrumentColumns::YearIn(const CsvTable::Row& row) const {
  // Beside an expiry, a month and a year may be those of the trade.
  if (row.Has(book_column::kExpiry)) return "";
  const auto source = std::ranges::find(sources_, Role::kYear, &Source::role);
  return source != sources_.end() ? source->In(row) : "";
}

StatedRow InstrumentColumns::Read(const CsvTable::Row& row,
                                  const DescriptionContext& context) const {
  StatedRow stated;
  for (const Source& source : sources_) {
    const std::string_view cell = source.In(row);
    if (cell.empty()) continue;
    switch (source.role) {
      case Role::kSymbol:
      case Role::kProse:
        if (stated.name.empty()) stated.name = cell;
        stated.all_names.append(cell).push_back(' ');
        AddNameCell(ParseDescription(cell, context), source.role == Role::kProse, stated);
        break;
      case Role::kUnderlying:
        stated.all_names.append(cell).push_back(' ');
        AddUnderlyingCell(ParseDescription(cell, context), stated);
        break;
      case Role::kExpiry:
        ReadExpiryCell(row, cell, context, stated);
        break;
      case Role::kMonth:
        ReadMonthCell(cell, YearIn(row), context, stated);
        break;
      case Role::kYear:
        break;
      case Role::kStrike:
        ReadStrikeCell(cell, stated);
        break;
      case Role::kType:
        ReadTypeCell(cell, stated);
        break;
      case Role::kClass:
        ReadAssetClass(AsListWord(cell), stated);
        break;
      case Role::kExchange:
        stated.known.is_on_future |= HasWordOn(cell, "CME XCME IMM");
        stated.is_elsewhere |= HasWordOn(cell, kOtherExchanges) && !HasWordOn(cell, "CME XCME");
        break;
      case Role::kMultiplier:
        stated.known.is_on_stock |= TryReadNumber(cell, DecimalMark::kPoint) == Decimal(100, 0);
        break;
    }
  }
  stated.known.is_on_future |= stated.is_futures_option;
  return stated;
}

void InstrumentColumns::RequireValues(const CsvTable::Row& row) const {
  for (const Source& source : sources_) static_cast<void>(source.In(row));
}

void InstrumentColumns::MakeKey(const CsvTable::Row& row, std::vector<NumberedCell>& key) const {
  key.resize(sources_.size());
  for (std::size_t i = 0; i < key.size(); ++i) key[i] = sources_[i].NumberedIn(row);
}

std::string InstrumentColumns::Quote(const CsvTable::Row& row) const {
  constexpr std::size_t kMaxQuoted = 60;
  std::vector<std::string> cells;
  for (const Source& source : sources_) {
    if (source.In(row).empty()) continue;
    cells.push_back(fmt::format("{} \"{}\"", Printable(source.heading),
                                Printable(source.In(row).substr(0, kMaxQuoted))));
  }
  return Join(cells, ", ");
}

bool InstrumentColumns::MarksFuturesOptions() const {
  const auto marks = [](const Source& source, std::string_view cell) {
    if (source.role == Role::kType || source.role == Role::kClass)
      return IsOnList(AsListWord(cell), kFuturesOptionClasses);
    return source.role == Role::kSymbol &&
           (cell.starts_with("./") || cell.starts_with("1/") ||
            (HasWordOn(cell, "FOP CME") && HasWordOn(cell, "FOP CALL PUT")));
  };
  if (marks_futures_options_) return *marks_futures_options_;
  bool is_marked = false;
  std::vector<CheckedCells> seen(sources_.size());
  for (std::size_t i = 0; i < table_.size() && !is_marked; ++i) {
    for (std::size_t at = 0; at < sources_.size(); ++at) {
      const Source& source = sources_[at];
      seen[at].Once(source.NumberedIn(table_[i]),
                    [&] { is_marked |= marks(source, source.In(table_[i])); });
    }
  }
  marks_futures_options_ = is_marked;
  return is_marked;
}

void InstrumentColumns::Describe(std::vector<ColumnUse>& uses) const {
  for (ColumnUse& use : uses) {
    for (const InstrumentHeadings& known : kInstrumentHeadings) {
      if (use.meaning.empty() && IsOnList(PlainHeading(use.heading), known.headings))
        use.meaning = known.meaning;
    }
  }
}

}  // namespace fxfix
