// The store's names for the boolean flaws.
#pragma once

#include "host/fixing/windows/evidence.hpp"

namespace fxfix {

inline constexpr std::array<std::pair<std::string_view, bool Flaws::*>, 20> kFlawNames{{
    {"never_seen", &Flaws::never_seen},     {"channel_absent", &Flaws::channel_absent},
    {"restarted", &Flaws::restarted},       {"missed", &Flaws::missed},
    {"disorder", &Flaws::disorder},         {"unmatched", &Flaws::unmatched},
    {"no_room", &Flaws::no_room},           {"engines_differ", &Flaws::engines_differ},
    {"vendor_gap", &Flaws::vendor_gap},     {"no_trades", &Flaws::no_trades},
    {"no_fills", &Flaws::no_fills},         {"no_tick", &Flaws::no_tick},
    {"book_unknown", &Flaws::book_unknown}, {"disputed", &Flaws::disputed},
    {"dropped", &Flaws::dropped},           {"repeated", &Flaws::repeated},
    {"silence", &Flaws::silence},           {"spot_off_market", &Flaws::spot_off_market},
    {"spot_undated", &Flaws::spot_undated}, {"ticks_lost", &Flaws::ticks_lost},
}};

// "missed disorder"
[[nodiscard]] inline std::string NameFlaws(const Flaws& flaws) {
  std::vector<std::string_view> names;
  for (const auto& [name, flag] : kFlawNames) {
    if (flaws.*flag) names.push_back(name);
  }
  return Join(names, " ");
}

// Nothing unless NameFlaws could have given that text.
[[nodiscard]] inline std::optional<Flaws> TryParseFlaws(std::string_view text) {
  Flaws flaws;
  for (const auto& [name, flag] : kFlawNames)
    flaws.*flag = text.find(name) != std::string_view::npos;
  return NameFlaws(flaws) == text ? std::optional(flaws) : std::nullopt;
}

}  // namespace fxfix
