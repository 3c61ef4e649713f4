// The trades and quotes behind a fixing, in conventional prices and Chicago time.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

// With at least as many places as the tick. The instrument must be defined.
[[nodiscard]] std::optional<Decimal> ShownPrice(Price price, const Evidence& evidence);

// For machines: all of them, of the fixing itself or of a cross's legs.
[[nodiscard]] Section TradesSection(const FixingRecord& fixing_record);
[[nodiscard]] Section QuotesSection(const FixingRecord& fixing_record);
[[nodiscard]] Section SumsSection(const FixingRecord& fixing_record);

// For people. Each points into the exhibit.
[[nodiscard]] Section CountedTradesTable(const FixingInput& input, const TimeZone& chicago);
[[nodiscard]] Section LeftOutTradesTable(const FixingInput& input, const TimeZone& chicago);
[[nodiscard]] Section PriceLevelsTable(const FixingInput& input);
[[nodiscard]] Section QuoteLevelsTable(const FixingInput& input);

}  // namespace fxfix
