// Decides one day's positions again and again, as the fixings move.
#pragma once

#include <memory>

#include "host/exercise/expiring_book.hpp"

namespace fxfix {

// A report with all that it points into. It never changes, so any thread may read it.
struct Decided {
  std::shared_ptr<const void> book;
  std::optional<Prices> prices;
  ExerciseReport report;
  std::optional<std::string> failure;  // why no position can be decided
};

class DayBook {
 public:
  DayBook(const Calendar& calendar, bool is_users_window)
      : calendar_(calendar), is_users_window_(is_users_window) {}

  void Replace(Portfolio portfolio);
  [[nodiscard]] const Portfolio& Positions() const noexcept { return *portfolio_; }
  // The calendar has learnt something.
  void Reconsider() noexcept { prepared_.reset(); }

  [[nodiscard]] std::shared_ptr<const Decided> Decide(Date date, std::span<const Fixing> fixings,
                                                      std::vector<Settlement> settlements);

 private:
  struct Prepared;

  const Calendar& calendar_;
  bool is_users_window_;
  std::shared_ptr<const Portfolio> portfolio_ = std::make_shared<Portfolio>();
  std::shared_ptr<const Prepared> prepared_;
};

}  // namespace fxfix
