// One row of a query. Anyone may have edited the file, so each value is checked as it is read.
#pragma once

#include "host/base/values/text.hpp"
#include "host/output/formats/record.hpp"

struct sqlite3_stmt;

namespace fxfix {

// Every accessor throws Error, with the path and the column, if the value has the wrong type.
class Row {
 public:
  Row(sqlite3_stmt* statement, const std::string& path) : statement_(statement), path_(path) {}

  [[nodiscard]] std::string_view FirstKey() const;
  // Null, an integer, a flag or text, whichever it is.
  [[nodiscard]] Cell Any(std::string_view key) const;

  [[nodiscard]] std::int64_t Integer(std::string_view key) const;
  [[nodiscard]] bool Flag(std::string_view key) const { return Integer(key) != 0; }
  [[nodiscard]] std::string Text(std::string_view key) const;
  [[nodiscard]] Symbol AsSymbol(std::string_view key) const;
  [[nodiscard]] Date AsDate(std::string_view key) const;
  [[nodiscard]] Timestamp Time(std::string_view key) const;
  // Of up to 38 digits.
  [[nodiscard]] Decimal Number(std::string_view key) const;
  // None if it is null.
  [[nodiscard]] Price AsPrice(std::string_view key) const;

  template <typename Narrow>
  [[nodiscard]] Narrow As(std::string_view key) const {
    const std::int64_t wide = Integer(key);
    if (static_cast<std::int64_t>(static_cast<Narrow>(wide)) != wide) Fail(key);
    return static_cast<Narrow>(wide);
  }
  template <typename Enum>
  [[nodiscard]] Enum Name(std::string_view key) const {
    const auto value = TryParseName<Enum>(Text(key));
    if (!value) Fail(key);
    return *value;
  }
  template <typename T>
  [[nodiscard]] std::optional<T> Maybe(std::string_view key,
                                       T (Row::*read)(std::string_view) const) const {
    return IsNull(key) ? std::nullopt : std::optional((this->*read)(key));
  }

  [[noreturn]] void Fail(std::string_view key) const;

 private:
  [[nodiscard]] int IndexOf(std::string_view key) const;
  [[nodiscard]] bool IsNull(std::string_view key) const;

  sqlite3_stmt* statement_;
  const std::string& path_;
};

// For writing: a Cell would otherwise store these values as text.
[[nodiscard]] inline Cell InNanoseconds(std::optional<Timestamp> time) {
  return time ? Cell(time->time_since_epoch().count()) : Cell();
}
[[nodiscard]] inline Cell InBillionths(Price price) {
  return price.IsNone() ? Cell() : Cell(price.billionths);
}

}  // namespace fxfix
