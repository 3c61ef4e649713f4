#include "host/exercise/positions/series.hpp"

#include "host/base/values/error.hpp"
#include "host/rules/product_search.hpp"

namespace fxfix {

const Resolver::Found& Resolver::Resolve(const Portfolio& portfolio, const Position& option) {
  const Found& first = ResolveOn(option.terms->expiry, portfolio, option);
  if (!option.terms->other_expiry) return first;
  // A definition may have ruled out either day since the row was read.
  const Found& second = ResolveOn(*option.terms->other_expiry, portfolio, option);
  if (!std::holds_alternative<Expiry>(second)) return first;
  const bool is_due = days_decided_.contains(*option.terms->other_expiry) &&
                      !days_decided_.contains(option.terms->expiry);
  return is_due || !std::holds_alternative<Expiry>(first) ? second : first;
}

const Resolver::Found& Resolver::ResolveOn(Date date, const Portfolio& portfolio,
                                           const Position& option) {
  const auto [place, is_new] =
      known_.try_emplace({option.terms->product, date, option.terms->underlying});
  if (!is_new) return place->second;
  bool has_product = false;
  try {
    has_product = !ProductsNamed(Rules(), option.terms->product).empty();
    place->second = ResolveExpiry(calendar_, option.terms->product, date, option.terms->underlying);
  } catch (const Error& error) {
    place->second = error.what();
    if (!has_product) throw Error("{}: {}", portfolio.PlaceOf(option), error.what());
  }
  return place->second;
}

const Expiry* Resolver::FindExpiry(const Portfolio& portfolio, const Position& option) {
  return std::get_if<Expiry>(&Resolve(portfolio, option));
}

const Expiry& Resolver::ExpiryOf(const Portfolio& portfolio, const Position& option) {
  const Found& found = Resolve(portfolio, option);
  if (const auto* cause = std::get_if<std::string>(&found))
    throw Error("{}: {}", portfolio.PlaceOf(option), *cause);
  return std::get<Expiry>(found);
}

const Expiry& Resolver::ExpiryWithUnderlying(const Portfolio& portfolio, const Position& option) {
  const Expiry& expiry = ExpiryOf(portfolio, option);
  if (expiry.underlying == Symbol{}) {
    throw Error(
        "{}: {} follows a local calendar, so its underlying is unknown; add an underlying column, "
        "or give its definition with --definitions",
        portfolio.PlaceOf(option), option.terms->product.View());
  }
  return expiry;
}

const Future& Resolver::FutureOf(const Portfolio& portfolio, const Position& position) {
  if (position.IsOption()) return *ExpiryOf(portfolio, position).product->future;
  const Future* const future = Rules().FindFutureOf(position.terms->product);
  if (future == nullptr) {
    throw Error("{}: a future is named by its symbol, such as 6EH6, and \"{}\" is none",
                portfolio.PlaceOf(position), Printable(position.terms->product.View()));
  }
  return *future;
}

Series Resolver::SeriesOf(const Portfolio& portfolio, const Position& option) {
  const Expiry& expiry = ExpiryOf(portfolio, option);
  // Without an underlying, the future's root keeps products apart.
  const Symbol underlying =
      expiry.underlying != Symbol{} ? expiry.underlying : Symbol(expiry.product->future->root);
  return {underlying,           expiry.date,        expiry.instant,
          expiry.OptionStyle(), option.terms->type, *option.terms->strike};
}

}  // namespace fxfix
