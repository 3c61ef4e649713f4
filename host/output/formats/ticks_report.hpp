// The trades and quotes behind a fixing, in conventional prices and Chicago time.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

// With at least as many places as the tick. The instrument must be defined.
[[nodiscard]] std::optional<Decimal> ShownPrice(Price price, const Evidence& evidence);

// For machines: all of them, of the fixing itself or of a cross's legs.
[[nodiscard]] Section TradesSection(const Dossier& dossier);
[[nodiscard]] Section QuotesSection(const Dossier& dossier);
[[nodiscard]] Section SumsSection(const Dossier& dossier);

// For people. Each points into the exhibit.
[[nodiscard]] Section CountedTradesTable(const Exhibit& exhibit, const TimeZone& chicago);
[[nodiscard]] Section LeftOutTradesTable(const Exhibit& exhibit, const TimeZone& chicago);
[[nodiscard]] Section PriceLevelsTable(const Exhibit& exhibit);
[[nodiscard]] Section QuoteLevelsTable(const Exhibit& exhibit);

}  // namespace fxfix
