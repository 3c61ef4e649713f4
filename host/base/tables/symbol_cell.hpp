// A symbol or a product code in a user's file.
#pragma once

#include "host/base/tables/csv_table.hpp"
#include "host/base/values/symbol.hpp"

namespace fxfix {

[[nodiscard]] inline Symbol ReadSymbol(const CsvTable::Row& row, const Column& column) {
  const std::string_view text = row.Text(column);
  if (text.size() > Symbol::kMaxLength) row.Fail(column, "is longer than any of CME's");
  return Symbol(ToUpper(text));
}

}  // namespace fxfix
