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
  std::string note;    // why it is not final
  std::string caveat;  // what only a definition of the option could settle

  [[nodiscard]] std::string WholeNote() const {
    return note + (note.empty() || caveat.empty() ? "" : "; ") + caveat;
  }
  friend bool operator==(const Basis&, const Basis&) = default;
};

// True if they differ in nothing that Prices reads.
[[nodiscard]] bool DecideAlike(const Fixing& one, const Fixing& other) noexcept;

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
  struct Need {
    Symbol symbol;
    Date date{};
    bool is_fixing = false;            // or else the day's settlement
    std::optional<Timestamp> instant;  // of the fixing, if its hour is known

    friend auto operator<=>(const Need&, const Need&) = default;
  };

  [[nodiscard]] Basis Find(const Need& need, const Future& future);
  [[nodiscard]] std::string DescribeMissing(const Need& need) const;
  void WeighOtherTime(const Need& need, Timestamp other, Basis& basis);
  void WeighOtherDate(const Expiry& expiry, Basis& basis) const;
  [[nodiscard]] std::optional<Basis> TryFromInput(const Need& need) const;
  [[nodiscard]] std::optional<Decimal> TryGiven(const Need& need, bool qualified);
  [[nodiscard]] std::optional<Decimal> TryGivenCross(const Need& need, const Future& future);

  const Rulebook& rules_;
  std::vector<GivenPrice> given_;
  std::span<const Fixing> fixings_;
  std::vector<Settlement> settlements_;
  bool any_window_;
  // Also by the other time and the other date of expiry.
  std::map<std::tuple<Need, std::optional<Timestamp>, std::optional<Date>>, Basis> found_;
  std::map<Need, std::size_t> served_by_;
};

}  // namespace fxfix
