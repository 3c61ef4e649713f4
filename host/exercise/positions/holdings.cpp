#include "host/exercise/positions/holdings.hpp"

#include <map>
#include <numeric>
#include <tuple>

namespace fxfix {
namespace {

// For each position, the first of its holding. The rows are taken account by account, so that all
// which is looked up stays in the cache.
std::vector<std::uint32_t> FirstsOfHoldings(const Portfolio& portfolio) {
  const std::vector<Position>& positions = portfolio.positions;
  const std::vector<std::uint32_t> series = NumberSeries(*portfolio.catalogue);
  std::vector<std::uint32_t> starts(portfolio.catalogue->Accounts().size() + 1);
  for (const Position& position : positions) ++starts[position.account->number + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  struct Entry {
    std::uint32_t position = 0;
    std::uint32_t series = 0;
  };
  std::vector<Entry> by_account(positions.size());
  std::vector<std::uint32_t> ends = starts;
  for (std::uint32_t i = 0; i < positions.size(); ++i)
    by_account[ends[positions[i].account->number]++] = {i, series[positions[i].terms->number]};

  std::vector<std::uint32_t> firsts(positions.size());
  // Just after the first entry of each series in the latest account that had it.
  std::vector<std::uint32_t> seen_at(series.size());
  for (std::size_t account = 0; account + 1 < starts.size(); ++account) {
    for (std::uint32_t at = starts[account]; at < ends[account]; ++at) {
      std::uint32_t& seen = seen_at[by_account[at].series];
      if (seen <= starts[account]) seen = at + 1;
      firsts[by_account[at].position] = by_account[seen - 1].position;
    }
  }
  return firsts;
}

}  // namespace

std::vector<std::uint32_t> NumberSeries(const Catalogue& catalogue) {
  std::map<std::tuple<Symbol, Date, PositionType, std::optional<Decimal>>, std::uint32_t> known;
  std::vector<std::uint32_t> numbers;
  numbers.reserve(catalogue.Terms().size());
  for (const PositionTerms& terms : catalogue.Terms()) {
    const auto strike = terms.IsOption() ? terms.strike : std::nullopt;
    numbers.push_back(
        known.try_emplace({terms.product, terms.expiry, terms.type, strike}, terms.number)
            .first->second);
  }
  return numbers;
}

HoldingIndex::HoldingIndex(const Portfolio& portfolio) : of_position(FirstsOfHoldings(portfolio)) {
  firsts.reserve(of_position.size());
  totals.reserve(of_position.size());
  sizes.reserve(of_position.size());
  for (std::uint32_t i = 0; i < of_position.size(); ++i) {
    if (of_position[i] == i) {
      of_position[i] = static_cast<std::uint32_t>(firsts.size());
      firsts.push_back(i);
      totals.push_back(0);
      sizes.push_back(0);
    } else {
      of_position[i] = of_position[of_position[i]];
    }
    totals[of_position[i]] += portfolio.positions[i].quantity;
    ++sizes[of_position[i]];
  }
}

}  // namespace fxfix
