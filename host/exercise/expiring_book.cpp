#include "host/exercise/expiring_book.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "host/base/values/error.hpp"
#include "host/base/values/ratio.hpp"

namespace fxfix {
namespace {

constexpr Decimal kFinestStep{1, Position::kMaxStrikePlaces};

// The lowest strike at which a call is out of the money, and the lowest at which a put is in it.
std::array<std::int64_t, 2> TurningStrikes(const Decimal& price, AtTheMoney rule) noexcept {
  const std::int64_t nearest =
      InFinestSteps(std::clamp(price, Decimal(), Position::kMaxStrike * Decimal(10, 0)));
  const Decimal strike(nearest, Position::kMaxStrikePlaces);
  return {nearest + (IsInTheMoney(PositionType::kCall, strike, price, rule) ? 1 : 0),
          nearest + (IsInTheMoney(PositionType::kPut, strike, price, rule) ? 0 : 1)};
}

// Throws Error if the file was read in a way that hides the options of this date.
void RequireKnownOn(Date date, const Portfolio& portfolio) {
  const PositionsRead& read = portfolio.read;
  if (read.lost_expiries.contains(date)) {
    throw Error(
        "{}: its latest report, of {}, no longer holds the options that expired on {}; remove the "
        "reports made after that expiry",
        portfolio.path, FormatDate(*read.report_date), FormatDate(date));
  }
  if (!read.decade_around) return;
  const auto years =
      (MonthOf(date).year() - *read.decade_around).count() + PositionsRead::kYearsBehind;
  if (years < 0 || years >= 10) {
    throw Error(
        "{}: its years have one digit, and were taken to be near {}; give --date {}, or a "
        "column of expiries",
        portfolio.path, static_cast<int>(*read.decade_around), FormatDate(date));
  }
}

std::string DescribeOtherDay(const Portfolio& portfolio, const Position& position,
                             const Expiry& expiry) {
  return fmt::format(
      "{}: {} is left for {}, as its row says, but around that holiday it may expire on {}; its "
      "definition would settle that",
      portfolio.PlaceOf(position), position.terms->product.View(), FormatDate(expiry.date),
      FormatDate(*expiry.other_date));
}

}  // namespace

std::int64_t InFinestSteps(const Decimal& price) noexcept {
  const int shift = Position::kMaxStrikePlaces - price.Places();
  if (shift >= 0)
    return static_cast<std::int64_t>(price.Units() * kPowersOfTen[static_cast<std::size_t>(shift)]);
  return static_cast<std::int64_t>(TryRound({price}, kFinestStep)->Units());
}

struct ExpiringBook::Priced {
  // The turning strike at the price itself, and its range over the alternative prices too.
  struct Turns {
    std::int64_t at = 0;
    std::int64_t lowest = 0;
    std::int64_t highest = 0;
  };

  const Basis* basis = nullptr;
  std::int64_t price = 0;
  std::array<Turns, 2> turns{};  // of calls, and of puts
};

// What is done with every position that has some terms.
struct ExpiringBook::Treatment {
  enum class Kind : std::uint8_t { kIgnored, kPassedOver, kHeld, kExpiring };

  Kind kind = Kind::kIgnored;
  Symbol underlying{};
  Date date{};
  const Future* future = nullptr;
  std::int64_t strike = 0;
  std::uint32_t group = 0;
  std::uint32_t hedged = 0;  // numbers the pairs of a date and an underlying
};

ExpiringBook::ExpiringBook(const std::set<Date>& dates, const Portfolio& portfolio,
                           Resolver& resolver)
    : portfolio_(portfolio) {
  for (const Date date : dates) RequireKnownOn(date, portfolio);
  resolver.SetDaysDecided(dates);
  AddPositions(TreatTerms(dates, resolver));
  SortHedges(dates.size() > 1);
}

std::vector<ExpiringBook::Treatment> ExpiringBook::TreatTerms(const std::set<Date>& dates,
                                                              Resolver& resolver) {
  using enum Treatment::Kind;
  std::vector<Treatment> treatments(portfolio_.catalogue->Terms().size());
  std::map<const Expiry*, std::uint32_t> group_places;
  std::map<std::pair<Date, Symbol>, std::uint32_t> hedged;
  for (const Position* const position : portfolio_.FirstOfEachTerms()) {
    const PositionTerms& terms = *position->terms;
    Treatment& treatment = treatments[terms.number];
    if (!terms.IsOption()) {
      const Future& future = resolver.FutureOf(portfolio_, *position);
      if (!dates.empty()) treatment = {kHeld, terms.product, *dates.begin(), &future};
    } else if (const Expiry& found = resolver.ExpiryOf(portfolio_, *position);
               dates.contains(found.date)) {
      const Expiry& expiry = resolver.ExpiryWithUnderlying(portfolio_, *position);
      const auto [place, is_new] = group_places.try_emplace(&expiry, groups_.size());
      if (is_new)
        groups_.push_back(
            {&expiry, resolver.Rules().exercise.at_the_money.On(expiry.date), position, position});
      Group& group = groups_[place->second];
      if (terms.strike < group.lowest->terms->strike) group.lowest = position;
      if (terms.strike > group.highest->terms->strike) group.highest = position;
      treatment = {kExpiring,
                   expiry.underlying,
                   expiry.date,
                   expiry.product->future,
                   InFinestSteps(*terms.strike),
                   place->second};
    } else {
      treatment.kind = kPassedOver;
      if (!warning_ && found.other_date && dates.contains(*found.other_date))
        warning_ = DescribeOtherDay(portfolio_, *position, found);
    }
    treatment.hedged =
        hedged.try_emplace({treatment.date, treatment.underlying}, hedged.size()).first->second;
  }
  return treatments;
}

void ExpiringBook::AddPositions(const std::vector<Treatment>& treatments) {
  using enum Treatment::Kind;
  const auto expires = [&](const Position& position) {
    return treatments[position.terms->number].kind == kExpiring;
  };
  options_.reserve(static_cast<std::size_t>(std::ranges::count_if(portfolio_.positions, expires)));
  HashIndex places;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> keys;  // of each hedge
  for (const Position& position : portfolio_.positions) {
    const Treatment& treatment = treatments[position.terms->number];
    if (treatment.kind == kPassedOver) ++passed_over_;
    if (treatment.kind != kHeld && treatment.kind != kExpiring) continue;
    const std::pair key(position.account->number, treatment.hedged);
    const std::uint32_t hedge =
        places.FindOrAdd(HashOfPair(key.first, key.second), keys.size(),
                         [&](std::uint32_t known) { return keys[known] == key; });
    if (hedge == keys.size()) {
      keys.push_back(key);
      hedges_.push_back(
          {treatment.date, position.account->name, treatment.underlying, treatment.future});
    }
    if (treatment.kind == kHeld) {
      hedges_[hedge].likely_futures = hedges_[hedge].futures += position.quantity;
      if (position.terms->strike) held_.push_back({&position, hedge});
    } else {
      const Outcome outcome = OutcomeInTheMoney(position.terms->type, position.quantity);
      options_.push_back({&position, treatment.strike, static_cast<std::int32_t>(outcome.futures),
                          treatment.group, hedge, position.terms->type, outcome.decision});
    }
  }
}

// By date, account and future.
void ExpiringBook::SortHedges(bool spans_days) {
  std::vector<std::uint32_t> order(hedges_.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, {}, [&](std::uint32_t place) {
    return std::tie(hedges_[place].date, hedges_[place].account, hedges_[place].underlying);
  });
  std::vector<Hedge> sorted;
  sorted.reserve(order.size());
  std::vector<std::uint32_t> moved_to(order.size());
  std::map<std::pair<std::string_view, Symbol>, std::uint32_t> latest;
  for (const std::uint32_t place : order) {
    const std::uint32_t index = moved_to[place] = static_cast<std::uint32_t>(sorted.size());
    const Hedge& hedge = sorted.emplace_back(hedges_[place]);
    if (!spans_days) continue;
    const auto [earlier, is_first] = latest.try_emplace({hedge.account, hedge.underlying}, index);
    if (!is_first) carried_.emplace_back(index, std::exchange(earlier->second, index));
  }
  hedges_ = std::move(sorted);
  for (Option& option : options_) option.hedge = moved_to[option.hedge];
  for (Held& held : held_) held.hedge = moved_to[held.hedge];
}

ExpiringBook::Priced ExpiringBook::PriceGroup(const Group& group, Prices& prices) const {
  Priced priced{&prices.For(*group.expiry)};
  const auto& price = priced.basis->price;
  if (!price) return priced;
  for (const Position* const extreme : {group.lowest, group.highest})
    CheckScale(portfolio_, *extreme, group.expiry->underlying, *price);
  priced.price = InFinestSteps(*price);
  const auto at = TurningStrikes(*price, group.rule);
  priced.turns = {{{at[0], at[0], at[0]}, {at[1], at[1], at[1]}}};
  for (const Decimal& alternative : priced.basis->alternatives) {
    const auto other = TurningStrikes(alternative, group.rule);
    for (std::size_t type = 0; type < other.size(); ++type) {
      priced.turns[type].lowest = std::min(priced.turns[type].lowest, other[type]);
      priced.turns[type].highest = std::max(priced.turns[type].highest, other[type]);
    }
  }
  return priced;
}

ExerciseReport ExpiringBook::Decide(Prices& prices) const {
  std::vector<Priced> priced;
  priced.reserve(groups_.size());
  for (const Group& group : groups_) priced.push_back(PriceGroup(group, prices));

  ExerciseReport report{{}, hedges_, passed_over_};
  if (warning_) report.warnings.push_back(*warning_);
  report.exercises.reserve(options_.size());
  for (const Option& option : options_) {
    const Priced& against = priced[option.group];
    Exercise& exercise = report.exercises.emplace_back();
    Hedge& hedge = report.hedges[option.hedge];
    exercise.position = option.position;
    exercise.expiry = groups_[option.group].expiry;
    exercise.basis = against.basis;
    if (!against.basis->is_final) ++hedge.undecided;
    if (!against.basis->price) continue;

    // Branch-free, because calls and puts, in and out of the money, come in no predictable order.
    const Priced::Turns& turns = against.turns[IndexOf(option.type)];
    const auto is_in = static_cast<std::int64_t>((option.strike < turns.at) ==
                                                 (option.type == PositionType::kCall));
    const std::int64_t futures = is_in * option.futures;
    exercise.outcome = {
        std::array{Decision::kAbandoned, option.decision}[static_cast<std::size_t>(is_in)],
        futures};
    exercise.in_doubt = (option.strike < turns.lowest) != (option.strike < turns.highest);
    hedge.in_doubt |= exercise.in_doubt;
    hedge.likely_futures += futures;
    if (!against.basis->is_final) continue;
    hedge.futures += futures;
    hedge.gain += Int128{futures} * (against.price - option.strike);
  }
  ValueHeld(priced, report.hedges);

  // An account's futures at the end of one day carry over to later days.
  for (const auto& [later, earlier] : carried_) {
    Hedge& hedge = report.hedges[later];
    const Hedge& before = report.hedges[earlier];
    hedge.futures += before.futures;
    hedge.likely_futures += before.likely_futures;
    hedge.undecided += before.undecided;
    hedge.in_doubt |= before.in_doubt;
  }
  return report;
}

// Values held futures at the price of the first decided options on that future.
void ExpiringBook::ValueHeld(const std::vector<Priced>& priced, std::vector<Hedge>& hedges) const {
  for (const auto& [position, index] : held_) {
    Hedge& hedge = hedges[index];
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      const Expiry& expiry = *groups_[i].expiry;
      if (expiry.date != hedge.date || expiry.underlying != hedge.underlying ||
          !priced[i].basis->is_final)
        continue;
      CheckScale(portfolio_, *position, hedge.underlying, *priced[i].basis->price);
      hedge.gain +=
          Int128{position->quantity} * (priced[i].price - InFinestSteps(*position->terms->strike));
      break;
    }
  }
}

}  // namespace fxfix
