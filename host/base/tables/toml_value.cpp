#include "host/base/tables/toml_value.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/base/values/suggestion.hpp"

namespace fxfix {

template <typename T>
const T& TomlValue::As(std::string_view expected) const {
  const T* const value = std::get_if<T>(&value_);
  if (value == nullptr) Fail(fmt::format("must be {}", expected));
  return *value;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the document
void TomlValue::Amend(const TomlValue& amendment) {
  for (const TomlValue& change : amendment.Members()) {
    const auto old = std::find_if(children_.begin(), children_.end(), [&](const TomlValue& child) {
      return child.key_ == change.key_;
    });
    const bool* const flag = std::get_if<bool>(&change.value_);
    if (old == children_.end()) {
      children_.push_back(change);
    } else if (old->IsTable() && change.IsTable()) {
      old->location_ = change.location_;
      old->Amend(change);
    } else if (old->IsTable() && flag != nullptr && !*flag) {
      removed_.push_back(old->key_);
      children_.erase(old);
    } else {
      *old = change;
    }
  }
}

bool TomlValue::WasRemoved(std::string_view key) const {
  return std::find(removed_.begin(), removed_.end(), key) != removed_.end();
}

const std::vector<TomlValue>& TomlValue::Members() const {
  if (!IsTable()) Fail("must be a table");
  return children_;
}

const TomlValue* TomlValue::Find(std::string_view key) const {
  for (const TomlValue& member : Members()) {
    if (member.key_ == key) return &member;
  }
  return nullptr;
}

const TomlValue& TomlValue::operator[](std::string_view key) const {
  const TomlValue* const member = Find(key);
  if (member == nullptr) Fail(fmt::format("needs the key \"{}\"", key));
  return *member;
}

void TomlValue::AllowOnly(std::initializer_list<std::string_view> keys) const {
  for (const TomlValue& member : Members()) {
    if (std::find(keys.begin(), keys.end(), member.key_) == keys.end()) member.FailAsUnknown(keys);
  }
}

void TomlValue::FailAsUnknown(std::initializer_list<std::string_view> keys) const {
  const auto nearest = TrySuggest(key_, keys);
  Fail(nearest ? fmt::format("is no key; did you mean \"{}\"?", *nearest)
               : "is no key; the keys here are " + Join(keys, ", "));
}

const std::vector<TomlValue>& TomlValue::Items() const {
  if (!IsList()) Fail("must be a list in square brackets");
  return children_;
}

const std::string& TomlValue::Text() const { return As<std::string>("text in quotes"); }

bool TomlValue::Flag() const { return As<bool>("true or false"); }

std::int64_t TomlValue::Integer(std::int64_t least, std::int64_t most) const {
  const auto* const value = std::get_if<std::int64_t>(&value_);
  if (value == nullptr || *value < least || *value > most)
    Fail(fmt::format("must be a whole number from {} to {}", least, most));
  return *value;
}

Decimal TomlValue::PositiveNumber() const {
  const auto* const integer = std::get_if<std::int64_t>(&value_);
  const auto number = Decimal::TryParse(
      integer != nullptr ? std::to_string(*integer)
                         : As<std::string>("in quotes, such as \"0.0001\", which keeps it exact"));
  if (!number || !number->IsPositive()) Fail("must be a number above zero");
  return *number;
}

Date TomlValue::AsDate() const {
  constexpr std::string_view kExpected = "a date, such as 2026-03-06";
  const auto date = TryParseDate(As<std::string>(kExpected));
  if (!date) Fail(fmt::format("must be {}", kExpected));
  return *date;
}

TimeOfDay TomlValue::AsTimeOfDay() const {
  const auto time = TryParseTimeOfDay(Text());
  if (!time) Fail("must be a time, such as \"09:00\"");
  return *time;
}

ClockSpan TomlValue::AsClockSpan() const {
  const auto span = TryParseClockSpan(Text());
  if (!span) Fail("must be a start and a later end, such as \"08:59:00-09:00:00\"");
  return *span;
}

void TomlValue::Fail(std::string_view cause) const { throw Error("{} {}", location_, cause); }

}  // namespace fxfix
