// What the control path gives: fixings, and a book of positions decided against them.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/exercise/expiring_book.hpp"

namespace fxfix {

// All that can be done for the positions of some dates before there is any price.
struct PreparedBook {
  PreparedBook(std::set<Date> expiry_dates, std::shared_ptr<const Portfolio> positions,
               const Calendar& calendar)
      : dates(std::move(expiry_dates)),
        portfolio(std::move(positions)),
        resolver(calendar),
        expiring(dates, *portfolio, resolver) {}

  std::set<Date> dates;
  std::shared_ptr<const Portfolio> portfolio;
  Resolver resolver;
  ExpiringBook expiring;
};

// A report with all that it points into. It never changes, so any thread may read it.
struct DecidedBook {
  std::int64_t number = 0;  // counts the portfolios that were given, from 1
  std::shared_ptr<const PreparedBook> prepared;
  std::optional<Prices> prices;
  ExerciseReport report;
  std::optional<std::string> failure;  // why no position can be decided
  bool is_whole_book = false;          // it has every position, against the rulebook's own windows
};

struct Results {
  std::set<Date> dates;  // of the positions that are to be decided
  std::vector<Fixing> fixings;
  std::vector<Settlement> settlements;
  std::shared_ptr<const DecidedBook> decided;  // null until they are published
};

}  // namespace fxfix
