#include "host/exercise/prices.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/base/values/ratio.hpp"
#include "host/exercise/exercise.hpp"

namespace fxfix {
namespace {

Basis FromFixing(const Fixing& fixing, bool is_users_window) {
  Basis basis{.price = fixing.price,
              .is_final = fixing.status == Status::kFinal,
              .status = fixing.status,
              .window = fixing.window,
              .is_users_window = is_users_window,
              .tick = fixing.tick};
  for (const Doubt& doubt : fixing.doubts) {
    if (doubt.price) basis.alternatives.push_back(*doubt.price);
  }
  if (fixing.published) basis.alternatives.push_back(*fixing.published);
  if (!basis.is_final)
    basis.note = fmt::format("the fixing of {} is {}", fixing.symbol.View(), NameOf(fixing.status));
  return basis;
}

}  // namespace

std::optional<GivenPrice> GivenPrice::TryParse(std::string_view text) {
  const auto equals = text.find('=');
  if (equals == std::string_view::npos) return std::nullopt;
  const std::string name = ToUpper(Trim(text.substr(0, equals)));
  const std::string symbol = name.substr(0, name.find('@'));
  const auto price = Decimal::TryParse(Trim(text.substr(equals + 1)));
  if (!price || !price->IsPositive() || symbol.empty() || symbol.size() > Symbol::kMaxLength)
    return {};

  GivenPrice given{.symbol = Symbol(symbol), .price = *price};
  if (symbol.size() == name.size()) return given;
  const std::string which = name.substr(symbol.size() + 1);
  given.time = TryParseTimeOfDay(which);
  given.is_settlement = which == "SETTLEMENT";
  return given.time || given.is_settlement ? std::optional(given) : std::nullopt;
}

Prices::Prices(const Rulebook& rules, std::vector<GivenPrice> given,
               std::span<const Fixing> fixings, std::vector<Settlement> settlements,
               bool any_window)
    : rules_(rules),
      given_(std::move(given)),
      fixings_(fixings),
      settlements_(std::move(settlements)),
      any_window_(any_window) {
  for (const GivenPrice& price : given_) {
    for (const GivenPrice& other : given_) {
      if (price.symbol == other.symbol && price.time == other.time &&
          price.is_settlement == other.is_settlement && price.price != other.price) {
        throw UsageError("--fixing gives {} two prices", Printable(price.symbol.View()));
      }
    }
  }
}

const Basis& Prices::For(const Expiry& expiry) {
  const bool by_fixing = expiry.OptionStyle() == Style::kEuropean;
  const Need need(expiry.underlying, expiry.date, by_fixing ? expiry.instant : std::nullopt);
  const auto found = found_.find(need);
  if (found != found_.end()) return found->second;
  return found_.emplace(need, Find(need, *expiry.product->future)).first->second;
}

// An unqualified given price is the settlement. It replaces a fixing only if the input has none.
Basis Prices::Find(const Need& need, const Future& future) {
  const auto& [symbol, date, instant] = need;
  const auto from_input = TryFromInput(need);
  auto given = TryGiven(need, true);
  if (!given && (!instant || !from_input)) given = TryGiven(need, false);
  if (!given && instant && !from_input) given = TryGivenCross(need, future);

  Basis basis = given ? Basis{.price = given, .is_final = true} : from_input.value_or(Basis{});
  if (!given && basis.price)
    CheckPriceScale(future, symbol, *basis.price,
                    instant ? "the fixing of" : "the settlement price of");
  if (basis.tick.IsZero()) basis.tick = future.tick.On(date);
  if (!given && !from_input) {
    basis.note = fmt::format(
        "there is no {} for {}",
        instant ? rules_.chicago.FormatTime(*instant).substr(0, 5) + " fixing" : "settlement price",
        symbol.View());
    basis.is_missing = true;
  }
  return basis;
}

std::optional<Basis> Prices::TryFromInput(const Need& need) const {
  const auto& [symbol, date, instant] = need;
  if (instant) {
    for (const Fixing& fixing : fixings_) {
      if (fixing.symbol == symbol &&
          (any_window_ ? fixing.date == date : fixing.window.end == instant)) {
        return FromFixing(fixing, any_window_);
      }
    }
    return std::nullopt;
  }
  for (const Settlement& settlement : settlements_) {
    if (settlement.symbol != symbol || settlement.date != date) continue;
    return Basis{.price = settlement.price,
                 .is_final = settlement.is_final,
                 .note = settlement.is_final
                             ? ""
                             : fmt::format("the settlement of {} is {}", symbol.View(),
                                           settlement.is_withdrawn
                                               ? "deleted, or in a packet whose copies differ"
                                               : "preliminary")};
  }
  return std::nullopt;
}

std::optional<Decimal> Prices::TryGiven(const Need& need, bool qualified) {
  const auto& [symbol, date, instant] = need;
  for (std::size_t i = 0; i < given_.size(); ++i) {
    const GivenPrice& given = given_[i];
    const bool names_it =
        instant ? given.time == rules_.chicago.TimeOf(*instant) : given.is_settlement;
    if (given.symbol == symbol && (qualified ? names_it : !given.time && !given.is_settlement)) {
      // Here, so that a wrong leg is named and not its cross.
      if (const Future* const future = rules_.FindFutureOf(symbol))
        CheckPriceScale(*future, symbol, given.price, "the price that --fixing gives");
      served_by_[need] = i;
      return given.price;
    }
  }
  return std::nullopt;
}

std::optional<Decimal> Prices::TryGivenCross(const Need& need, const Future& future) {
  if (!future.legs) return std::nullopt;
  const auto leg_price = [&](const std::string& root) {
    Need leg = need;
    std::get<Symbol>(leg) = ContractName::TryParse(std::get<Symbol>(need).View())->WithRoot(root);
    const auto qualified = TryGiven(leg, true);
    return qualified ? qualified : TryGiven(leg, false);
  };
  const auto over = leg_price(future.legs->front());
  const auto under = leg_price(future.legs->back());
  if (!over || !under) return std::nullopt;
  return TryRound({*over, *under}, future.tick.On(std::get<Date>(need)));
}

std::vector<std::string> Prices::Warnings() const {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < given_.size(); ++i) {
    const auto uses = std::count_if(served_by_.begin(), served_by_.end(),
                                    [i](const auto& use) { return use.second == i; });
    const std::string symbol = Printable(given_[i].symbol.View());
    if (uses == 0)
      warnings.push_back(fmt::format("the price given for {} decided no position", symbol));
    if (uses > 1) {
      warnings.push_back(
          fmt::format("the price given for {0} stood for {1} different prices; tell them apart as "
                      "{0}@09:00=PRICE or {0}@settlement=PRICE",
                      symbol, uses));
    }
  }
  return warnings;
}

}  // namespace fxfix
