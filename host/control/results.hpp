// The control path's results: fixings, and a book of positions decided against them.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/exercise/expiring_book.hpp"

namespace fxfix {

// The work on some dates' positions that can be done before any price is known.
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

// A report and everything it points into. Immutable, so any thread may read it.
struct DecidedBook {
  std::int64_t number = 0;  // which portfolio, counting from 1
  std::shared_ptr<const PreparedBook> prepared;
  std::optional<Prices> prices;
  ExerciseReport report;
  std::optional<std::string> failure;  // why no position can be decided
  bool is_complete_book =
      false;  // it has every position, decided against the rulebook's own windows
};

struct Results {
  std::set<Date> dates;  // of the positions that are to be decided
  std::vector<Fixing> fixings;
  std::vector<Settlement> settlements;
  std::shared_ptr<const DecidedBook> decided;  // null until they are published
};

}  // namespace fxfix
