// Replays each trading day's files separately, several days in parallel.

#include <atomic>
#include <mutex>
#include <thread>

#include "host/app/replay/steps.hpp"

namespace fxfix {
namespace {

struct Day {
  Inputs inputs;
  std::vector<std::string> paths;
  Progress progress;
  std::set<Date> all_dates;  // of the whole replay

  std::optional<ReplayResult> result;
  std::vector<ListedExpiry> listed;
  std::vector<std::string> warnings;
  std::optional<std::string> failure;
};

// kMinTime if it has no tick, and kMaxTime if it is of no use.
Timestamp FirstTickOf(const TickInput& given, const ReplayRequest& request) {
  if (HoldsOnlyDefinitions(given.format)) return kMinTime;
  struct Found {  // thrown, because a reader cannot be stopped any other way
    Timestamp time;
  };
  TickOptions options = request.ticks;
  options.date = request.path.selection.date;
  options.symbols = request.path.selection.symbols;
  InputStream stream(given.input);
  try {
    ReadTicks(given.format, stream, options, {.tick = [](const Tick& tick) {
                if (tick.kind != Tick::Kind::kOther && tick.kind != Tick::Kind::kStatistic &&
                    tick.trade.time != kMinTime)
                  throw Found{tick.trade.time};
              }});
  } catch (const Found& found) {
    return found.time;
  } catch (const UnusableFileError& error) {
    request.warn(fmt::format("{}; it is passed over", error.what()));
    return kMaxTime;
  }
  return kMinTime;
}

// A file belongs to the day on which it starts. One with no time, such as definitions or
// statistics, belongs to every day.
template <typename File, typename Start>
void SortIntoDays(const std::vector<File>& files, std::vector<File> Inputs::*list, Start start_of,
                  const TimeZone& chicago, std::map<Date, Day>& days,
                  std::vector<std::string>& failures) {
  constexpr Duration kBreakToMidnight = std::chrono::hours{8};  // the market pauses at 16:00
  std::vector<File> timeless;
  for (const File& file : files) {
    try {
      const Timestamp start = start_of(file);
      if (start == kMaxTime) continue;
      (start == kMinTime ? timeless : days[chicago.DateOf(start + kBreakToMidnight)].inputs.*list)
          .push_back(file);
    } catch (const Error& error) {
      failures.emplace_back(error.what());
    }
  }
  for (auto& [date, day] : days)
    (day.inputs.*list).insert((day.inputs.*list).end(), timeless.begin(), timeless.end());
}

void Run(Day& day, ReplayRequest request, const Calendar& known, std::mutex& sink_lock) {
  Calendar calendar(known.Rules());
  for (const ListedExpiry& listed : known.Listed()) calendar.Learn(listed);
  request.paths = day.paths;
  request.warn = [&](const std::string& warning) { day.warnings.push_back(warning); };
  ControlPath control(calendar, {.source = NameInput(request)});
  control.SetSpotRates(request.spot);
  if (!request.path.selection.date) control.pricer.ShareSpotRatesWith(day.all_dates);
  if (request.day_sink != nullptr) control.AddSink(*request.day_sink);
  try {
    day.result = ReplayTogether(day.inputs, request, calendar, control);
    const std::scoped_lock lock(sink_lock);
    control.Publish(day.result->priced);
  } catch (const NoWindowError& error) {
    day.warnings.emplace_back(error.what());
  } catch (const std::exception& error) {
    day.failure = error.what();
  }
  day.listed.assign(calendar.Listed().begin(), calendar.Listed().end());
}

void RunAll(const std::vector<Day*>& days, const ReplayRequest& request, const Calendar& calendar) {
  std::mutex progress_lock;
  std::mutex sink_lock;
  Progress all;
  for (const Day* const day : days) all.total_bytes += day->progress.total_bytes;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < days.size(); i = next++) {
      Day& day = *days[i];
      ReplayRequest own = request;
      own.progress = [&](Progress part) {
        const std::scoped_lock lock(progress_lock);
        all.done_bytes += part.done_bytes - std::exchange(day.progress.done_bytes, part.done_bytes);
        if (request.progress) request.progress(all);
      };
      Run(day, own, calendar, sink_lock);
      own.progress({day.progress.total_bytes});
    }
  };
  std::vector<std::jthread> workers;
  while (workers.size() < std::min<std::size_t>(*request.jobs, days.size()))
    workers.emplace_back(work);
}

// A file that runs on into the next day gives a window twice. The better result is kept.
void AddFixings(ReplayResult& part, ReplayResult& total) {
  const auto merit = [](const Fixing& fixing) {
    return std::tuple(fixing.status == Status::kFinal, fixing.published.has_value(), fixing.trades);
  };
  for (Fixing& fixing : part.priced.fixings) {
    auto place =
        std::partition_point(total.priced.fixings.begin(), total.priced.fixings.end(),
                             [&](const Fixing& old) { return old.window.end < fixing.window.end; });
    const auto is_same = [&](const Fixing& old) { return old.Key() == fixing.Key(); };
    while (place != total.priced.fixings.end() && place->window.end == fixing.window.end &&
           !is_same(*place))
      ++place;
    if (place == total.priced.fixings.end() || !is_same(*place)) {
      total.priced.fixings.insert(place, std::move(fixing));
    } else if (merit(fixing) > merit(*place)) {
      *place = std::move(fixing);
    }
  }
}

void Add(ReplayResult& part, ReplayResult& total) {
  AddFixings(part, total);
  // The first to be found is used, so those of a higher rank go in front.
  auto& settlements = total.priced.settlements;
  for (const Settlement& settlement : part.priced.settlements) {
    const auto precedes = [&](const Settlement& old) {
      return old.Rank() > settlement.Rank() || (old.Rank() == settlement.Rank() && !old.is_final);
    };
    settlements.insert(std::ranges::partition_point(settlements, precedes), settlement);
  }
  total.priced.dates.merge(part.priced.dates);
  total.counters += part.counters;
  if (!total.card_failure) total.card_failure = part.card_failure;
  if (part.tick_records) total.tick_records = total.tick_records.value_or(0) + *part.tick_records;
}

}  // namespace

ReplayResult ReplayTogether(const Inputs& inputs, const ReplayRequest& request, Calendar& calendar,
                            ControlPath& control) {
  ReplayResult result = inputs.ticks.empty()
                            ? ReplayCaptures(inputs.captures, request, calendar, control)
                            : ReplayTicks(inputs.ticks, request, calendar, control);
  RefuseWrongScale(request, result.priced.fixings);
  return result;
}

ReplayResult ReplayByDay(const Inputs& inputs, const ReplayRequest& request, Calendar& calendar,
                         ControlPath& control) {
  const TimeZone& chicago = calendar.Rules().chicago;
  ReplayResult total;
  std::map<Date, Day> by_date;
  SortIntoDays(inputs.captures, &Inputs::captures, StartOf, chicago, by_date, total.failures);
  SortIntoDays(
      inputs.ticks, &Inputs::ticks,
      [&](const TickInput& given) { return FirstTickOf(given, request); }, chicago, by_date,
      total.failures);
  if (by_date.empty() || (by_date.size() == 1 && total.failures.empty()))
    return ReplayTogether(inputs, request, calendar, control);

  std::vector<Day*> days;
  for (auto& [date, day] : by_date) {
    std::vector<Input> files = day.inputs.captures;
    for (const TickInput& given : day.inputs.ticks) files.push_back(given.input);
    for (const Input& file : files) {
      if (!file.TrySize()) throw UsageError("--jobs takes files, and {} is a pipe", file.Name());
      day.paths.push_back(file.Name());
      day.progress.total_bytes += *file.TrySize();
    }
    for (const auto& other : by_date) day.all_dates.insert(other.first);
    days.push_back(&day);
  }
  RunAll(days, request, calendar);

  for (Day* const day : days) {
    for (const std::string& warning : day->warnings) request.warn(warning);
    for (const ListedExpiry& listed : day->listed) calendar.Learn(listed);
    if (day->failure) total.failures.push_back(*day->failure);
    if (day->result) Add(*day->result, total);
  }
  if (total.priced.dates.empty() && total.failures.empty())
    throw Error("{}: no day touches a fixing window", NameInput(request));
  return total;
}

}  // namespace fxfix
