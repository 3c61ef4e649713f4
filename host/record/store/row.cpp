#include "host/record/store/row.hpp"

#include <sqlite3.h>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// Decimal::TryParse takes only 18 digits, and a sum has more.
std::optional<Decimal> TryParseLong(std::string_view text) noexcept {
  constexpr std::size_t kMaxCharacters = 41;
  const int sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0) text.remove_prefix(1);
  const std::size_t point = std::min(text.find('.'), text.size());
  if (point == 0 || text.size() > kMaxCharacters) return std::nullopt;
  Int128 units = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i == point) continue;
    if (!IsDigit(text[i]) || __builtin_mul_overflow(units, 10, &units) ||
        __builtin_add_overflow(units, sign * (text[i] - '0'), &units)) {
      return std::nullopt;
    }
  }
  return Decimal(units, static_cast<int>(text.size() - std::min(point + 1, text.size())));
}

std::string TextAt(sqlite3_stmt* statement, int index) {
  const auto* const text = reinterpret_cast<const char*>(sqlite3_column_text(statement, index));
  if (text == nullptr) return "";
  return {text, static_cast<std::size_t>(sqlite3_column_bytes(statement, index))};
}

}  // namespace

std::string_view Row::FirstKey() const { return sqlite3_column_name(statement_, 0); }

int Row::IndexOf(std::string_view key) const {
  for (int index = 0; index < sqlite3_column_count(statement_); ++index) {
    if (key == sqlite3_column_name(statement_, index)) return index;
  }
  throw Error("{}: the store is damaged: a table has no column {}", path_, key);
}

bool Row::IsNull(std::string_view key) const {
  return sqlite3_column_type(statement_, IndexOf(key)) == SQLITE_NULL;
}

Cell Row::Any(std::string_view key) const {
  const int index = IndexOf(key);
  const int type = sqlite3_column_type(statement_, index);
  if (type != SQLITE_INTEGER) return type == SQLITE_NULL ? Cell() : Cell(Text(key));
  const char* const declared = sqlite3_column_decltype(statement_, index);
  const bool is_flag = declared != nullptr && std::string_view(declared) == "BOOLEAN";
  return is_flag ? Cell(Flag(key)) : Cell(Integer(key));
}

std::int64_t Row::Integer(std::string_view key) const {
  const int index = IndexOf(key);
  if (sqlite3_column_type(statement_, index) != SQLITE_INTEGER) Fail(key);
  return sqlite3_column_int64(statement_, index);
}

std::string Row::Text(std::string_view key) const {
  const int index = IndexOf(key);
  if (sqlite3_column_type(statement_, index) != SQLITE_TEXT) Fail(key);
  return TextAt(statement_, index);
}

Symbol Row::AsSymbol(std::string_view key) const {
  const std::string text = Text(key);
  if (text.empty() || Symbol(text).View() != text) Fail(key);
  return Symbol(text);
}

Date Row::AsDate(std::string_view key) const {
  const auto date = TryParseDate(Text(key));
  if (!date) Fail(key);
  return *date;
}

Timestamp Row::Time(std::string_view key) const {
  const Timestamp time{Duration{Integer(key)}};
  if (time < kMinTime || time > kMaxTime) Fail(key);
  return time;
}

Decimal Row::Number(std::string_view key) const {
  const auto number = TryParseLong(Text(key));
  if (!number) Fail(key);
  return *number;
}

Price Row::AsPrice(std::string_view key) const {
  return IsNull(key) ? Price{} : Price{Integer(key)};
}

void Row::Fail(std::string_view key) const {
  constexpr std::size_t kShown = 60;
  throw Error("{}: the store is damaged: {} cannot be \"{}\"", path_, key,
              Printable(TextAt(statement_, IndexOf(key)).substr(0, kShown)));
}

}  // namespace fxfix
