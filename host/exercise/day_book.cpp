#include "host/exercise/day_book.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

struct DayBook::Prepared {
  Prepared(Date day, std::shared_ptr<const Portfolio> positions, const Calendar& calendar)
      : date(day),
        portfolio(std::move(positions)),
        resolver(calendar),
        book({date}, *portfolio, resolver) {}

  Date date;
  std::shared_ptr<const Portfolio> portfolio;
  Resolver resolver;
  ExpiringBook book;
};

void DayBook::Replace(Portfolio portfolio) {
  portfolio_ = std::make_shared<Portfolio>(std::move(portfolio));
  prepared_.reset();
}

std::shared_ptr<const Decided> DayBook::Decide(Date date, std::span<const Fixing> fixings,
                                               std::vector<Settlement> settlements) {
  auto decided = std::make_shared<Decided>();
  try {
    if (!prepared_ || prepared_->date != date)
      prepared_ = std::make_shared<Prepared>(date, portfolio_, calendar_);
    decided->book = prepared_;
    decided->report = prepared_->book.Decide(
        decided->prices.emplace(calendar_.Rules(), std::vector<GivenPrice>{}, fixings,
                                std::move(settlements), is_users_window_));
  } catch (const Error& error) {
    decided->failure = fmt::format("no position can be decided: {}", error.what());
  }
  return decided;
}

}  // namespace fxfix
