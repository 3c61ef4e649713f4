// Finds the price that decides each expiry: a fixing, a settlement, or one given by the user.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/fixing/pricing/fixing.hpp"
#include "host/fixing/windows/evidence.hpp"
#include "host/rules/calendar.hpp"

namespace fxfix {

// 6EH6=1.0850, 6EH7@09:00=1.0561 or 6EH7@settlement=1.0565
struct GivenPrice {
  Symbol symbol;
  std::optional<TimeOfDay> time;  // in Chicago
  bool is_settlement = false;
  Decimal price;

  [[nodiscard]] static std::optional<GivenPrice> TryParse(std::string_view text);
};

struct Basis {
  std::optional<Decimal> price;
  bool is_final = false;
  bool is_missing = false;       // the input has no such price at all
  std::optional<Status> status;  // of the fixing, if it is one from the input
  std::optional<Window> window;  // of that fixing
  bool is_users_window = false;
  std::vector<Decimal> alternatives;  // the prices under other readings, and CME's own
  Decimal tick;
  std::string note;  // why it is not final
};

class Prices {
 public:
  // With `any_window`, the user has replaced the windows, so an expiry's time does not pick one.
  // The fixings must outlive the last call of For. Throws UsageError if a price is given twice.
  Prices(const Rulebook& rules, std::vector<GivenPrice> given, std::span<const Fixing> fixings = {},
         std::vector<Settlement> settlements = {}, bool any_window = false);

  const Basis& For(const Expiry& expiry);
  // Warns of given prices that decided nothing, or that were used for two different prices.
  [[nodiscard]] std::vector<std::string> Warnings() const;

 private:
  // The fixing at an instant or, with no instant, the day's settlement.
  using Need = std::tuple<Symbol, Date, std::optional<Timestamp>>;

  [[nodiscard]] Basis Find(const Need& need, const Future& future);
  [[nodiscard]] std::optional<Basis> TryFromInput(const Need& need) const;
  [[nodiscard]] std::optional<Decimal> TryGiven(const Need& need, bool qualified);
  [[nodiscard]] std::optional<Decimal> TryGivenCross(const Need& need, const Future& future);

  const Rulebook& rules_;
  std::vector<GivenPrice> given_;
  std::span<const Fixing> fixings_;
  std::vector<Settlement> settlements_;
  bool any_window_;
  std::map<Need, Basis> found_;
  std::map<Need, std::size_t> served_by_;
};

}  // namespace fxfix
