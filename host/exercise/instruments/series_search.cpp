#include "host/exercise/instruments/series_search.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

using std::chrono::year_month;

Symbol ContractOf(const NamedProduct& named) {
  return ContractSymbol(*named.name->root_of, named.month->month);
}

bool IsInUnderlyingMonth(const StatedMonth& stated, const Expiry& expiry) {
  return ContractSymbol(*expiry.product->future, stated.month) == expiry.underlying;
}

class SeriesSearch {
 public:
  SeriesSearch(const Description& description, ExpiriesByDay& expiries)
      : description_(description), expiries_(expiries) {}

  // Those that a code names, if there are any, and else those on the future.
  [[nodiscard]] std::vector<Expiry> Fitting() const {
    std::vector<Expiry> found;
    for (const Date day : Days()) {
      for (const Expiry& expiry : expiries_.On(day)) {
        if (Fits(expiry)) found.push_back(expiry);
      }
    }
    if (description_.days.empty()) std::erase_if(found, std::mem_fn(&Expiry::IsOnHoliday));
    const auto lacks_code = [&](const Expiry& expiry) { return CodeOf(expiry) == nullptr; };
    if (!std::ranges::all_of(found, lacks_code)) std::erase_if(found, lacks_code);
    return found;
  }

  [[nodiscard]] const NamedProduct* CodeOf(const Expiry& expiry) const {
    const auto found = std::ranges::find_if(
        description_.products, [&](const auto& named) { return IsCodeOf(named, expiry); });
    return found == description_.products.end() ? nullptr : &*found;
  }

  // With a root and a month, the month could be the underlying's, and so any weekly could be meant.
  [[nodiscard]] bool IsNamedOutright(const Expiry& expiry) const {
    const auto is_rival = [&](const OptionProduct& product) {
      return product.future == expiry.product->future && product.weekly_on;
    };
    return !description_.days.empty() || CodeOf(expiry) != nullptr || description_.is_monthly ||
           std::ranges::none_of(expiries_.Rules().options, is_rival);
  }

 private:
  [[nodiscard]] std::set<Date> Days() const {
    if (!description_.days.empty())
      return {expiries_.Rules().business_days.NextOpen(description_.days.front())};
    std::set<Date> days;
    const auto add = [&](year_month month) {
      // A holiday may move an expiry out of its month.
      constexpr std::chrono::days kMargin{7};
      const Date last{month / std::chrono::last};
      for (Date day = Date{month / 1} - kMargin; day <= last + kMargin; day += std::chrono::days{1})
        days.insert(day);
    };
    for (const StatedMonth& stated : description_.months) add(stated.month);
    for (const NamedProduct& named : description_.products) {
      if (named.month && !named.is_underlying) add(named.month->month);
    }
    return days;
  }

  [[nodiscard]] static bool IsCodeOf(const NamedProduct& named, const Expiry& expiry) {
    return !named.is_underlying &&
           expiry.product->TryFindCode(Symbol(named.name->text)) == expiry.week &&
           (!named.month || named.month->Is(MonthOf(expiry.scheduled)));
  }

  // Whether the name's month is the series' own, and not its underlying's.
  [[nodiscard]] bool GivesMonth(const NamedProduct& named, const Expiry& expiry) const {
    return named.month && !named.is_underlying && named.month->Is(MonthOf(expiry.scheduled)) &&
           (IsCodeOf(named, expiry) || description_.is_monthly);
  }

  [[nodiscard]] bool Fits(const NamedProduct& named, const Expiry& expiry) const {
    if (IsCodeOf(named, expiry)) return true;
    return named.name->root_of == expiry.product->future &&
           (!named.month || GivesMonth(named, expiry) || ContractOf(named) == expiry.underlying);
  }

  [[nodiscard]] bool Fits(const Expiry& expiry) const {
    const auto& products = description_.products;
    const bool is_weekly = expiry.product->weekly_on.has_value();
    const int week = description_.week.value_or(0);
    if (!std::ranges::all_of(products, [&](const auto& named) { return Fits(named, expiry); }) ||
        (description_.is_monthly && is_weekly) || (description_.week && !is_weekly) ||
        (week != 0 && static_cast<std::size_t>(week) != expiry.week + 1) ||
        (expiry.product->volatility_quoted && CodeOf(expiry) == nullptr))
      return false;
    const auto is_own = [&](const StatedMonth& stated) {
      return stated.Is(MonthOf(expiry.scheduled));
    };
    const bool is_dated =
        !description_.days.empty() ||
        std::ranges::any_of(products, [&](const auto& named) { return GivesMonth(named, expiry); });
    if (!is_dated)
      return !description_.months.empty() && std::ranges::all_of(description_.months, is_own);
    return std::ranges::all_of(description_.months, [&](const StatedMonth& stated) {
      return is_own(stated) || IsInUnderlyingMonth(stated, expiry);
    });
  }

  const Description& description_;
  ExpiriesByDay& expiries_;
};

// A code and a day need no calendar to be read. The calendar may yet learn of them from a
// definition, and the Resolver says best what is wrong with them if it does not.
const NamedProduct* TryFindLoneCode(const Description& description) {
  if (description.days.empty() || description.week || description.is_monthly) return nullptr;
  const year_month month = MonthOf(description.days.front());
  const NamedProduct* code = nullptr;
  for (const NamedProduct& named : description.products) {
    if (named.is_underlying || named.name->code_of == nullptr) continue;
    if (code != nullptr && code->name != named.name) return nullptr;
    if (named.month && !named.month->Is(month)) return nullptr;
    code = &named;
  }
  const auto agrees = [&](const NamedProduct& named) {
    return named.name == code->name || named.name->root_of == code->name->code_of;
  };
  const bool is_sound =
      code != nullptr && std::ranges::all_of(description.products, agrees) &&
      std::ranges::all_of(description.months, [&](const auto& stated) { return stated.Is(month); });
  return is_sound ? code : nullptr;
}

std::optional<Symbol> StatedUnderlying(const Description& description, const ProductName* code) {
  std::optional<Symbol> underlying;
  for (const NamedProduct& named : description.products) {
    if (!named.month || named.name->root_of == nullptr ||
        (named.name == code && !named.is_underlying))
      continue;
    if (underlying && underlying != ContractOf(named)) throw Error("names two underlyings");
    underlying = ContractOf(named);
  }
  return underlying;
}

[[noreturn]] void RefuseSeries(const Description& description, const std::vector<Expiry>& found) {
  constexpr std::size_t kMaxShown = 4;
  const Future& future = description.products.front().name->AnyFuture();
  if (found.empty() && description.days.empty() && description.months.empty() &&
      std::ranges::none_of(description.products, [](const NamedProduct& named) {
        return named.month && named.name->root_of == nullptr;
      }))
    throw Error("gives no expiry; add a column called expiry");
  if (found.empty() && !future.last_day) {
    throw Error("is an option on {}, which follows a local calendar; give its code and its date",
                future.root);
  }
  if (found.empty()) {
    throw Error(
        "fits no series: its product, expiry and underlying disagree, or nothing expires then; "
        "`fxfix calendar --future {}` lists them",
        future.root);
  }
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(found.size(), kMaxShown); ++i)
    names.push_back(fmt::format("{} of {}", found[i].Code().View(), FormatDate(found[i].date)));
  throw Error("could be {} or another series; give the option's code and the day of its expiry",
              Join(names, ", "));
}

}  // namespace

const std::vector<Expiry>& ExpiriesByDay::On(Date day) {
  const auto found = known_.find(day);
  if (found != known_.end()) return found->second;
  return known_.emplace(day, calendar_.Between({day, day})).first->second;
}

void FindOptionSeries(const Description& description, ExpiriesByDay& expiries,
                      PositionTerms& option) {
  const auto& days = description.days;
  if (std::ranges::adjacent_find(days, std::not_equal_to{}) != days.end())
    throw Error("states two expiries");
  const SeriesSearch search(description, expiries);
  const std::vector<Expiry> found = search.Fitting();
  if (found.size() == 1 && search.IsNamedOutright(found.front())) {
    const NamedProduct* const code = search.CodeOf(found.front());
    option.product = code != nullptr ? Symbol(code->name->text) : found.front().Code();
    option.expiry = days.empty() ? found.front().date : days.front();
    if (days.empty()) option.other_expiry = found.front().other_date;
    const auto is_given = [](const auto& named) { return named.is_underlying && named.month; };
    if (std::ranges::any_of(description.products, is_given))
      option.underlying = found.front().underlying;
    return;
  }
  const NamedProduct* const code = TryFindLoneCode(description);
  if (code == nullptr) RefuseSeries(description, found);
  option.product = Symbol(code->name->text);
  option.expiry = days.front();
  option.underlying = StatedUnderlying(description, code->name);
}

bool IsLastDay(const Rulebook& rules, const Future& future, Date day) {
  return future.last_day && LastDay(rules, future, MonthOf(day)) == day;
}

bool NamesContract(const Rulebook& rules, const Future& future, Date day) {
  return IsLastDay(rules, future, day) ||
         (future.last_day && day == NthWeekday(MonthOf(day), Weekday::kWednesday, 3));
}

void FindFutureContract(const Description& description, const Rulebook& rules,
                        PositionTerms& future) {
  const Future* const root = description.products.front().name->root_of;
  std::vector<StatedMonth> months = description.months;
  for (const NamedProduct& named : description.products) {
    if (named.name->root_of == nullptr)
      throw Error("is no future: a future is named by its symbol, such as 6EH6");
    if (named.name->root_of != root) throw Error("names two products");
    if (named.month) months.push_back(*named.month);
  }
  // Any other day, such as that of the options which the future hedges, says nothing.
  for (const Date day : description.days) {
    if (NamesContract(rules, *root, day)) months.push_back({MonthOf(day)});
  }
  if (months.empty()) {
    throw Error(
        "is no whole option, and a future is named by its symbol, such as 6EH6, or with its month");
  }
  future.product = ContractSymbol(*root, months.front().month);
  for (const StatedMonth& stated : months) {
    if (ContractSymbol(*root, stated.month) != future.product) throw Error("states two months");
  }
}

}  // namespace fxfix
