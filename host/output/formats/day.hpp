// One day's results as they stand. It never changes, so any thread may read it.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/exercise_report.hpp"

namespace fxfix {

struct DayResults {
  Date date{};
  std::vector<FixingRecord> fixing_records;
  Decisions decisions;
  bool is_whole_book = false;         // decided against the rulebook's own windows
  std::int64_t edition = 0;           // rises when the decisions may differ though no fixing does
  std::shared_ptr<const void> owner;  // of what the decisions point into

  [[nodiscard]] std::vector<Fixing> Fixings() const {
    std::vector<Fixing> fixings;
    fixings.reserve(fixing_records.size());
    for (const FixingRecord& fixing_record : fixing_records)
      fixings.push_back(fixing_record.fixing);
    return fixings;
  }
};

}  // namespace fxfix
