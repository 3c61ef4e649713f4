// Lists the readings of the fixing rule, and how they differ.
#pragma once

#include <string>
#include <vector>

#include "host/rules/assumptions.hpp"

namespace fxfix {

// Every combination of count, midpoint and rounding.
[[nodiscard]] const std::vector<Reading>& AllReadings();

// The assumptions in which `reading` differs from `base`, each as "count=fills".
[[nodiscard]] std::vector<std::string> Departures(const Reading& reading, const Reading& base);
[[nodiscard]] int CountDepartures(const Reading& reading, const Reading& base) noexcept;

// A reading that differs from the base in one assumption.
struct Neighbour {
  Reading reading;
  std::string departure;
};
[[nodiscard]] std::vector<Neighbour> NeighboursOf(const Reading& base);

}  // namespace fxfix
