// Trades and quotes, to and from their tables.
#pragma once

#include "host/fixing/windows/window_ticks.hpp"
#include "host/record/store/database.hpp"

namespace fxfix {

// Returns its id, which is an earlier one's if that is the same.
[[nodiscard]] std::int64_t KeepTicks(Database& database, const WindowTicks& ticks);
// Throws Error if it is not as it was stored.
[[nodiscard]] WindowTicks LoadTicks(Database& database, std::int64_t id);

// From the columns start_ns and end_ns.
[[nodiscard]] Window WindowIn(const Row& row);

}  // namespace fxfix
