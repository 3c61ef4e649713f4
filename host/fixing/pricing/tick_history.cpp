#include "host/fixing/pricing/tick_history.hpp"

#include <utility>

namespace fxfix {

void TickHistory::Add(const LoggedTick& mark) {
  Kept*& kept = by_slot_[IndexOf(mark.slot)];
  if (const auto* const opened = std::get_if<LoggedTick::Opened>(&mark.what)) {
    kept = &trails_[{opened->planned.end, opened->planned.start, opened->symbol}];
    *kept = {opened->date, std::make_shared<WindowTicks>(WindowTicks{opened->counted})};
  }
  if (kept == nullptr) return;
  if (std::exchange(kept->is_lent, false))
    kept->ticks = std::make_shared<WindowTicks>(*kept->ticks);

  if (const auto* const noted = std::get_if<RecordedTrade>(&mark.what)) {
    kept->ticks->Add(*noted);
  } else if (const auto* const top = std::get_if<TimedQuote>(&mark.what)) {
    kept->ticks->Add(*top);
  } else if (std::holds_alternative<LoggedTick::Overdue>(mark.what)) {
    kept->when_overdue = kept->ticks;
    kept->is_lent = true;
  }
}

void TickHistory::Add(TickLog& tick_log) {
  tick_log.HandOver([&](std::span<const LoggedTick> marks) {
    for (const LoggedTick& mark : marks) Add(mark);
    return marks.size();
  });
}

void TickHistory::Add(const FixingPlan& plan, WindowTicks ticks) {
  trails_[{plan.window.end, plan.window.start, plan.symbol}] = {
      plan.date, std::make_shared<WindowTicks>(std::move(ticks))};
}

void TickHistory::ForgetBefore(Date date) {
  for (Kept*& kept : by_slot_) {
    if (kept != nullptr && kept->date < date) kept = nullptr;
  }
  std::erase_if(trails_, [&](const auto& entry) { return entry.second.date < date; });
}

std::shared_ptr<const WindowTicks> TickHistory::Lend(const Evidence& evidence) const {
  const FixingPlan& plan = evidence.plan;
  const auto found = trails_.find({plan.window.end, plan.window.start, plan.symbol});
  if (found == trails_.end()) return std::make_shared<WindowTicks>(WindowTicks{plan.window});
  const Kept& kept = found->second;
  if (evidence.stage == Stage::kOverdue && kept.when_overdue) return kept.when_overdue;
  kept.is_lent = true;
  return kept.ticks;
}

}  // namespace fxfix
