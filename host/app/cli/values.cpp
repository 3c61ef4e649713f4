#include "host/app/cli/values.hpp"

#include <charconv>
#include <limits>

namespace fxfix {

Date AsDate(const std::string& text) {
  const auto date = TryParseDate(text);
  if (!date) throw UsageError("must be a date, such as 2026-03-06");
  return *date;
}

ClockSpan AsClockSpan(const std::string& text) {
  const auto span = TryParseClockSpan(text);
  if (!span)
    throw UsageError("must be a start and a later end on one day, such as 08:59:00-09:00:00");
  return *span;
}

Decimal AsPrice(const std::string& text) {
  const auto price = Decimal::TryParse(text);
  if (!price || !price->IsPositive())
    throw UsageError("must be a price above zero, such as 1.0850");
  return *price;
}

Endpoint AsEndpoint(const std::string& text) {
  const auto endpoint = TryParseEndpoint(text);
  if (!endpoint) throw UsageError("must be an IPv4 address and a port, like 192.0.2.1:9000");
  return *endpoint;
}

Symbol AsSymbol(const std::string& text) {
  if (text.empty() || text.size() > Symbol::kMaxLength)
    throw UsageError("must have 1 to {} characters", Symbol::kMaxLength);
  return Symbol(ToUpper(text));
}

std::uint64_t AsNumber(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const char* const end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, number);
  if (parsed.ec != std::errc{} || parsed.ptr != end || number < least || number > most) {
    throw UsageError("must be a whole number from {} to {}", least, most);
  }
  return number;
}

std::uint64_t AsSeed(const std::string& text) {
  return AsNumber(text, 0, std::numeric_limits<std::int64_t>::max());
}

}  // namespace fxfix
