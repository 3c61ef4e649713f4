// Parsers for argument values. Each throws UsageError, saying what the value must be.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "host/app/cli/command.hpp"
#include "host/base/values/endpoint.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/text.hpp"
#include "host/market/events/instrument.hpp"
#include "host/rules/procedure.hpp"

namespace fxfix {

template <typename Value>
[[nodiscard]] Value OrRefuse(const std::optional<Value>& parsed, std::string_view must_be) {
  if (!parsed) throw UsageError("must be {}", must_be);
  return *parsed;
}

[[nodiscard]] inline std::string AsText(const std::string& text) { return text; }
[[nodiscard]] Date AsDate(const std::string& text);
[[nodiscard]] ClockSpan AsClockSpan(const std::string& text);
[[nodiscard]] Decimal AsPrice(const std::string& text);
[[nodiscard]] Endpoint AsEndpoint(const std::string& text);
[[nodiscard]] Symbol AsSymbol(const std::string& text);
[[nodiscard]] Procedure AsProcedure(const std::string& text);
[[nodiscard]] std::uint64_t AsSeed(const std::string& text);

// Makes a parser of a whole number in this range.
template <typename Number>
[[nodiscard]] auto AsNumber(std::uint64_t least, std::uint64_t most) {
  return [=](const std::string& text) {
    const auto number = TryParseInteger<std::uint64_t>(text);
    if (!number || *number < least || *number > most)
      throw UsageError("must be a whole number from {} to {}", least, most);
    return static_cast<Number>(*number);
  };
}

template <typename Enum>
[[nodiscard]] Enum AsName(const std::string& text) {
  return OrRefuse(TryParseName<Enum>(text), "one of " + Join(NamesOf(Enum{}), ", "));
}

template <typename Target, typename Parse>
[[nodiscard]] Take Into(Target& target, Parse parse) {
  Take take{[&target, parse](const std::string& text) { target = parse(text); }};
  if constexpr (requires { NamesOf(target); }) {
    for (const std::string_view name : NamesOf(target)) take.choices.push_back(name);
  }
  return take;
}

template <typename Item, typename Parse>
[[nodiscard]] Take Onto(std::vector<Item>& target, Parse parse) {
  return {[&target, parse](const std::string& text) { target.push_back(parse(text)); }};
}

[[nodiscard]] inline Take SetFlag(bool& flag) {
  return {[&flag](const std::string& /*unused*/) { flag = true; }};
}

[[nodiscard]] inline Take ClearFlag(bool& flag) {
  return {[&flag](const std::string& /*unused*/) { flag = false; }};
}

}  // namespace fxfix
