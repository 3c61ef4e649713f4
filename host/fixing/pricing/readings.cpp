#include "host/fixing/pricing/readings.hpp"

#include <fmt/core.h>

namespace fxfix {

const std::vector<Reading>& AllReadings() {
  static const std::vector<Reading> kAll = [] {
    std::vector<Reading> all;
    for (const Rounding rounding : {Rounding::kPoint, Rounding::kTick}) {
      for (const Midpoint midpoint : {Midpoint::kTime, Midpoint::kQuote, Midpoint::kSecond}) {
        for (const Count count : {Count::kEntries, Count::kFills, Count::kLots}) {
          all.push_back({count, midpoint, rounding});
        }
      }
    }
    return all;
  }();
  return kAll;
}

std::vector<std::string> Departures(const Reading& reading, const Reading& base) {
  std::vector<std::string> departures;
  const auto compare = [&]<typename Setting>(std::string_view name, Setting Reading::*setting) {
    if (reading.*setting == base.*setting) return;
    departures.push_back(fmt::format("{}={}", name, NameOf(reading.*setting)));
  };
  compare("count", &Reading::count);
  compare("midpoint", &Reading::midpoint);
  compare("rounding", &Reading::rounding);
  return departures;
}

int CountDepartures(const Reading& reading, const Reading& base) noexcept {
  return (reading.count != base.count ? 1 : 0) + (reading.midpoint != base.midpoint ? 1 : 0) +
         (reading.rounding != base.rounding ? 1 : 0);
}

std::vector<Neighbour> NeighboursOf(const Reading& base) {
  std::vector<Neighbour> neighbours;
  for (const Reading& reading : AllReadings()) {
    if (CountDepartures(reading, base) == 1)
      neighbours.push_back({reading, Departures(reading, base).front()});
  }
  return neighbours;
}

}  // namespace fxfix
