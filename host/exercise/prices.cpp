#include "host/exercise/prices.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/base/values/ratio.hpp"
#include "host/exercise/exercise.hpp"
#include "host/rules/product_search.hpp"

namespace fxfix {
namespace {

// DecideAlike must compare whatever this reads.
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

// True if the other fixing has a price to go by. One that is still moving would only make the
// doubt come and go.
bool AddAsAlternative(const std::optional<Basis>& other, Basis& basis) {
  if (!other || !other->price || other->status == Status::kIndicative ||
      other->status == Status::kProvisional)
    return false;
  basis.alternatives.push_back(*other->price);
  basis.alternatives.insert(basis.alternatives.end(), other->alternatives.begin(),
                            other->alternatives.end());
  return true;
}

// "0.05100", or "0.05100 (incomplete)"
std::string DescribeOtherPrice(const Basis& other) {
  return other.price->ToString() +
         (other.is_final ? "" : fmt::format(" ({})", NameOf(*other.status)));
}

std::string HourInChicago(const Rulebook& rules, Timestamp instant) {
  return rules.chicago.FormatTime(instant).substr(0, 5);
}

}  // namespace

bool DecideAlike(const Fixing& one, const Fixing& other) noexcept {
  return one.status == other.status && one.price == other.price && one.Key() == other.Key() &&
         one.date == other.date && one.tick == other.tick && one.published == other.published &&
         std::ranges::equal(one.doubts, other.doubts, {}, &Doubt::price, &Doubt::price);
}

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
  const Need need{expiry.underlying, expiry.date, by_fixing,
                  by_fixing ? expiry.instant : std::nullopt};
  const auto other_time = expiry.OtherTime();
  const std::tuple key(need, other_time, expiry.other_date);
  if (const auto found = found_.find(key); found != found_.end()) return found->second;
  Basis basis = Find(need, *expiry.product->future);
  if (other_time) WeighOtherTime(need, *other_time, basis);
  if (expiry.other_date) WeighOtherDate(expiry, basis);
  return found_.emplace(key, std::move(basis)).first->second;
}

void Prices::WeighOtherTime(const Need& need, Timestamp other, Basis& basis) {
  basis.caveat =
      fmt::format("with no definition, the option may expire instead against the {} fixing of {}",
                  HourInChicago(rules_, other), need.symbol.View());
  const auto close = rules_.business_days.EarlyClose(need.date);
  if (close && rules_.chicago.At(need.date, *close) < other) {
    basis.caveat += ", but the market closes before that";
    return;
  }
  const Need later{need.symbol, need.date, true, other};
  std::optional<Basis> found = any_window_ ? std::nullopt : TryFromInput(later);
  if (const auto given = TryGiven(later, true)) found = Basis{.price = given, .is_final = true};
  basis.caveat += AddAsAlternative(found, basis) ? ", which is " + DescribeOtherPrice(*found)
                                                 : ", which is not known";
}

void Prices::WeighOtherDate(const Expiry& expiry, Basis& basis) const {
  const Date other = *expiry.other_date;
  if (!basis.caveat.empty()) basis.caveat += "; ";
  basis.caveat += fmt::format(
      "FX trades on the holiday of {} ({}), and with no definition the expiry may be {} or {}; "
      "this takes {}",
      FormatDate(expiry.scheduled), rules_.business_days.holidays.at(expiry.scheduled),
      FormatDate(std::min(expiry.date, other)), FormatDate(std::max(expiry.date, other)),
      FormatDate(expiry.date));
  if (expiry.OptionStyle() != Style::kEuropean) return;
  const auto found =
      TryFromInput({expiry.underlying, other, true, TimeOfExpiry(rules_, *expiry.product, other)});
  if (AddAsAlternative(found, basis)) {
    basis.caveat += fmt::format(", and the other day's fixing of {} is {}",
                                expiry.underlying.View(), DescribeOtherPrice(*found));
  }
}

// An unqualified given price is the settlement. It replaces a fixing only if the input has none.
Basis Prices::Find(const Need& need, const Future& future) {
  const auto& [symbol, date, is_fixing, instant] = need;
  const auto from_input = TryFromInput(need);
  auto given = TryGiven(need, true);
  if (!given && (!is_fixing || !from_input)) given = TryGiven(need, false);
  if (!given && is_fixing && !from_input) given = TryGivenCross(need, future);

  Basis basis = given ? Basis{.price = given, .is_final = true} : from_input.value_or(Basis{});
  if (!given && basis.price)
    CheckPriceScale(future, symbol, *basis.price,
                    is_fixing ? "the fixing of" : "the settlement price of");
  if (basis.tick.IsZero()) basis.tick = future.tick.On(date);
  if (!given && !from_input) {
    basis.note = DescribeMissing(need);
    basis.is_missing = true;
  }
  return basis;
}

std::string Prices::DescribeMissing(const Need& need) const {
  const std::string_view symbol = need.symbol.View();
  if (!need.is_fixing) return fmt::format("there is no settlement price for {}", symbol);
  if (need.instant)
    return fmt::format("there is no {} fixing for {}", HourInChicago(rules_, *need.instant),
                       symbol);
  return TryExplainUnknownHour(rules_, need.symbol, need.date)
      .value_or(fmt::format("no time of expiry picks a fixing of {}", symbol));
}

std::optional<Basis> Prices::TryFromInput(const Need& need) const {
  const auto& [symbol, date, is_fixing, instant] = need;
  if (is_fixing) {
    for (const Fixing& fixing : fixings_) {
      if (fixing.symbol == symbol && fixing.procedure.IsFxFixing() &&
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
  const auto& [symbol, date, is_fixing, instant] = need;
  for (std::size_t i = 0; i < given_.size(); ++i) {
    const GivenPrice& given = given_[i];
    const bool names_it =
        is_fixing ? given.time && (!instant || given.time == rules_.chicago.TimeOf(*instant))
                  : given.is_settlement;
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
    leg.symbol = ContractName::TryParse(need.symbol.View())->WithRoot(root);
    const auto qualified = TryGiven(leg, true);
    return qualified ? qualified : TryGiven(leg, false);
  };
  const auto over = leg_price(future.legs->front());
  const auto under = leg_price(future.legs->back());
  if (!over || !under) return std::nullopt;
  return TryRound({*over, *under}, future.tick.On(need.date));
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
