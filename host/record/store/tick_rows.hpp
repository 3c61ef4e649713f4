// Saves and loads a window's trades and quotes.
#pragma once

#include "host/fixing/windows/window_ticks.hpp"
#include "host/record/store/database.hpp"

namespace fxfix {

// Returns the row's id. Identical ticks share one row.
[[nodiscard]] std::int64_t SaveTicks(Database& database, const WindowTicks& ticks);
// Throws Error if they have changed since they were stored.
[[nodiscard]] WindowTicks LoadTicks(Database& database, std::int64_t id);

// From the columns start_ns and end_ns.
[[nodiscard]] Window WindowIn(const Row& row);

}  // namespace fxfix
