#include "host/fixing/pricing/pricer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/fixing/pricing/finality.hpp"
#include "host/fixing/pricing/scale.hpp"
#include "host/fixing/pricing/spot_checks.hpp"
#include "host/fixing/pricing/tier_text.hpp"

namespace fxfix {
namespace {

Symbol LegSymbol(const FixingPlan& cross, std::size_t leg) {
  return ContractName::TryParse(cross.symbol.View())->WithRoot((*cross.future->legs)[leg]);
}

// True if it changes the settlement of its day.
bool KeepBest(const Settlement& settlement, std::map<std::pair<Date, Symbol>, Settlement>& best) {
  if (settlement.is_withdrawn) {
    const auto found = best.find({settlement.date, settlement.symbol});
    if (found == best.end() || !std::exchange(found->second.is_final, false)) return false;
    found->second.is_withdrawn = true;
    return true;
  }
  const auto [place, is_new] = best.try_emplace({settlement.date, settlement.symbol}, settlement);
  Settlement& kept = place->second;
  return is_new ||
         (settlement.Rank() >= kept.Rank() && std::exchange(kept, settlement) != settlement);
}

}  // namespace

void Pricer::Update(const Evidence& evidence) {
  const FixingKey key = evidence.plan.Key();
  TakeSettlement(evidence_.insert_or_assign(key, evidence).first->second);
  // A wrong clock had ended it early.
  if (evidence.stage == Stage::kOpen && kept_rates_.erase(key) != 0) rehearsal_.is_usable = false;
}

bool Pricer::Update(const Settlement& settlement) {
  if (!KeepBest(settlement, settlements_)) return false;
  for (auto& [key, evidence] : evidence_) {
    if (key.symbol == settlement.symbol) TakeSettlement(evidence);
  }
  return true;
}

// CME's settlement names its day, so unlike a fixing it needs no matching by time.
void Pricer::TakeSettlement(Evidence& evidence) const {
  const FixingPlan& plan = evidence.plan;
  if (plan.rule->published_as != PublishedAs::kSettlement || !evidence.instrument) return;
  const auto found = settlements_.find({plan.date, plan.symbol});
  if (found == settlements_.end()) return;
  const auto price = TryRound({found->second.price, evidence.instrument->display_factor},
                              Decimal(1, Price::kPlaces));
  evidence.published.reset();
  if (price && !found->second.is_withdrawn &&
      price->Units() == static_cast<std::int64_t>(price->Units()))
    evidence.published = Price{static_cast<std::int64_t>(price->Units())};
}

void Pricer::ForgetBefore(Date date) {
  const std::size_t held = evidence_.size() + kept_rates_.size();
  for (const auto& [key, rate] : kept_rates_) {
    const Date day = rules_.chicago.DateOf(key.window.end);
    if (day < date) forgotten_rates_.insert_or_assign(key.symbol, std::pair(day, rate));
  }
  for (const auto& [key, evidence] : evidence_) {
    const SpotRate* const rate = evidence.plan.date < date ? SpotFor(evidence.plan) : nullptr;
    if (rate != nullptr)
      forgotten_rates_.insert_or_assign(key.symbol, std::pair(evidence.plan.date, *rate));
  }
  std::erase_if(evidence_, [&](const auto& kept) { return kept.second.plan.date < date; });
  std::erase_if(settlements_, [&](const auto& kept) { return kept.second.date < date; });
  std::erase_if(kept_rates_, [&](const auto& kept) {
    return rules_.chicago.DateOf(kept.first.window.end) < date;
  });
  std::erase_if(priced_late_, [&](const FixingKey& key) { return !evidence_.contains(key); });
  ticks.ForgetBefore(date);
  if (evidence_.size() + kept_rates_.size() != held) rehearsal_.is_usable = false;
}

void Pricer::SetSpotRates(std::shared_ptr<const SpotRates> rates, std::optional<Date> today) {
  // No market moves so far between two files, so such a change is a correction and no later rate.
  constexpr int kMaxMove = 500;
  for (const auto& [key, evidence] : evidence_) {
    const FixingPlan& plan = evidence.plan;
    const SpotRate* const rate = SpotFor(plan);
    if (rate == nullptr && today > plan.date) priced_late_.insert(key);
    if (rate == nullptr || evidence.stage == Stage::kOpen) continue;
    const SpotRate* const next =
        rates ? rates->Find(*plan.future, plan.symbol, plan.date) : nullptr;
    const Flaws flaws = WithSpotFlaws({&evidence, rate}).flaws;
    // Without a date, the next rate may be tomorrow's.
    const bool is_corrected =
        next != nullptr && next->date &&
        (flaws.spot_undated ||
         (flaws.spot_off_market &&
          !AreRatesWithin(rate->PriceOf(*plan.future), next->PriceOf(*plan.future), kMaxMove)));
    if (is_corrected) {
      kept_rates_.erase(key);
    } else {
      kept_rates_.emplace(key, *rate);
    }
  }
  spot_ = std::move(rates);
  rehearsal_.is_usable = false;
}

void Pricer::KeepSpotRate(const FixingKey& key, const SpotRate& rate) {
  kept_rates_.emplace(key, rate).first->second.is_from_store = true;
  rehearsal_.is_usable = false;
}

void Pricer::ShareSpotRatesWith(std::set<Date> dates) {
  shared_days_ = std::move(dates);
  rehearsal_.is_usable = false;
}

std::vector<FixingRecord> Pricer::RecordsOf(const std::vector<Fixing>& fixings) const {
  std::vector<FixingRecord> records;
  for (const Fixing& fixing : fixings) {
    const auto found = evidence_.find(fixing.Key());
    if (found == evidence_.end()) continue;
    FixingRecord& record = records.emplace_back(FixingRecord{fixing, {}, &rules_});
    const auto add = [&](const Evidence* evidence) {
      if (evidence == nullptr) return;
      const SpotRate* const spot = SpotFor(evidence->plan);
      record.inputs.push_back({WithSpotFlaws({evidence, spot}), ticks.SnapshotFor(*evidence),
                               spot != nullptr ? std::optional(*spot) : std::nullopt});
    };
    const Evidence& own = found->second;
    add(&own);
    if (!own.plan.rule->IsCross()) continue;
    add(LegOf(own.plan, 0));
    add(LegOf(own.plan, 1));
  }
  return records;
}

std::vector<Settlement> Pricer::Settlements() const {
  std::vector<Settlement> all;
  for (const auto& [key, settlement] : settlements_) all.push_back(settlement);
  return all;
}

std::vector<const Evidence*> Pricer::AllEvidence() const {
  // A future's contracts all expire within a year, and within a year month codes sort by date.
  const auto order = [&](const Evidence& evidence) {
    const FixingPlan& plan = evidence.plan;
    const std::size_t rank = plan.future != nullptr ? plan.future->rank : SIZE_MAX;
    const int years_ahead =
        (plan.symbol.View().back() - '0' + 10 - static_cast<int>(MonthOf(plan.date).year()) % 10) %
        10;
    return std::tuple(plan.window.end, plan.window.start, plan.rule->procedure, rank,
                      plan.future != nullptr ? years_ahead : 0, plan.symbol, &evidence);
  };
  std::vector<std::invoke_result_t<decltype(order), Evidence>> ordered;
  ordered.reserve(evidence_.size());
  for (const auto& [key, evidence] : evidence_) ordered.push_back(order(evidence));
  std::sort(ordered.begin(), ordered.end());
  std::vector<const Evidence*> all;
  all.reserve(ordered.size());
  for (const auto& place : ordered) all.push_back(std::get<const Evidence*>(place));
  return all;
}

bool Pricer::IsReported(const Evidence& evidence) const {
  const FixingPlan& plan = evidence.plan;
  if (plan.only_a_leg) return false;
  if (!plan.rule->IsCross()) {
    return evidence.instrument && (plan.asked_for || !evidence.flaws.channel_absent);
  }
  const auto is_carried = [&](std::size_t leg) {
    return LegOf(plan, leg) != nullptr && !LegOf(plan, leg)->flaws.channel_absent;
  };
  return plan.asked_for || (evidence.instrument && is_carried(0) && is_carried(1));
}

std::vector<Fixing> Pricer::Fixings() const {
  std::vector<Fixing> fixings;
  fixings.reserve(evidence_.size());
  for (const Evidence* evidence : AllEvidence()) {
    if (IsReported(*evidence)) fixings.push_back(PriceWindow(*evidence));
  }
  return fixings;
}

Fixing Pricer::PriceWindow(const Evidence& evidence) const {
  const FixingPlan& plan = evidence.plan;
  const PriceInputs inputs = InputsOf(evidence);
  const Valuation valuation = inputs.ValueUnder(rules_.assumptions.reading);
  Fixing fixing{.date = plan.date,
                .symbol = plan.symbol,
                .window = plan.window,
                .procedure = plan.rule->procedure,
                .tier = valuation.tier,
                .method = valuation.method,
                .price = valuation.price,
                .unrounded = valuation.price ? Unrounded(valuation) : std::nullopt,
                .tick = TickOf(evidence)};
  if (evidence.instrument && evidence.instrument->id != SecurityId::kNone)
    fixing.security_id = evidence.instrument->id;
  if (plan.rule->IsCross()) {
    DescribeCross(inputs, valuation, fixing);
  } else {
    DescribeOutright(inputs.outrights[0], valuation, fixing);
  }

  AddRemarks(evidence, valuation, rules_.assumptions, fixing.reasons);
  AddDoubts(inputs, other_readings_, fixing);
  if (evidence.published) CompareWithPublished(inputs, fixing);
  fixing.status = StatusOf(StageOf(evidence), fixing.price.has_value(), fixing.reasons);
  return fixing;
}

// A cross is at the stage of its slower leg.
Stage Pricer::StageOf(const Evidence& evidence) const {
  if (!evidence.plan.rule->IsCross()) return evidence.stage;
  const auto of_leg = [&](std::size_t index) {
    const Evidence* const leg = LegOf(evidence.plan, index);
    return (leg != nullptr ? *leg : evidence).stage;
  };
  return std::min(of_leg(0), of_leg(1));
}

void Pricer::DescribeOutright(const Outright& outright, const Valuation& valuation,
                              Fixing& fixing) const {
  const Evidence& evidence = *outright.evidence;
  // The last trade is in no sum.
  fixing.engine = valuation.method == Method::kLastTrade ? EngineKind::kCpu : evidence.engine;
  fixing.trades = evidence.sums.trades;
  fixing.volume = evidence.sums.volume;
  fixing.tier_text = ExplainTier(evidence, valuation, outright.spot,
                                 evidence.plan.rule->Applied(rules_.assumptions.reading).count);
  fixing.reasons = ObjectionsTo(outright, valuation);
  AddSpotRemarks(evidence.plan, valuation, outright.spot, fixing.reasons);
  if (valuation.method == Method::kSynthetic && valuation.price)
    NoteSharedSpot(outright, fixing.reasons);
}

void Pricer::DescribeCross(const PriceInputs& inputs, const Valuation& valuation,
                           Fixing& fixing) const {
  const Evidence& cross = inputs.own;
  const auto& legs = inputs.outrights;
  const FixingPlan& plan = cross.plan;
  fixing.tier_text = fmt::format("{} / {}", LegSymbol(plan, 0).View(), LegSymbol(plan, 1).View());
  if (plan.exclusion) return fixing.reasons.push_back(ReasonFor(*plan.exclusion));
  if (valuation.needs_previous) fixing.reasons.push_back({Reason::Code::kNoPrevious});
  for (const std::size_t index : {0U, 1U}) {
    std::vector<Reason> reasons{{Reason::Code::kLegMissing}};
    if (const Evidence* const leg = legs[index].evidence) {
      // If the card failed between the two legs, the processor is named.
      if (fixing.engine != EngineKind::kCpu) fixing.engine = leg->engine;
      const Valuation of_leg = ValueOutright(legs[index]);
      reasons = ObjectionsTo(legs[index], of_leg);
      AddMarketState(*leg, of_leg, reasons);
      AddSpotRemarks(leg->plan, of_leg, legs[index].spot, reasons);
    }
    for (Reason& reason : reasons)
      fixing.reasons.emplace_back(std::move(reason)).leg = LegSymbol(plan, index);
  }
  if (auto fault = TryDescribeWrongScale(cross, std::nullopt))
    fixing.reasons.push_back({Reason::Code::kWrongScale, Reason::Words{std::move(*fault)}});
  if (!fixing.price && std::ranges::none_of(fixing.reasons, &Reason::ForbidsFinal))
    fixing.reasons.push_back({Reason::Code::kLegsIndivisible});
}

PriceInputs Pricer::InputsOf(const Evidence& evidence) const {
  const auto with_spot = [&](const Evidence* outright) {
    return Outright{outright, outright != nullptr ? SpotFor(outright->plan) : nullptr};
  };
  if (!evidence.plan.rule->IsCross()) return {rules_.assumptions, evidence, {with_spot(&evidence)}};
  return {rules_.assumptions,
          evidence,
          {with_spot(LegOf(evidence.plan, 0)), with_spot(LegOf(evidence.plan, 1))}};
}

const SpotRate* Pricer::SpotFor(const FixingPlan& plan) const {
  const auto kept = kept_rates_.find(plan.Key());
  if (kept != kept_rates_.end()) return &kept->second;
  return spot_ && plan.future != nullptr ? spot_->Find(*plan.future, plan.symbol, plan.date)
                                         : nullptr;
}

Evidence Pricer::WithSpotFlaws(const Outright& outright) const {
  Evidence evidence = *outright.evidence;
  const SpotRate* const rate = outright.spot;
  if (rate == nullptr || !evidence.instrument || evidence.plan.rule->IsCross() ||
      ValueOutright(outright).method != Method::kSynthetic)
    return evidence;
  evidence.flaws.spot_off_market |=
      evidence.market_price ? IsOffMarket(*rate, evidence)
                            : !rate->is_from_store && IsOffRoughPrice(*rate, *evidence.plan.future);
  evidence.flaws.spot_undated |=
      !rate->date && !rate->is_from_store &&
      (priced_late_.contains(evidence.plan.Key()) || ServesAnotherDay(*rate, evidence.plan));
  return evidence;
}

std::vector<Reason> Pricer::ObjectionsTo(const Outright& outright,
                                         const Valuation& valuation) const {
  // Most prices are not synthetic, and are spared the copy.
  if (valuation.method != Method::kSynthetic) return FindObjections(*outright.evidence, valuation);
  return FindObjections(WithSpotFlaws(outright), valuation);
}

// A spot file gives no hour. Where it serves the FX fixing too, it is taken to be of that hour.
void Pricer::NoteSharedSpot(const Outright& outright, std::vector<Reason>& reasons) const {
  const FixingPlan& plan = outright.evidence->plan;
  if (plan.rule->procedure.IsFxFixing()) return;
  for (const auto& [key, other] : evidence_) {
    if (key.symbol != plan.symbol || other.plan.date != plan.date ||
        key.window.end == plan.window.end)
      continue;
    const SpotRate* const rate = SpotFor(other.plan);
    if (rate != nullptr && rate->outright == outright.spot->outright)
      return reasons.push_back({Reason::Code::kSpotShared, key.window.end});
  }
}

// A rate that stood on another day is suspect even if that day's price did not need it.
bool Pricer::ServesAnotherDay(const SpotRate& rate, const FixingPlan& plan) const {
  const auto in_file = [&](Symbol symbol, Date day) {
    return spot_ ? spot_->Find(*plan.future, symbol, day) : nullptr;
  };
  const auto stood_on = [&](Date day, Symbol symbol, const SpotRate* other) {
    if (other == nullptr || other->date || other->pair != rate.pair) return false;
    const SpotRate* const then = rate.is_from_curve ? in_file(symbol, day) : &rate;
    return then != nullptr && other->outright == then->outright;
  };
  const auto in_held = [&](const auto& held) {
    const FixingPlan& other = held.second.plan;
    return other.date != plan.date && other.future == plan.future &&
           stood_on(other.date, other.symbol, SpotFor(other));
  };
  const auto in_kept = [&](const auto& kept) {
    const Date day = rules_.chicago.DateOf(kept.first.window.end);
    return day != rules_.chicago.DateOf(plan.window.end) &&
           stood_on(day, kept.first.symbol, &kept.second);
  };
  const auto in_forgotten = [&](const auto& forgotten) {
    const Date day = forgotten.second.first;
    return day != plan.date && stood_on(day, forgotten.first, &forgotten.second.second);
  };
  const auto on_shared = [&](Date day) {
    return day != plan.date && stood_on(day, plan.symbol, in_file(plan.symbol, day));
  };
  return std::ranges::any_of(evidence_, in_held) || std::ranges::any_of(kept_rates_, in_kept) ||
         std::ranges::any_of(forgotten_rates_, in_forgotten) ||
         std::ranges::any_of(shared_days_, on_shared);
}

const Evidence* Pricer::LegOf(const FixingPlan& cross, std::size_t leg) const {
  const auto found = evidence_.find({cross.window, LegSymbol(cross, leg), cross.rule->procedure});
  const bool is_usable =
      found != evidence_.end() && found->second.instrument && !found->second.plan.rule->IsCross();
  return is_usable ? &found->second : nullptr;
}

}  // namespace fxfix
