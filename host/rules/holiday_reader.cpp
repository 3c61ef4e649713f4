#include "host/rules/holiday_reader.hpp"

#include <optional>

namespace fxfix {
namespace {

constexpr int kFirstYear = 2000;
constexpr int kLastYear = 2099;

std::optional<Date> DateIn(int year, const TomlValue& rule) {
  if (const TomlValue* easter = rule.Find("easter")) {
    return EasterSunday(year) + std::chrono::days{easter->Integer(-100, 100)};
  }
  const auto month = static_cast<int>(rule["month"].Integer(1, 12));
  if (const TomlValue* day = rule.Find("day")) {
    const auto date = TryMakeDate(year, month, static_cast<int>(day->Integer(1, 31)));
    return date ? std::optional(Observed(*date)) : std::nullopt;
  }
  const auto nth = static_cast<int>(rule["nth"].Integer(-4, 4));
  if (nth == 0) rule["nth"].Fail("counts from 1, or back from -1");
  return NthWeekday(std::chrono::year{year} / month, rule["weekday"].Name<Weekday>(), nth);
}

}  // namespace

BusinessDays ReadBusinessDays(const TomlValue& holidays, const TomlValue& closures) {
  BusinessDays open;
  for (const TomlValue& rule : holidays.Members()) {
    const std::string name = Printable(rule.Key());
    if (!rule.IsTable()) {
      open.holidays.emplace(rule.AsDate(), name);
      continue;
    }
    rule.AllowOnly({"month", "day", "weekday", "nth", "easter", "from", "until"});
    const Date from = rule.Find("from") != nullptr ? rule["from"].AsDate() : Date{};
    const Date until = rule.Find("until") != nullptr ? rule["until"].AsDate() : Date::max();
    for (int year = kFirstYear; year <= kLastYear; ++year) {
      const auto date = DateIn(year, rule);
      if (date && from <= *date && *date <= until) open.holidays.emplace(*date, name);
    }
  }
  for (const TomlValue& closure : closures.Members()) {
    open.closures.emplace(closure.AsDate(), Printable(closure.Key()));
  }
  return open;
}

}  // namespace fxfix
