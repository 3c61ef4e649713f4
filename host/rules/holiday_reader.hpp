// From the rulebook's holiday rules to dates.
#pragma once

#include "host/base/tables/toml_value.hpp"
#include "host/rules/business_days.hpp"

namespace fxfix {

[[nodiscard]] BusinessDays ReadBusinessDays(const TomlValue& holidays, const TomlValue& closures);

}  // namespace fxfix
