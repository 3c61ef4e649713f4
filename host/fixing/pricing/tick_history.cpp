#include "host/fixing/pricing/tick_history.hpp"

#include <utility>

namespace fxfix {

void Trails::Add(const Mark& mark) {
  Kept*& kept = by_slot_[IndexOf(mark.slot)];
  if (const auto* const opened = std::get_if<Mark::Opened>(&mark.what)) {
    kept = &trails_[{opened->planned.end, opened->planned.start, opened->symbol}];
    *kept = {opened->date, std::make_shared<Trail>(Trail{opened->counted})};
  }
  if (kept == nullptr) return;
  if (std::exchange(kept->is_lent, false)) kept->trail = std::make_shared<Trail>(*kept->trail);

  if (const auto* const noted = std::get_if<NotedTrade>(&mark.what)) {
    kept->trail->Add(*noted);
  } else if (const auto* const top = std::get_if<TimedQuote>(&mark.what)) {
    kept->trail->Add(*top);
  } else if (std::holds_alternative<Mark::Overdue>(mark.what)) {
    kept->when_overdue = kept->trail;
    kept->is_lent = true;
  }
}

void Trails::Add(Tape& tape) {
  tape.HandOver([&](std::span<const Mark> marks) {
    for (const Mark& mark : marks) Add(mark);
    return marks.size();
  });
}

void Trails::Add(const FixingPlan& plan, Trail trail) {
  trails_[{plan.window.end, plan.window.start, plan.symbol}] = {
      plan.date, std::make_shared<Trail>(std::move(trail))};
}

void Trails::ForgetBefore(Date date) {
  for (Kept*& kept : by_slot_) {
    if (kept != nullptr && kept->date < date) kept = nullptr;
  }
  std::erase_if(trails_, [&](const auto& entry) { return entry.second.date < date; });
}

std::shared_ptr<const Trail> Trails::Lend(const Evidence& evidence) const {
  const FixingPlan& plan = evidence.plan;
  const auto found = trails_.find({plan.window.end, plan.window.start, plan.symbol});
  if (found == trails_.end()) return std::make_shared<Trail>(Trail{plan.window});
  const Kept& kept = found->second;
  if (evidence.stage == Stage::kOverdue && kept.when_overdue) return kept.when_overdue;
  kept.is_lent = true;
  return kept.trail;
}

}  // namespace fxfix
