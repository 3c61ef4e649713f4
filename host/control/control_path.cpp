#include "host/control/control_path.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/control/kept_sums.hpp"

namespace fxfix {

ControlPath::ControlPath(Calendar& calendar, ControlOptions options)
    : pricer(calendar.Rules()), calendar_(calendar), options_(std::move(options)) {}

void ControlPath::SetSpotRates(std::shared_ptr<const SpotRates> rates, std::optional<Date> today) {
  pricer.SetSpotRates(std::move(rates), today);
  is_due_ = true;
}

void ControlPath::SetPortfolio(Portfolio portfolio) {
  portfolio_ = std::make_shared<Portfolio>(std::move(portfolio));
  ++book_number_;
  prepared_.reset();
  rehearsed_ = superseded_ = {};
  is_due_ = true;
}

bool ControlPath::TakeAll(Tracker& tracker) {
  if (tracker.tick_log.HasOverflowed())
    throw Error("one burst of packets held more trades and quotes than can be kept");
  if (tracker.outbox.HasOverflowed())
    throw Error("one burst of packets closed more windows than can be kept");
  pricer.ticks.Add(tracker.tick_log);
  const bool has_findings = !tracker.outbox.IsEmpty();
  tracker.outbox.HandOver([&](const Finding& finding) {
    Collect(finding);
    return true;
  });
  return has_findings;
}

void ControlPath::Collect(const Finding& finding) {
  if (const auto* const evidence = std::get_if<Evidence>(&finding)) {
    if (evidence->lacks_sums) {
      if (options_.collect_ticks) options_.collect_ticks();
      return Collect(WithKeptSums(*evidence, pricer.ticks));
    }
    pricer.Update(amendments_.Amend(*evidence, pricer.ticks));
    day_ = std::max(day_, std::optional(evidence->plan.date));
    is_due_ = true;
  } else if (const auto* const settlement = std::get_if<Settlement>(&finding)) {
    is_due_ |= pricer.Update(*settlement);
  } else {
    // A tracker on this thread shares the calendar, so this may be known already.
    calendar_.Learn(std::get<ListedExpiry>(finding));
    prepared_.reset();
    is_due_ = calendar_changed_ = true;
  }
}

void ControlPath::Collect(RecoveredWindow recovered) {
  for (const Evidence* const current : pricer.AllEvidence()) {
    if (current->plan.Key() == recovered.evidence.plan.Key())
      return Collect(amendments_.Add(std::move(recovered), *current));
  }
}

Results ControlPath::Price() {
  std::set<Date> dates;
  if (!options_.is_live) {
    for (const Evidence* const evidence : pricer.AllEvidence()) dates.insert(evidence->plan.date);
  } else if (day_) {
    if (std::exchange(priced_day_, day_) != day_) {
      pricer.ForgetBefore(*day_);
      amendments_.ForgetRecoveredBefore(*day_);
    }
    dates.insert(*day_);
  }
  return {std::move(dates), pricer.TakeFixings(), pricer.Settlements()};
}

bool ControlPath::HasSameBook(const Results& priced, const Results& decided) const {
  return decided.decided && prepared_ && decided.decided->prepared == prepared_ &&
         decided.dates == priced.dates && decided.settlements == priced.settlements;
}

std::shared_ptr<const DecidedBook> ControlPath::Decide(const Results& priced) {
  for (const Results* const earlier : {&rehearsed_, &published_}) {
    if (options_.is_live && HasSameBook(priced, *earlier) &&
        std::ranges::equal(priced.fixings, earlier->fixings, DecideAlike))
      return earlier->decided;
  }
  superseded_ = {};
  auto decided = std::make_shared<DecidedBook>();
  decided->number = book_number_;
  Prices& prices = decided->prices.emplace(calendar_.Rules(), options_.given, priced.fixings,
                                           priced.settlements, options_.is_users_window);
  try {
    if (!prepared_ || prepared_->dates != priced.dates)
      prepared_ = std::make_shared<PreparedBook>(priced.dates, portfolio_, calendar_);
    decided->prepared = prepared_;
    decided->report = prepared_->expiring.Decide(prices);
    decided->is_complete_book = book_number_ != 0 && !options_.is_users_window;
  } catch (const Error& error) {
    if (!options_.is_live) throw;
    decided->failure = fmt::format("no position can be decided: {}", error.what());
  }
  return decided;
}

bool ControlPath::IsOnlyProvisional(const ResultUpdate& update) const {
  const auto is_provisional_or_old = [&](const Fixing& fixing) {
    return fixing.status == Status::kProvisional || !update.HasChanged(fixing);
  };
  return std::ranges::all_of(update.now.fixings, is_provisional_or_old) &&
         HasSameBook(update.now, update.before);
}

const Results& ControlPath::Publish(Results priced) {
  ResultUpdate update{priced, published_, options_.source, [this, &priced] {
                        if (options_.collect_ticks) options_.collect_ticks();
                        return pricer.RecordsOf(priced.fixings);
                      }};
  if (options_.has_closed != nullptr && IsOnlyProvisional(update))
    update.is_obsolete = options_.has_closed;
  is_due_ = true;
  for (ResultSink* const sink : sinks_) sink->OnFixings(update);
  if (update.IsObsolete()) return published_;
  priced.decided = Decide(priced);
  for (ResultSink* const sink : sinks_) {
    sink->OnResults(update);
    if (update.IsObsolete()) return published_;
  }
  is_due_ = false;
  superseded_ = std::exchange(published_, std::move(priced));
  return published_;
}

void ControlPath::Rehearse(std::span<const Evidence> forecasts) {
  if (forecasts.empty() || (published_.decided && published_.decided->failure)) return;
  const Date date = forecasts.back().plan.date;
  if (priced_day_.value_or(date) != date) return;
  superseded_ = {};
  Results expected{{date}, pricer.Rehearse(forecasts), pricer.Settlements()};
  const ResultUpdate update{expected, published_, options_.source, {}, options_.has_closed};
  if (update.IsObsolete()) return;
  expected.decided = Decide(expected);
  for (ResultSink* const sink : sinks_) {
    if (!update.IsObsolete()) sink->OnRehearsal(update);
  }
  rehearsed_ = std::move(expected);
}

void ControlPath::ForgetPublished() {
  published_ = {};
  is_due_ = true;
}

}  // namespace fxfix
