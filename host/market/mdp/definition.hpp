// Reads the definition of a future, a spread or an option.
#pragma once

#include <optional>

#include "host/market/events/instrument.hpp"
#include "host/market/mdp/message.hpp"
#include "host/rules/listed_expiry.hpp"

namespace fxfix {

// Nothing for a deletion, and for an instrument of the cash markets. A tick or a display factor
// that the message leaves out is zero.
[[nodiscard]] std::optional<Instrument> TryReadDefinition(const Message& message) noexcept;

// Nothing unless the message defines an option, with its last trade time and one underlying.
[[nodiscard]] std::optional<ListedExpiry> TryReadListedExpiry(const Message& message) noexcept;

}  // namespace fxfix
