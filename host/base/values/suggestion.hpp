// Guesses what a mistyped word was meant to be.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace fxfix {

// The candidate that the fewest slips of the keyboard would turn into `word`, if any is near.
[[nodiscard]] std::optional<std::string_view> TrySuggest(
    std::string_view word, std::span<const std::string_view> candidates);

}  // namespace fxfix
