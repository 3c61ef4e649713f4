#include "host/fixing/pricing/spot_file.hpp"

#include <fmt/core.h>

#include "host/base/tables/symbol_cell.hpp"

namespace fxfix {
namespace {

using Need = Column::Need;
using Type = Column::Type;

constexpr Column kPair{"pair", Type::kText, Need::kRequired, "currency_pair ccy_pair currency ccy"};
constexpr Column kSpot{"spot", Type::kNumber, Need::kRequired, "spot_rate spot_price rate"};
constexpr Column kPoints{"forward_points", Type::kNumber, Need::kRequired,
                         "fwd_points fwd_pts swap_points points"};
constexpr Column kDate{"date", Type::kDate, Need::kOptional, "fixing_date trade_date"};
constexpr Column kContract{"symbol", Type::kText, Need::kOptional, "contract future"};
constexpr Column kPip{"pip", Type::kNumber, Need::kOptional, "pip_size"};

const Future* FutureOn(const CurrencyPair& pair, const Rulebook& rules) {
  for (const Future& future : rules.futures) {
    if (future.pair == pair || future.pair == pair.Inverse()) return &future;
  }
  return nullptr;
}

Decimal PipOf(const CsvTable::Row& row, const CurrencyPair& pair, const Rulebook& rules) {
  if (row.Has(kPip)) return row.PositiveNumber(kPip);
  const Future* const future = FutureOn(pair, rules);
  if (future == nullptr || future->pip == kUsualPip) return kUsualPip;
  // A large pip applies only to a rate quoted in the cheap currency, such as USD/JPY.
  if (pair.base != "USD" && pair.base != "EUR" && !row.Number(kPoints).IsZero()) {
    row.Fail(kPair, fmt::format("has no usual pip; quote {}, or add a pip column",
                                pair.Inverse().ToString()));
  }
  return future->pip;
}

// Keeps the sum within 128 bits.
Decimal WithinMillion(const CsvTable::Row& row, const Column& column, const Decimal& value) {
  const Decimal limit(1'000'000, 0);
  if (value > limit || -value > limit) row.Fail(column, "is beyond a million");
  return value.Trimmed();
}

void CheckScale(const CsvTable::Row& row, const SpotRate& rate, const Rulebook& rules) {
  const Future* const future = FutureOn(rate.pair, rules);
  if (future == nullptr || !future->near) return;
  const auto price = TryRound(rate.PriceOf(*future), Decimal(1, 12));
  const Decimal ten(10, 0);
  if (price && *price < *future->near * ten && *future->near < *price * ten) return;
  row.Fail(kSpot,
           fmt::format("is not on the scale of {}, as {} is near {}; is it the wrong way round?",
                       rate.pair.ToString(), future->pair.ToString(), future->near->ToString()));
}

SpotRate ReadRow(const CsvTable::Row& row, const Rulebook& rules) {
  const auto pair = CurrencyPair::TryParse(row.Text(kPair));
  if (!pair) row.Fail(kPair, "is not two currencies, such as USD/JPY");
  const Decimal spot = WithinMillion(row, kSpot, row.PositiveNumber(kSpot));
  const Decimal forward =
      WithinMillion(row, kPoints, row.Number(kPoints) * PipOf(row, *pair, rules));
  if (forward.Places() > 30) row.Fail(kPoints, "has too many decimals");
  SpotRate rate{*pair, (spot + forward).Trimmed(), std::nullopt, std::nullopt};
  if (!rate.outright.IsPositive()) row.Fail(kPoints, "takes the rate to zero or below");
  CheckScale(row, rate, rules);
  if (row.Has(kDate)) rate.date = row.AsDate(kDate);
  if (row.Has(kContract)) {
    rate.symbol = ReadSymbol(row, kContract);
    const Future* const future = rules.FindFutureOf(*rate.symbol);
    if (future == nullptr || (future->pair != *pair && future->pair != pair->Inverse())) {
      row.Fail(kContract, fmt::format("is no futures contract on {}", pair->ToString()));
    }
  }
  return rate;
}

}  // namespace

SpotRates ReadSpotRates(const std::string& path, const Spelling& spelling, const Rulebook& rules) {
  const auto table =
      CsvTable::Read(path, {&kPair, &kSpot, &kPoints, &kDate, &kContract, &kPip}, spelling);
  SpotRates rates;
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (!rates.TryAdd(ReadRow(table[i], rules))) {
      table[i].Fail(kPair, "has another rate above; tell them apart by a date or a symbol column");
    }
  }
  return rates;
}

}  // namespace fxfix
