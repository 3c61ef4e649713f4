// Formats the trades, quotes and sums behind a fixing, in conventional units and Chicago time.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

// With at least as many places as the tick. The instrument must be defined.
[[nodiscard]] std::optional<Decimal> ShownPrice(Price price, const Evidence& evidence);

[[nodiscard]] Record SumsRecord(const SlotSums& sums);

// For machines: every row, of the fixing itself or of a cross's legs.
[[nodiscard]] Section TradesSection(const FixingRecord& record);
[[nodiscard]] Section QuotesSection(const FixingRecord& record);
[[nodiscard]] Section SumsSection(const FixingRecord& record);

// For people. Each section points into `input`.
[[nodiscard]] Section CountedTradesTable(const FixingInput& input, const TimeZone& chicago);
[[nodiscard]] Section LeftOutTradesTable(const FixingInput& input, const TimeZone& chicago);
[[nodiscard]] Section PriceLevelsTable(const FixingInput& input);
[[nodiscard]] Section QuoteLevelsTable(const FixingInput& input);

}  // namespace fxfix
