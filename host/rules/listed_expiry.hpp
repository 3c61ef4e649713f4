// What the exchange's definition of an option says about all the strikes of its expiry.
#pragma once

#include <optional>

#include "host/base/values/decimal.hpp"
#include "host/base/values/symbol.hpp"
#include "host/base/values/time.hpp"

namespace fxfix {

struct ListedExpiry {
  Symbol code;  // of the product, such as EUU or 2EU
  Timestamp instant;
  Symbol underlying;
  std::optional<Decimal> premium_tick;  // none where it varies with the premium
};

}  // namespace fxfix
