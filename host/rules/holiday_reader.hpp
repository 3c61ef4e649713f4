// From the rulebook's holiday rules to dates.
#pragma once

#include "host/rules/business_days.hpp"
#include "host/tables/toml_value.hpp"

namespace fxfix {

[[nodiscard]] BusinessDays ReadBusinessDays(const TomlValue& holidays, const TomlValue& closures);

}  // namespace fxfix
