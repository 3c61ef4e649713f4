// A snapshot of one day's results. Immutable, so any thread may read it.
#pragma once

#include "host/control/result_sink.hpp"
#include "host/output/formats/exercise_report.hpp"

namespace fxfix {

struct DayResults {
  Date date{};
  std::vector<FixingRecord> records;
  Decisions decisions;
  std::shared_ptr<const DecidedBook> decided;  // backs `decisions`, unless they came from a store

  [[nodiscard]] std::vector<Fixing> Fixings() const {
    std::vector<Fixing> fixings;
    fixings.reserve(records.size());
    for (const FixingRecord& record : records) fixings.push_back(record.fixing);
    return fixings;
  }
};

// For a live run, whose results are all of one day.
[[nodiscard]] inline std::shared_ptr<const DayResults> DayOf(const ResultUpdate& update) {
  const auto& decided = update.now.decided;
  return std::make_shared<DayResults>(DayResults{*update.now.dates.begin(), update.records(),
                                                 DecisionsOf(decided->report), decided});
}

}  // namespace fxfix
