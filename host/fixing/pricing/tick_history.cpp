#include "host/fixing/pricing/tick_history.hpp"

#include <utility>

namespace fxfix {

void TickHistory::Add(const LoggedTick& entry) {
  Entry*& kept = by_slot_[IndexOf(entry.slot)];
  if (const auto* const opened = std::get_if<LoggedTick::Opened>(&entry.what)) {
    kept = &by_key_[opened->key];
    *kept = {opened->date, std::make_shared<WindowTicks>(WindowTicks{opened->counted})};
  }
  if (kept == nullptr) return;
  if (std::exchange(kept->is_shared, false))
    kept->ticks = std::make_shared<WindowTicks>(*kept->ticks);

  if (const auto* const recorded = std::get_if<RecordedTrade>(&entry.what)) {
    kept->ticks->Add(*recorded);
  } else if (const auto* const top = std::get_if<TimedQuote>(&entry.what)) {
    kept->ticks->Add(*top);
  } else if (std::holds_alternative<LoggedTick::Overdue>(entry.what)) {
    kept->when_overdue = kept->ticks;
    kept->is_shared = true;
  }
}

void TickHistory::Add(TickLog& tick_log) {
  tick_log.HandOver([&](std::span<const LoggedTick> entries) {
    for (const LoggedTick& entry : entries) Add(entry);
    return entries.size();
  });
}

void TickHistory::Replace(const FixingPlan& plan, std::shared_ptr<const WindowTicks> ticks) {
  if (ticks) {
    replaced_[plan.Key()] = {plan.date, std::move(ticks)};
  } else {
    replaced_.erase(plan.Key());
  }
}

void TickHistory::ForgetBefore(Date date) {
  std::erase_if(replaced_, [&](const auto& kept) { return kept.second.first < date; });
  for (Entry*& kept : by_slot_) {
    if (kept != nullptr && kept->date < date) kept = nullptr;
  }
  std::erase_if(by_key_, [&](const auto& kept) { return kept.second.date < date; });
}

const WindowTicks* TickHistory::FindLogged(const Evidence& evidence) const {
  const auto found = by_key_.find(evidence.plan.Key());
  if (found == by_key_.end()) return nullptr;
  const Entry& kept = found->second;
  return evidence.stage == Stage::kOverdue && kept.when_overdue ? kept.when_overdue.get()
                                                                : kept.ticks.get();
}

std::shared_ptr<const WindowTicks> TickHistory::SnapshotFor(const Evidence& evidence) const {
  const FixingPlan& plan = evidence.plan;
  if (const auto other = replaced_.find(plan.Key()); other != replaced_.end())
    return other->second.second;
  const auto found = by_key_.find(plan.Key());
  if (found == by_key_.end()) return std::make_shared<WindowTicks>(WindowTicks{plan.window});
  const Entry& kept = found->second;
  if (evidence.stage == Stage::kOverdue && kept.when_overdue) return kept.when_overdue;
  kept.is_shared = true;
  return kept.ticks;
}

}  // namespace fxfix
