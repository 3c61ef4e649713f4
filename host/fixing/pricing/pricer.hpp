// Keeps the latest evidence of each window, and turns it into fixings. Not on the packet path.
#pragma once

#include <map>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "host/fixing/pricing/fixing.hpp"
#include "host/fixing/pricing/fixing_record.hpp"
#include "host/fixing/pricing/price_inputs.hpp"
#include "host/fixing/pricing/tick_history.hpp"

namespace fxfix {

class Pricer {
 public:
  explicit Pricer(const Rulebook& rules) : rules_(rules) {}

  void Update(const Evidence& evidence);
  // True if it changes the settlement.
  bool Update(const Settlement& settlement);
  void ForgetBefore(Date date);

  // A window that has ended keeps its old rate, unless a dated one replaces a stale or plainly
  // wrong one. A live feed gives `today`, because a rate without a date is of that day.
  void SetSpotRates(std::shared_ptr<const SpotRates> rates, std::optional<Date> today = {});
  // Restores the rate that the window had before a restart.
  void KeepSpotRate(const FixingKey& key, const SpotRate& rate);
  // Days that other pricers price from the same spot rates.
  void ShareSpotRatesWith(std::set<Date> dates);

  // By window and procedure, and then in the rulebook's order of futures. An instrument that was
  // not asked for is left out if it has no definition, or if its channel is not in the input.
  [[nodiscard]] std::vector<Fixing> Fixings() const;
  // The fixings as they would be with that evidence for the windows that have not closed. It
  // changes no later result. Valid until any other call.
  const std::vector<Fixing>& Rehearse(std::span<const Evidence> forecasts);
  // The same as Fixings, but any whose inputs are those of the last rehearsal is not priced again.
  [[nodiscard]] std::vector<Fixing> TakeFixings();
  // Skips any fixing whose evidence this pricer does not hold.
  [[nodiscard]] std::vector<FixingRecord> RecordsOf(const std::vector<Fixing>& fixings) const;
  [[nodiscard]] std::vector<Settlement> Settlements() const;
  [[nodiscard]] std::vector<const Evidence*> AllEvidence() const;

  TickHistory ticks;

 private:
  struct Rehearsal {
    bool is_usable = false;  // its fixings are not taken, and no spot rate has changed since
    std::map<FixingKey, Evidence> evidence;
    std::vector<Fixing> fixings;
  };

  // The evidence that differs from the rehearsal's. Nothing if other fixings may now be reported.
  [[nodiscard]] std::optional<std::vector<const Evidence*>> TryCompareWithRehearsal() const;

  void TakeSettlement(Evidence& evidence) const;
  [[nodiscard]] bool IsReported(const Evidence& evidence) const;
  [[nodiscard]] Fixing PriceWindow(const Evidence& evidence) const;
  [[nodiscard]] Stage StageOf(const Evidence& evidence) const;
  void DescribeOutright(const Outright& outright, const Valuation& valuation, Fixing& fixing) const;
  void DescribeCross(const PriceInputs& inputs, const Valuation& valuation, Fixing& fixing) const;

  [[nodiscard]] PriceInputs InputsOf(const Evidence& evidence) const;
  [[nodiscard]] Valuation ValueOutright(const Outright& outright) const {
    return outright.ValueUnder(rules_.assumptions, rules_.assumptions.reading);
  }
  [[nodiscard]] const SpotRate* SpotFor(const FixingPlan& plan) const;
  // The evidence, with the flaws of its spot rate if that gives the price.
  [[nodiscard]] Evidence WithSpotFlaws(const Outright& outright) const;
  [[nodiscard]] std::vector<Reason> ObjectionsTo(const Outright& outright,
                                                 const Valuation& valuation) const;
  void NoteSharedSpot(const Outright& outright, std::vector<Reason>& reasons) const;
  [[nodiscard]] bool ServesAnotherDay(const SpotRate& rate, const FixingPlan& plan) const;
  // Null if that leg has no evidence of its own, or no definition.
  [[nodiscard]] const Evidence* LegOf(const FixingPlan& cross, std::size_t leg) const;

  const Rulebook& rules_;
  std::shared_ptr<const SpotRates> spot_;  // null for none
  std::vector<OtherReading> other_readings_ =
      OtherReadings(rules_.assumptions.reading, rules_.assumptions.doubts);
  std::map<FixingKey, Evidence> evidence_;

  std::map<FixingKey, SpotRate> kept_rates_;
  std::map<Symbol, std::pair<Date, SpotRate>> forgotten_rates_;  // the last of each contract
  std::set<Date> shared_days_;
  std::set<FixingKey> priced_late_;  // windows that had no rate until a later day
  std::map<std::pair<Date, Symbol>, Settlement> settlements_;
  Rehearsal rehearsal_;
};

}  // namespace fxfix
