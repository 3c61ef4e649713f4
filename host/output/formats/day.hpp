// One day's results as they stand. It never changes, so any thread may read it.
#pragma once

#include "host/control/result_sink.hpp"
#include "host/output/formats/exercise_report.hpp"

namespace fxfix {

struct DayResults {
  Date date{};
  std::vector<FixingRecord> fixing_records;
  Decisions decisions;
  std::shared_ptr<const DecidedBook>
      decided;  // that the decisions point into, unless they are stored ones

  [[nodiscard]] std::vector<Fixing> Fixings() const {
    std::vector<Fixing> fixings;
    fixings.reserve(fixing_records.size());
    for (const FixingRecord& fixing_record : fixing_records)
      fixings.push_back(fixing_record.fixing);
    return fixings;
  }
};

// Of a live run, whose results are of one day.
[[nodiscard]] inline std::shared_ptr<const DayResults> DayOf(const ResultUpdate& update) {
  const auto& decided = update.now.decided;
  return std::make_shared<DayResults>(DayResults{*update.now.dates.begin(), update.records(),
                                                 DecisionsOf(decided->report), decided});
}

}  // namespace fxfix
