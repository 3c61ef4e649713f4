#include "host/control/kept_sums.hpp"

#include "host/engine/cpu/cpu_engine.hpp"

namespace fxfix {

Evidence WithKeptSums(Evidence evidence, const TickHistory& history) {
  evidence.lacks_sums = false;
  evidence.engine = EngineKind::kCpu;
  const WindowTicks* const ticks = history.FindLogged(evidence);
  evidence.flaws.ticks_lost |= ticks == nullptr || ticks->is_truncated;
  if (ticks == nullptr) return evidence;

  // An open window's ticks may have run on since it was read.
  std::vector<Event> events = ticks->Events();
  const Event read = ReadEvent({}, evidence.read_at);
  std::erase_if(events, [&](const Event& event) {
    return event.kind == EventKind::kQuote && event.time_ns > read.time_ns;
  });
  events.push_back(read);
  const Slot slot = evidence.sums.slot;
  std::make_unique<CpuEngine>()->Process(events, {&evidence.sums, 1});
  evidence.sums.slot = slot;
  return evidence;
}

}  // namespace fxfix
