// What happened to a session's instruments, as vendors would sell it. Nothing here shares code with
// the readers.
#pragma once

#include <string>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

enum class Schema : std::uint8_t { kTrades, kTbbo, kTopOfBook, kDefinitions };

struct VendorRow {
  Timestamp time;
  const Listed* listing = nullptr;
  std::optional<Trade> trade;  // or else a change of the top
  Quote top;                   // before a trade, and after a change

  std::uint32_t sequence = 0;  // among all rows
  std::uint32_t rpt_seq = 0;   // of the instrument's last entry before this row

  // In conventional units, and blank for none.
  [[nodiscard]] std::string Text(Price price) const;
  [[nodiscard]] std::int64_t Billionths(Price price) const;
};

// In time order. Corrections are already applied, as by vendors whose formats cannot carry them.
[[nodiscard]] std::vector<VendorRow> RowsOf(const Session& session);

// The part of a session that one file holds.
struct Extract {
  std::vector<VendorRow> rows;
  std::optional<Window> stated{};  // as the range that was requested
};

[[nodiscard]] std::string ToDbn(const Session& session, Schema schema, std::uint8_t version,
                                const Extract& extract);
[[nodiscard]] std::string ToDatabentoCsv(const Extract& extract, Schema schema, bool pretty);
[[nodiscard]] std::string ToFixText(const Session& session, const Extract& extract);

// These write the entire session.
[[nodiscard]] std::string ToDbn(const Session& session, Schema schema, std::uint8_t version);
// `pretty` gives decimal prices, ISO times and symbols.
[[nodiscard]] std::string ToDatabentoCsv(const Session& session, Schema schema, bool pretty);
[[nodiscard]] std::string ToFixText(const Session& session);
[[nodiscard]] std::string ToTimeAndSales(const Session& session, const TimeZone& chicago);
[[nodiscard]] std::string ToPlainCsv(const Session& session, Schema schema);

}  // namespace fxfix::sim
