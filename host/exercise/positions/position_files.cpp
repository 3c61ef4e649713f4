#include "host/exercise/positions/position_files.hpp"

#include "host/base/tables/symbol_cell.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/exercise.hpp"

namespace fxfix {
namespace {

using Need = Column::Need;
using Row = CsvTable::Row;
using Type = Column::Type;

constexpr Column kAccount{"account", Type::kText, Need::kRequired,
                          "account_id account_name account_number acct book portfolio"};
constexpr Column kProduct{"product", Type::kText, Need::kRequired,
                          "product_code globex_code clearing_code code symbol root contract"};
constexpr Column kExpiry{"expiry", Type::kDate, Need::kRequired,
                         "expiry_date expiration expiration_date exp_date exp maturity"};
constexpr Column kType{"type", Type::kText, Need::kRequired,
                       "option_type put_call call_put cp pc right"};
constexpr Column kStrike{"strike", Type::kNumber, Need::kRequired, "strike_price exercise_price"};
constexpr Column kUnderlying{"underlying", Type::kText, Need::kOptional, "underlying_symbol"};
constexpr Column kQuantity{"quantity", Type::kInteger, Need::kOptional,
                           "qty net_quantity net_qty net_position net position lots contracts"};
constexpr Column kLong{"long", Type::kInteger, Need::kOptional, "long_quantity long_qty longs"};
constexpr Column kShort{"short", Type::kInteger, Need::kOptional,
                        "short_quantity short_qty shorts"};
constexpr Column kSide{"side", Type::kText, Need::kOptional, "long_short buy_sell direction"};
constexpr Column kTime{"time", Type::kText, Need::kRequired, "notice_time"};
constexpr Column kRiskFactor{"risk_factor", Type::kNumber, Need::kRequired, "factor delta"};
constexpr Column kGroup{"group", Type::kText, Need::kRequired, "controller owner person"};

PositionType ReadType(const Row& row) {
  const std::string type = ToUpper(row.Text(kType));
  if (type == "C" || type == "CALL" || type == "CALLS") return PositionType::kCall;
  if (type == "P" || type == "PUT" || type == "PUTS") return PositionType::kPut;
  if (type == "F" || type == "FUT" || type == "FUTURE" || type == "FUTURES")
    return PositionType::kFuture;
  row.Fail(kType, "is not call, put or future");
}

Position ReadSeries(const Row& row) {
  Position position{
      .product = ReadSymbol(row, kProduct), .type = ReadType(row), .line = row.Line()};
  if (position.IsOption()) position.expiry = row.AsDate(kExpiry);
  if (position.IsOption() || row.Has(kStrike)) {
    const Decimal strike = row.PositiveNumber(kStrike);
    if (strike > Position::kMaxStrike || strike.Trimmed().Places() > Position::kMaxStrikePlaces) {
      row.Fail(kStrike,
               "is not on the scale of any currency; write it in conventional units, with at most "
               "12 decimals");
    }
    position.strike = strike.Trimmed(std::min(strike.Places(), Position::kMaxStrikePlaces));
  }
  if (row.Has(kUnderlying)) position.underlying = ReadSymbol(row, kUnderlying);
  return position;
}

Position ReadOption(const Row& row) {
  Position option = ReadSeries(row);
  if (!option.IsOption()) row.Fail(kType, "must be call or put here");
  return option;
}

std::int64_t ReadLots(const Row& row, const Column& column) {
  return row.Integer(column, -Position::kMaxQuantity, Position::kMaxQuantity);
}

// Accounting formats show zero as a dash, and shorts with or without a sign.
std::int64_t ReadLongAndShort(const Row& row) {
  const auto lots = [&](const Column& column) {
    return row.Has(column) && row.Text(column) != "-" ? ReadLots(row, column) : 0;
  };
  if (!row.Has(kLong) && !row.Has(kShort)) row.Fail("the quantity is blank");
  if (lots(kLong) < 0) row.Fail(kLong, "is below zero");
  return lots(kLong) - std::abs(lots(kShort));
}

std::int64_t ReadQuantity(const Row& row) {
  if (!row.Has(kQuantity)) return ReadLongAndShort(row);
  const std::int64_t quantity = ReadLots(row, kQuantity);
  if ((row.Has(kLong) || row.Has(kShort)) && quantity != ReadLongAndShort(row)) {
    row.Fail(kQuantity, "is not long less short");
  }
  if (!row.Has(kSide)) return quantity;
  const std::string side = ToUpper(row.Text(kSide));
  if (side == "S" || side == "SHORT" || side == "SELL") return -std::abs(quantity);
  if (side != "L" && side != "LONG" && side != "B" && side != "BUY")
    row.Fail(kSide, "is not long or short");
  if (quantity < 0) row.Fail(kSide, "contradicts the quantity's sign");
  return quantity;
}

CsvTable ReadTable(const std::string& path, const Spelling& spelling,
                   std::vector<const Column*> columns) {
  columns.insert(columns.end(), {&kProduct, &kExpiry, &kType, &kStrike, &kUnderlying});
  return CsvTable::Read(path, std::move(columns), spelling);
}

}  // namespace

Portfolio ReadPositions(const std::string& path, const Spelling& spelling) {
  const auto table = ReadTable(path, spelling, {&kAccount, &kQuantity, &kLong, &kShort, &kSide});
  if (!table.HasColumn(kQuantity) && !(table.HasColumn(kLong) && table.HasColumn(kShort))) {
    throw Error("{}: the header has no column called quantity, nor long and short", path);
  }
  Portfolio portfolio{path, {}};
  portfolio.positions.reserve(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    Position& position = portfolio.positions.emplace_back(ReadSeries(table[i]));
    position.account = table[i].Text(kAccount);
    position.quantity = ReadQuantity(table[i]);
  }
  return portfolio;
}

Notices ReadNotices(const std::string& path, const Spelling& spelling) {
  const auto table = ReadTable(path, spelling, {&kAccount, &kQuantity, &kTime});
  Notices notices{{path, {}}, {}};
  std::int64_t lots = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Row row = table[i];
    Position& request = notices.requests.positions.emplace_back(ReadOption(row));
    request.account = row.Text(kAccount);
    request.quantity = row.Integer(kQuantity, 1, Notices::kMaxLots);
    lots += request.quantity;
    if (lots > Notices::kMaxLots)
      row.Fail(fmt::format("over the limit of {} lots a day", Grouped(Notices::kMaxLots)));
    // Spreadsheets drop the zero of 09:30.
    const std::string_view text = row.Text(kTime);
    const auto time = TryParseTimeOfDay(std::string(text.find(':') == 1 ? "0" : "").append(text));
    if (!time) row.Fail(kTime, "is not a time in Chicago, such as 18:45");
    notices.times.push_back(*time);
  }
  return notices;
}

RiskFactors ReadRiskFactors(const std::string& path, const Spelling& spelling) {
  const auto table = ReadTable(path, spelling, {&kRiskFactor});
  RiskFactors risk{{path, {}}, {}};
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Position& option = risk.series.positions.emplace_back(ReadOption(table[i]));
    Decimal factor = table[i].Number(kRiskFactor);
    if (option.type == PositionType::kPut)
      factor = std::max(factor, -factor);  // a delta has a sign
    if (factor < Decimal() || factor > Decimal(1, 0))
      table[i].Fail(kRiskFactor, "is not between 0 and 1");
    risk.factors.push_back(factor);
  }
  return risk;
}

AccountGroups ReadAccountGroups(const std::string& path) {
  const auto table = CsvTable::Read(path, {&kAccount, &kGroup});
  AccountGroups groups;
  for (std::size_t i = 0; i < table.size(); ++i)
    groups.emplace(table[i].Text(kAccount), table[i].Text(kGroup));
  return groups;
}

Portfolio ReadCheckedPortfolio(const std::string& path, const Spelling& spelling,
                               const Calendar& calendar) {
  Portfolio portfolio = ReadPositions(path, spelling);
  Resolver resolver(calendar);
  for (const Position& position : portfolio.positions) {
    const Future& future = position.IsOption()
                               ? *resolver.ExpiryWithUnderlying(portfolio, position).product->future
                               : resolver.FutureOf(portfolio, position);
    if (position.strike && future.near)
      CheckScale(portfolio, position, Symbol(future.root), *future.near);
  }
  return portfolio;
}

}  // namespace fxfix
