// Walks through a CSV file that may have several sections, each with a title and a header.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "host/exercise/statements/statement.hpp"

namespace fxfix {

struct SectionStart {
  std::size_t line = 0;
  std::span<const std::string> headings;
  std::string_view title;
  bool is_tagged = false;         // the layout names every section
  bool is_titled_trades = false;  // or as something else that is not held now
};

struct SectionRow {
  std::size_t line = 0;
  std::span<const std::string> cells;
  std::string_view title;    // of the section, or of the rows since a label
  std::string_view account;  // if a title has named one
  bool is_total = false;     // by its tag
  bool may_be_units = false;
};

struct SectionVisitor {
  std::function<bool(const SectionStart&)> start;  // false ends the walk
  std::function<void(const SectionRow&)> row;
  NamesPosition names_position;
};

// Throws Error for a file that lacks its trailer, and for rows labelled as closed.
void WalkSections(const LongText& text, char delimiter, const std::string& path,
                  const SectionVisitor& visitor);

// Whether the headings name an instrument and a quantity.
[[nodiscard]] bool IsHeaderOfHoldings(std::span<const std::string> headings);

// The words of which a title of positions is made.
inline constexpr std::string_view kPositionTitleWords =
    "POST POSITION POSITIONS HOLDINGS OPEN LONG LONGS SHORT SHORTS OPTION OPTIONS FUTURE FUTURES "
    "EQUITY EQUITIES STOCKS BONDS FIXED INCOME MUTUAL FUNDS FOREX FX CRYPTO OTHERS AND ON";

}  // namespace fxfix
