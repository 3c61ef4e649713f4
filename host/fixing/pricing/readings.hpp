// The ways in which the rules can be read.
#pragma once

#include <string>
#include <vector>

#include "host/rules/assumptions.hpp"

namespace fxfix {

// Every combination of count, midpoint and rounding.
[[nodiscard]] const std::vector<Reading>& AllReadings();

// The settings in which `reading` departs from `base`, each as "count=fills".
[[nodiscard]] std::vector<std::string> Departures(const Reading& reading, const Reading& base);
[[nodiscard]] int CountDepartures(const Reading& reading, const Reading& base) noexcept;

// A reading that departs from another in one setting.
struct Neighbour {
  Reading reading;
  std::string departure;
};
[[nodiscard]] std::vector<Neighbour> NeighboursOf(const Reading& base);

}  // namespace fxfix
