// Encodes an instrument as an MDP 3.0 definition, with the fields that fxfix reads and zero in the
// rest. A journal starts with these, because the real ones may have come days before, or from a
// file.
#pragma once

#include <array>

#include "host/market/events/instrument.hpp"

namespace fxfix {

using DefinitionMessage = std::array<std::byte, 250>;

// Nothing if its scale needs more than the message's nine decimals.
[[nodiscard]] std::optional<DefinitionMessage> TryWriteDefinition(
    const Instrument& instrument) noexcept;

}  // namespace fxfix
