// Guesses what a mistyped word was meant to be.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace fxfix {

// The candidate with the least edit distance from `word`, if any is close enough.
[[nodiscard]] std::optional<std::string_view> TrySuggest(
    std::string_view word, std::span<const std::string_view> candidates);

}  // namespace fxfix
