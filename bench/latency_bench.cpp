// From the packet that closes a window to 13 fixings and 1,000 decisions, through the library.
// Each sample is a whole window of its own.
#include "bench/latency.hpp"

#include "fxfix/fixer.hpp"
#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/random.hpp"
#include "host/base/values/ratio.hpp"
#include "host/rules/calendar.hpp"
#include "sim/exchange/desk_files.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

struct Morning {
  sim::Session session;
  std::vector<sim::Arrival> arrivals;
  Fixer::Options options;
};

struct Caller {
  std::string_view name;
  std::size_t windows = 0;
  bool rehearses = false;  // each millisecond
  bool is_quiet = false;   // it gets no indicative result, and other work spoils its caches
};

void RequireRight(const Fixer::Results& results, const sim::Session& session) {
  const auto is_right = [](const Fixer::Fixing& fixing, const sim::Answer& answer) {
    return fixing.status == Fixer::Status::kFinal &&
           Decimal(fixing.price->units, fixing.price->places) == answer.price;
  };
  const auto is_decided = [](const Fixer::Decision& decision) {
    return decision.outcome != Fixer::Outcome::kUndecided;
  };
  if (!std::equal(results.fixings.begin(), results.fixings.end(), session.answers.begin(),
                  session.answers.end(), is_right) ||
      std::count_if(results.decisions.begin(), results.decisions.end(), is_decided) != kPositions) {
    throw Error("the library's results are not final and right");
  }
}

// The calls that an idle caller makes in the last milliseconds before a packet.
void RehearseUntil(Fixer& fixer, Timestamp last_packet, Timestamp next_packet) {
  using std::chrono::milliseconds;
  const Timestamp first = std::max(last_packet, next_packet - milliseconds{3});
  for (auto now = std::chrono::ceil<milliseconds>(first); now < next_packet; ++now)
    fixer.Rehearse(now);
}

// In microseconds.
double CloseWindow(const Morning& morning, const Caller& caller) {
  Fixer::Options options = morning.options;
  if (caller.is_quiet) options.indicative_period = std::chrono::hours{1};
  Fixer fixer(options);
  const Timestamp end = morning.session.window.end;
  Timestamp last;
  for (const auto& [time, to, payload, checksum] : morning.arrivals) {
    const bool may_close = time >= end;
    if (caller.is_quiet && may_close && time - last > std::chrono::milliseconds{3}) SpoilCaches();
    if (caller.rehearses && time >= end - std::chrono::milliseconds{100})
      RehearseUntil(fixer, last, time);
    last = time;
    const Timestamp start = may_close ? ReadSteadyClock() : kMinTime;
    if (!fixer.OnDatagram(to.address, to.port, payload)) continue;
    const Fixer::Results results = fixer.Collect();
    if (!may_close) continue;
    const std::chrono::duration<double, std::micro> took = ReadSteadyClock() - start;
    if (results.fixings.front().status != Fixer::Status::kFinal) continue;
    RequireRight(results, morning.session);
    return took.count();
  }
  throw Error("the window never closed");
}

void MeasureLibraryLatency(Figures& figures) {
  const Rulebook rules = LoadRulebook();
  const test::Scratch scratch;
  std::vector<Morning> mornings(10);
  std::uint64_t seed = 0;
  for (auto& [session, arrivals, options] : mornings) {
    session = sim::Simulate(rules, {.seed = ++seed,
                                    .lead = std::chrono::seconds{2},
                                    .tail = std::chrono::seconds{2},
                                    .pace_per_cent = 50});
    arrivals = sim::Deliver(session, seed);
    options = {.spot = scratch.Write("spot.csv", sim::SpotCsv()),
               .positions = scratch.Write(fmt::format("book{}.csv", seed),
                                          TryWriteBook(rules, session).value())};
  }
  for (const Caller& caller :
       {Caller{"Library: closing packet to 1,000 decisions", 1'200, true, false},
        Caller{"  quiet, with spoiled caches", 200, true, true},
        Caller{"  for a caller that never calls Rehearse", 200, false, false},
        Caller{"  the same, quiet, with spoiled caches", 100, false, true}}) {
    std::vector<double> samples;
    while (samples.size() < caller.windows)
      samples.push_back(CloseWindow(mornings[samples.size() % mornings.size()], caller));
    if (caller.rehearses && !caller.is_quiet) {
      figures.Add(caller.name, DescribeLatencies(samples), "10 us", Percentile(samples, 50) < 10);
    } else {
      figures.Add(caller.name, DescribeLatencies(samples));
    }
  }
}

}  // namespace

std::optional<std::string> TryWriteBook(const Rulebook& rules, const sim::Session& session) {
  const Date date = rules.chicago.DateOf(session.window.end);
  const std::vector<Expiry> expiries = Calendar(rules).Between({date, date});
  if (session.answers.size() < 5) return std::nullopt;
  Random random(1);
  std::string text = "account,product,expiry,type,strike,quantity\n";
  for (std::size_t row = 0; row < kPositions; ++row) {
    const sim::Answer& answer = session.answers.at(random.Between<std::size_t>(0, 4));
    const auto expiry = std::find_if(expiries.begin(), expiries.end(), [&](const Expiry& any) {
      return any.underlying == answer.symbol;
    });
    if (expiry == expiries.end()) return std::nullopt;
    const Decimal& interval = expiry->product->future->listing->interval;
    const Decimal strike =
        *TryRound({answer.price}, interval) + Decimal(random.Between(-5, 5), 0) * interval;
    text += fmt::format("account-{},{},{},{},{},{}\n", random.Between(1, 20), expiry->Code().View(),
                        FormatDate(date), random.OneIn(2) ? "call" : "put", strike.ToString(),
                        random.Between(1, 500) * (random.OneIn(2) ? 1 : -1));
  }
  return text;
}

void SpoilCaches() {
  constexpr std::size_t kLineBytes = 64;
  static std::vector<std::uint8_t> other_data(48 << 20);
  for (std::size_t i = 0; i < other_data.size(); i += kLineBytes) ++other_data[i];
}

std::string DescribeLatencies(const std::vector<double>& samples) {
  std::string text = fmt::format("p50 {:.1f}", Percentile(samples, 50));
  if (samples.size() > 100) text += fmt::format(", p99 {:.0f}", Percentile(samples, 99));
  if (samples.size() > 1'000) text += fmt::format(", p99.9 {:.0f}", Percentile(samples, 99.9));
  return fmt::format("{} us, of {}", text, Grouped(std::ssize(samples)));
}

void MeasureLatency(Figures& figures) {
  MeasureLibraryLatency(figures);
  MeasureRunLatency(figures);
}

}  // namespace fxfix::bench
