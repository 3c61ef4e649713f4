#include "host/exercise/assignment.hpp"

#include <bit>
#include <map>

#include "host/base/values/assert.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

using Result = EarlyExercise::Result;

struct OpenInterest {
  std::map<std::string, std::int64_t> net;  // by account
  std::int64_t exercised = 0;
  const Position* last_notice = nullptr;
};

// Why the notice is rejected; empty if it is valid.
std::string WhyRejected(const Rulebook& rules, Date date, TimeOfDay time, const Series& series,
                        std::int64_t quantity, std::int64_t held) {
  if (series.style != Style::kAmerican) return "a European option cannot be exercised early";
  if (!rules.business_days.Contains(date)) return "the date is no business day";
  if (date > series.date) return "the option has expired";
  if (date == series.date) return "no notice is taken on the last day, when exercise is automatic";
  if (time > rules.exercise.notice_cut_off) {
    return fmt::format("it came at {}, after the cut-off at {}", FormatTimeOfDay(time),
                       FormatTimeOfDay(rules.exercise.notice_cut_off));
  }
  if (quantity > held)
    return fmt::format("the account is long only {}", Grouped(std::max<std::int64_t>(held, 0)));
  return "";
}

void AssignSeries(const Series& series, const OpenInterest& interest, const Notices& notices,
                  Random& random, std::vector<EarlyExercise>& rows) {
  std::vector<std::string> accounts;
  std::vector<std::int64_t> shorts;
  std::int64_t total = 0;
  for (const auto& [account, net] : interest.net) {
    if (net >= 0) continue;
    accounts.push_back(account);
    shorts.push_back(-net);
    total -= net;
  }
  if (total < interest.exercised) {
    throw Error(
        "{}: {} exercised in this series, but the positions are short only {}; they must hold all "
        "of its shorts",
        notices.requests.PlaceOf(*interest.last_notice), Counted(interest.exercised, "option"),
        Grouped(total));
  }
  const auto drawn = DrawLots(shorts, interest.exercised, random);
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    if (drawn[i] == 0) continue;
    rows.push_back({accounts[i], interest.last_notice->terms->product, series, Result::kAssigned,
                    drawn[i], -drawn[i] * SideOf(series.type), ""});
  }
}

}  // namespace

std::vector<std::int64_t> DrawLots(const std::vector<std::int64_t>& holdings, std::int64_t count,
                                   Random& random) {
  // A binary tree in an array: each node holds the lots left beneath it, and the leaves are
  // holders.
  const std::size_t leaves = std::bit_ceil(holdings.size());
  std::vector<std::int64_t> left(2 * leaves);
  std::copy(holdings.begin(), holdings.end(), &left[leaves]);
  for (std::size_t node = leaves - 1; node > 0; --node)
    left[node] = left[2 * node] + left[2 * node + 1];
  FXFIX_ASSERT(count <= left[1]);

  std::vector<std::int64_t> drawn(holdings.size());
  for (; count > 0; --count) {
    auto lot = random.Between<std::int64_t>(0, --left[1]);
    std::size_t node = 1;
    while (node < leaves) {
      node *= 2;
      if (lot >= left[node]) lot -= left[node++];
      --left[node];
    }
    ++drawn[node - leaves];
  }
  return drawn;
}

std::vector<EarlyExercise> Assign(Date date, const Notices& notices, const Portfolio& portfolio,
                                  Resolver& resolver, std::uint64_t seed) {
  std::map<Series, OpenInterest> interests;
  for (const Position& position : portfolio.positions) {
    if (position.IsOption())
      interests[resolver.SeriesOf(portfolio, position)].net[position.account->name] +=
          position.quantity;
  }

  std::vector<EarlyExercise> rows;
  for (std::size_t i = 0; i < notices.times.size(); ++i) {
    const Position& notice = notices.requests.positions[i];
    resolver.ExpiryWithUnderlying(notices.requests, notice);
    const Series series = resolver.SeriesOf(notices.requests, notice);
    OpenInterest& interest = interests[series];
    std::int64_t& held = interest.net[notice.account->name];
    EarlyExercise row{
        notice.account->name,
        notice.terms->product,
        series,
        Result::kRejected,
        notice.quantity,
        0,
        WhyRejected(resolver.Rules(), date, notices.times[i], series, notice.quantity, held)};
    if (row.note.empty()) {
      row.result = Result::kExercised;
      row.futures = std::int64_t{notice.quantity} * SideOf(series.type);
      held -= notice.quantity;
      interest.exercised += notice.quantity;
      interest.last_notice = &notice;
    }
    rows.push_back(std::move(row));
  }

  Random random(seed);
  for (const auto& [series, interest] : interests) {
    if (interest.exercised != 0) AssignSeries(series, interest, notices, random, rows);
  }
  return rows;
}

}  // namespace fxfix
