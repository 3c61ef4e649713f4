#include "host/rules/option_product.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fxfix {
namespace {

std::optional<std::size_t> TryFindIn(const Codes& codes, Symbol code) noexcept {
  const auto found = std::find(codes.begin(), codes.end(), code);
  if (found == codes.end()) return std::nullopt;
  return static_cast<std::size_t>(found - codes.begin());
}

}  // namespace

std::string OptionProduct::Title() const {
  const std::string cycle = weekly_on ? "weekly " + Capitalised(NameOf(*weekly_on)) : "monthly";
  return fmt::format("{} {}{}", future->pair.ToString(), cycle,
                     volatility_quoted ? ", volatility-quoted" : "");
}

std::optional<std::size_t> OptionProduct::TryFindCode(Symbol code) const noexcept {
  auto place = TryFindIn(globex, code);
  if (!place) place = TryFindIn(clearing, code);
  for (std::size_t i = 0; !place && i < floor.size(); ++i) place = TryFindIn(floor[i], code);
  return place;
}

std::string FormatCodes(const Codes& codes) {
  if (codes.size() == 1) return std::string(codes.front().View());
  return fmt::format("{}-{}", codes.front().View(), codes.back().View());
}

std::optional<Codes> TryParseCodes(std::string_view text) {
  constexpr int kWeeks = 5;
  std::string code = ToUpper(text.substr(0, text.find('-')));
  const auto is_plain = [](char c) { return (c >= 'A' && c <= 'Z') || IsDigit(c); };
  if (code.empty() || code.size() > Symbol::kMaxLength ||
      !std::all_of(code.begin(), code.end(), is_plain)) {
    return std::nullopt;
  }
  Codes codes{Symbol(code)};
  if (code.size() == text.size()) return codes;

  const std::string last = ToUpper(text.substr(code.size() + 1));
  const auto counter = std::mismatch(code.begin(), code.end(), last.begin(), last.end()).first;
  if (counter == code.end()) return std::nullopt;
  while (codes.size() < kWeeks) {
    ++*counter;
    codes.emplace_back(code);
  }
  return code == last ? std::optional(codes) : std::nullopt;
}

}  // namespace fxfix
