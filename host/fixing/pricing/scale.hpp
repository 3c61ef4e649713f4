// Checks a definition, and the prices that it gives, against the rulebook's product.
#pragma once

#include <optional>
#include <string>

#include "host/base/values/ratio.hpp"
#include "host/fixing/windows/evidence.hpp"

namespace fxfix {

// True if the rulebook has no such product, or the instrument no definition.
[[nodiscard]] bool IsDefinedOnScale(const Evidence& evidence) noexcept;

// Such as "its tick is 25, and that of 6E is 0.00005". Nothing if it and the price fit.
[[nodiscard]] std::optional<std::string> TryDescribeWrongScale(const Evidence& evidence,
                                                               const std::optional<Ratio>& price);

}  // namespace fxfix
