// From the packet that closes a window to 13 fixings and 1,000 decisions, through the library.
// Each sample is a whole window of its own.
#include "bench/bench.hpp"
#include "fxfix/fixer.hpp"
#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/random.hpp"
#include "host/base/values/ratio.hpp"
#include "sim/exchange/desk_files.hpp"
#include "sim/exchange/lines.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::bench {
namespace {

constexpr std::size_t kPositions = 1'000;
constexpr std::size_t kWindows = 4'000;

// Calls and puts of 20 accounts on the five liquid pairs, within five strikes of the fixing.
std::string WriteBook(const Rulebook& rules, const sim::Session& session) {
  const Date date = rules.chicago.DateOf(session.window.end);
  const std::vector<Expiry> expiries = Calendar(rules).Between({date, date});
  Random random(1);
  std::string text = "account,product,expiry,type,strike,quantity\n";
  for (std::size_t row = 0; row < kPositions; ++row) {
    const sim::Answer& answer = session.answers.at(random.Between<std::size_t>(0, 4));
    const Expiry& expiry = *std::find_if(expiries.begin(), expiries.end(), [&](const Expiry& any) {
      return any.underlying == answer.symbol;
    });
    const Decimal& interval = expiry.product->future->listing->interval;
    const Decimal strike =
        *TryRound({answer.price}, interval) + Decimal(random.Between(-5, 5), 0) * interval;
    text += fmt::format("account-{},{},{},{},{},{}\n", random.Between(1, 20), expiry.Code().View(),
                        FormatDate(date), random.OneIn(2) ? "call" : "put", strike.ToString(),
                        random.Between(1, 500) * (random.OneIn(2) ? 1 : -1));
  }
  return text;
}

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

// In microseconds.
double CloseWindow(const Fixer::Options& options, const sim::Session& session,
                   const std::vector<sim::Arrival>& arrivals) {
  Fixer fixer(options);
  for (const auto& [time, to, payload, checksum] : arrivals) {
    const Timestamp start = time >= session.window.end ? ReadSteadyClock() : kMinTime;
    if (!fixer.OnDatagram(to.address, to.port, payload)) continue;
    const Fixer::Results results = fixer.Collect();
    if (start == kMinTime) continue;
    const std::chrono::duration<double, std::micro> took = ReadSteadyClock() - start;
    if (results.fixings.front().status != Fixer::Status::kFinal) continue;
    RequireRight(results, session);
    return took.count();
  }
  throw Error("the window never closed");
}

}  // namespace

void MeasureLatency(Figures& figures) {
  const Rulebook rules = LoadRulebook();
  const sim::Session session = sim::Simulate(
      rules,
      {.lead = std::chrono::seconds{2}, .tail = std::chrono::seconds{2}, .pace_per_cent = 50});
  const auto arrivals = sim::Deliver(session, 1);
  const test::Scratch scratch;
  Fixer::Options options{.spot = scratch.Write("spot.csv", sim::SpotCsv()),
                         .positions = scratch.Write("book.csv", WriteBook(rules, session))};

  std::vector<double> samples;
  while (samples.size() < kWindows) samples.push_back(CloseWindow(options, session, arrivals));
  const double median = Percentile(samples, 50);
  figures.Add("The closing packet to 13 fixings and 1,000 decisions",
              fmt::format("{:.1f} us; p99 {:.0f} us, p99.9 {:.0f} us", median,
                          Percentile(samples, 99), Percentile(samples, 99.9)),
              "20 us", median < 20);

  options.indicative_period = std::chrono::hours{1};
  for (samples.clear(); samples.size() < kWindows / 10;)
    samples.push_back(CloseWindow(options, session, arrivals));
  figures.Add("  cold, with no indicative result before it",
              fmt::format("{:.0f} us", Percentile(samples, 50)));
}

}  // namespace fxfix::bench
