// The simulated markets. Prices are of the right size, and the rates are made up to reach every
// tier.
#pragma once

#include <array>
#include <string_view>

#include "host/base/values/decimal.hpp"

namespace fxfix::sim {

struct Profile {
  std::string_view root;
  Decimal anchor;  // the price is drawn back to this
  Decimal display_factor;
  int market_orders_a_minute = 0;
  int quotes_a_minute = 0;
  int depth = 0;   // levels a side; with none, there are bids alone
  int spread = 1;  // in ticks, at its narrowest
  std::string_view spot_pair;
  Decimal spot;
  Decimal forward_points;
};

inline constexpr std::array kProfiles{
    Profile{"6E", {108'500, 5}, {1, 4}, 90, 2'400, 14, 1, "EUR/USD", {10'845, 4}, {48, 1}},
    Profile{"6B", {12'948, 4}, {1, 4}, 45, 1'200, 14, 1, "GBP/USD", {12'949, 4}, {-6, 1}},
    Profile{"6J", {66'760, 7}, {1, 6}, 60, 1'500, 14, 1, "USD/JPY", {15'025, 2}, {-455, 1}},
    Profile{"6C", {73'420, 5}, {1, 4}, 35, 900, 12, 1, "USD/CAD", {13'626, 4}, {-57, 1}},
    Profile{"6A", {65'310, 5}, {1, 4}, 35, 900, 12, 1, "AUD/USD", {6'530, 4}, {11, 1}},
    Profile{"6S", {113'400, 5}, {1, 4}, 6, 500, 11, 2, "USD/CHF", {8'828, 4}, {-97, 1}},
    Profile{"6M", {5'412, 5}, {1, 6}, 15, 400, 11, 1, "USD/MXN", {184'520, 4}, {2'540, 1}},
    Profile{"6N", {59'750, 5}, {1, 4}, 2, 60, 0, 2, "NZD/USD", {5'973, 4}, {19, 1}},
    Profile{"6Z", {54'500, 6}, {1, 6}, 4, 200, 6, 2, "USD/ZAR", {183'310, 4}, {1'760, 1}},
    Profile{"CZK", {43'200, 6}, {1, 6}, 1, 40, 3, 6, "USD/CZK", {23'152, 3}, {-39, 1}},
    Profile{"HUF", {27'200, 7}, {1, 7}, 0, 30, 2, 8, "USD/HUF", {36'742, 2}, {224, 1}},
    Profile{"PLN", {25'840, 5}, {1, 5}, 2, 60, 4, 5, "USD/PLN", {38'688, 4}, {116, 1}},
    Profile{"ILS", {27'650, 5}, {1, 5}, 1, 40, 3, 8, "USD/ILS", {36'175, 4}, {-84, 1}},
};

}  // namespace fxfix::sim
