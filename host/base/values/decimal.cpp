#include "host/base/values/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/values/assert.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

constexpr Int128 kParseLimit = 1'000'000'000'000'000'000;

std::optional<Int128> TryShift(Int128 units, int places) noexcept {
  if (places <= 0 || units == 0) return units;
  if (places > Decimal::kMaxPlaces ||
      __builtin_mul_overflow(units, kPowersOfTen[static_cast<std::size_t>(places)], &units))
    return std::nullopt;
  return units;
}

Int128 UnitsAt(const Decimal& value, int places) noexcept {
  const auto units = TryShift(value.Units(), places - value.Places());
  FXFIX_ASSERT(units);
  return *units;
}

// Removes a sign from the front, and says whether it was a minus.
bool TakeSign(std::string_view& text) noexcept {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<int> TryParseExponent(std::string_view text) noexcept {
  const bool negative = TakeSign(text);
  const auto magnitude = TryParseInteger<std::uint8_t>(text);
  if (!magnitude) return std::nullopt;
  return negative ? -*magnitude : *magnitude;
}

}  // namespace

std::optional<Decimal> Decimal::TryParse(std::string_view text) noexcept {
  const bool negative = TakeSign(text);
  int places = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    const auto exponent = TryParseExponent(text.substr(mark + 1));
    if (!exponent) return std::nullopt;
    places = -*exponent;
    text = text.substr(0, mark);
  }
  if (text.empty() || text == ".") return std::nullopt;

  Int128 units = 0;
  bool in_fraction = false;
  for (const char character : text) {
    if (character == '.' && !in_fraction) {
      in_fraction = true;
      continue;
    }
    if (!IsDigit(character)) return std::nullopt;
    units = units * 10 + (character - '0');
    places += in_fraction ? 1 : 0;
    if (units >= kParseLimit || places > kMaxDigits) return std::nullopt;
  }
  const auto whole = TryShift(units, -places);
  if (!whole || *whole >= kParseLimit) return std::nullopt;
  return Decimal(negative ? -*whole : *whole, std::max(places, 0));
}

Decimal Decimal::Trimmed(int least_places) const noexcept {
  if (places_ < least_places) return {UnitsAt(*this, least_places), least_places};
  const auto trim = [&](auto units) {
    int places = places_;
    for (; places > least_places && units % 10 == 0; --places) units /= 10;
    return Decimal(units, places);
  };
  // Dividing 128 bits is a call.
  const auto narrow = static_cast<std::int64_t>(units_);
  return narrow == units_ ? trim(narrow) : trim(units_);
}

std::string Decimal::ToString() const {
  const auto narrow = static_cast<std::int64_t>(units_);
  std::string text = narrow == units_ ? std::to_string(narrow) : fmt::to_string(units_);
  if (places_ <= 0) return text;
  const std::size_t sign = units_ < 0 ? 1 : 0;
  const auto places = static_cast<std::size_t>(places_);
  if (text.size() - sign <= places) text.insert(sign, places + 1 - (text.size() - sign), '0');
  text.insert(text.size() - places, 1, '.');
  return text;
}

Decimal operator+(const Decimal& left, const Decimal& right) noexcept {
  const int places = std::max(left.places_, right.places_);
  Int128 sum = 0;
  FXFIX_ASSERT(!__builtin_add_overflow(UnitsAt(left, places), UnitsAt(right, places), &sum));
  return {sum, places};
}

Int128 Decimal::Digits() const noexcept {
  const auto without_zeros = [](auto digits) {
    while (digits != 0 && digits % 10 == 0) digits /= 10;
    return Int128{digits};
  };
  // Dividing 128 bits is a call.
  const auto narrow = static_cast<std::int64_t>(units_);
  return narrow == units_ ? without_zeros(narrow) : without_zeros(units_);
}

Decimal operator*(const Decimal& left, const Decimal& right) noexcept {
  Int128 product = 0;
  FXFIX_ASSERT(!__builtin_mul_overflow(left.units_, right.units_, &product));
  return {product, left.places_ + right.places_};
}

std::strong_ordering operator<=>(const Decimal& left, const Decimal& right) noexcept {
  if (left.places_ == right.places_) return left.units_ <=> right.units_;
  const int places = std::max(left.places_, right.places_);
  const auto left_units = TryShift(left.units_, places - left.places_);
  const auto right_units = TryShift(right.units_, places - right.places_);
  // A side too large to scale has the greater magnitude, so its sign decides.
  if (!left_units) return left.units_ <=> 0;
  if (!right_units) return 0 <=> right.units_;
  return *left_units <=> *right_units;
}

}  // namespace fxfix
