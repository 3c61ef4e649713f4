#include "host/fixing/pricing/spot_terms.hpp"

#include <algorithm>
#include <numeric>

#include "host/base/values/error.hpp"
#include "host/fixing/pricing/spot_checks.hpp"

namespace fxfix {
namespace {

constexpr WordList kTenorHeadings = "TENOR TENORS TERM PERIOD HORIZON MATURITY DAYS MONTHS";
// These name a tenor only over dates or months.
constexpr WordList kValueDateHeadings =
    "VALUE VALUEDATE SETTLE SETTLEMENT DELIVERY EXPIRY EXPIRATION FORWARD FWD FAR END IMM MONTH";
constexpr WordList kRateDateHeadings = "DATE DATUM ASOF DAY DT";
constexpr WordList kPointUnitHeadings = "UNIT UNITS SCALE SCALING FACTOR DIVISOR MULTIPLIER PIP";
constexpr WordList kInversionHeadings = "INVERTED INVERSE INVERT RECIPROCAL";
constexpr WordList kOutrightHeadings =
    "OUTRIGHT FORWARD FWD FORWARDRATE FWDRATE OUTRIGHTRATE FORWARDOUTRIGHT FWDOUTRIGHT "
    "FORWARDPRICE ALLIN ALLINRATE";

constexpr WordList kImmTenors = "IMM IMM1 1IMM IMMDATE NEXTIMM FRONTIMM";
constexpr WordList kTenorUnits =
    "D W M Y DAY DAYS WK WKS WEEK WEEKS MO MOS MTH MTHS MONTH MONTHS YR YRS YEAR YEARS";
constexpr WordList kNamedTenors = "TN SN SW OVERNIGHT TOMNEXT SPOTNEXT SPOTWEEK IMM2 IMM3 IMM4";
constexpr WordList kPipUnits = "PIP PIPS POINT POINTS PTS";
constexpr WordList kPlainSpotBrackets = "PIP PIPS POINT POINTS PTS MID IMM IMM1 TO DATE IN RATE";

// "3M", "3MONTHS" or "THREEMONTH"
bool LooksLikeTenor(std::string_view word) {
  if (IsOnList(word, kNamedTenors)) return true;
  std::size_t count = std::min(word.find_first_not_of("0123456789"), word.size());
  for (const std::string_view number : {"ONE", "TWO", "THREE", "FOUR", "SIX", "NINE", "TWELVE"}) {
    if (word.starts_with(number)) count = number.size();
  }
  return count != 0 && IsOnList(word.substr(count), kTenorUnits);
}

// The contract whose IMM date, the third Wednesday of its month, this is.
std::optional<Symbol> ContractDeliveredOn(Date date, const Future& future) {
  const std::chrono::year_month_weekday day(date);
  if (day.weekday() != std::chrono::Wednesday || day.index() != 3) return std::nullopt;
  return ContractSymbol(future, day.year() / day.month());
}

// "6EH6", "H6", "H26", "MAR26" or "202603"
std::optional<Symbol> ContractCalled(std::string word, const Future& future) {
  if (word.starts_with("IMM")) word.erase(0, 3);
  if (word.starts_with(future.root)) word.erase(0, future.root.size());
  if (word.empty() || !IsDigit(word.back())) return std::nullopt;
  if (word.size() <= 3 && kMonthCodes.find(word.front()) != std::string_view::npos &&
      IsDigit(word[1]))
    return Symbol(future.root + word.front() + word.back());
  const auto first =
      TryReadDate(IsDigit(word.front()) ? word + "01" : "1" + word, DateOrder::kDayFirst);
  if (!first) return std::nullopt;
  const std::chrono::year_month_day day(*first);
  return ContractSymbol(future, day.year() / day.month());
}

}  // namespace

SpotTerms::SpotTerms(const CsvTable& table, const Spelling& spelling)
    : order_(spelling.date_order) {
  std::vector<std::uint32_t> rows(table.size());
  std::iota(rows.begin(), rows.end(), 0U);
  for (const ExtraColumn& column : ExtraColumn::AllOf(table, rows)) {
    const bool has_tenors = column.IsRemark()
                                ? std::ranges::all_of(column.Values(), LooksLikeTenor)
                                : std::ranges::any_of(column.Values(), LooksLikeTenor);
    // The day on which spot itself settles says nothing of the points.
    if (column.HeadingHas("SPOT") && column.HoldsDates()) continue;
    if (has_tenors || column.HeadingHas(kTenorHeadings) ||
        (column.HeadingHas(kValueDateHeadings) &&
         (column.HoldsDates() || column.HeadingHas("DATE MONTH DELIVERY EXPIRY")))) {
      tenors_.push_back(column);
    } else if (column.HeadingIs(kRateDateHeadings) || column.HeadingHas("DATE") ||
               (column.HoldsDates() && !column.IsRemark())) {
      if (!column.HeadingIs("DAY") || column.HoldsDates()) dates_.push_back(column);
    } else if (column.HeadingHas(kInversionHeadings) && column.HoldsFlags()) {
      inversions_.push_back(column);
    } else if (column.HeadingHas(kPointUnitHeadings) && !column.HeadingHas("BUSINESS")) {
      units_.push_back(column);
    } else if (column.HeadingIs(kOutrightHeadings) && column.HoldsNumbers()) {
      outrights_.push_back(column);
    }
  }
}

const ExtraColumn* SpotTerms::Apply(const CsvTable::Row& row, const Future& future,
                                    SpotRate& rate) const {
  const auto is_for = [&](const std::optional<Symbol>& contract) {
    if (!contract || rate.symbol.value_or(*contract) != *contract) return false;
    rate.symbol = contract;
    return true;
  };
  for (const ExtraColumn& column : dates_) {
    if (column.In(row).empty()) continue;
    const Date date = column.DateIn(row, order_);
    if (!rate.date) rate.date = date;
    // Of two dates, the later can only be the one that the points run to.
    const Date later = std::max(date, *rate.date);
    if (date == *rate.date) continue;
    if (!is_for(ContractDeliveredOn(later, future))) return &column;
    rate.date = std::min(date, *rate.date);
  }
  for (const ExtraColumn& column : tenors_) {
    const std::string word = AsListWord(column.In(row));
    if (word.empty() || IsOnList(word, kImmTenors)) continue;
    // A count of days adds nothing to a contract that the row names.
    if (rate.symbol && column.HeadingHas("DAYS")) continue;
    if (!is_for(column.HoldsDates() ? ContractDeliveredOn(column.DateIn(row, order_), future)
                                    : ContractCalled(word, future)))
      return &column;
  }
  return nullptr;
}

void SpotTerms::CheckUnits(const CsvTable::Row& row, const Decimal& pip,
                           const SpotRate& rate) const {
  for (const ExtraColumn& column : units_) {
    const auto divisor = TryRound({Decimal(1, 0), pip}, Decimal(1, 0));
    if (column.In(row).empty() || IsOnList(AsListWord(column.In(row)), kPipUnits) ||
        column.Equals(row, pip) || (divisor && column.Equals(row, *divisor)) ||
        column.Equals(row, Decimal(pip.Trimmed().Places(), 0)))
      continue;
    column.Fail(row, fmt::format("may not mean points of {}; remove the column, and give the size "
                                 "of a point in a column called pip",
                                 pip.ToString()));
  }
  for (const ExtraColumn& column : inversions_) {
    if (IsOnList(AsListWord(column.In(row)), kYesWords))
      column.Fail(
          row, "turns the rate round; remove the column, and write the pair as the rate is quoted");
  }
  for (const ExtraColumn& column : outrights_) {
    const auto agrees = [&](DecimalMark mark) {
      const auto stated = TryReadNumber(column.In(row), mark);
      return stated && AreRatesWithin({*stated}, {rate.outright}, 0);
    };
    if (!column.In(row).empty() && !agrees(DecimalMark::kPoint) && !agrees(DecimalMark::kComma))
      column.Fail(row, fmt::format("is not spot plus the points, which is {}; check their unit",
                                   rate.outright.ToString()));
  }
}

void CheckSpotHeading(const CsvTable& table, const Column& column) {
  const bool is_spot = column.name == "spot";
  for (const std::string& word : BracketedWordsOf(table.Heading(column))) {
    const bool is_harmless = is_spot
                                 ? !LooksLikeTenor(word) && !IsOnList(word, kInversionHeadings) &&
                                       !IsOnList(word, kOutrightHeadings)
                                 : IsOnList(word, kPlainSpotBrackets);
    if (is_harmless) continue;
    throw Error(
        "{}: the heading \"{}\" may name another tenor or unit; give spot, and points in pips to "
        "the contract's IMM date, and call the column {}",
        table.Path(), Printable(table.Heading(column)), column.name);
  }
}

}  // namespace fxfix
