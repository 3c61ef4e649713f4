// Databento's CSV, with or without its pretty prices and times and its symbols.
#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/databento.hpp"

namespace fxfix::databento_csv {
namespace {

using Type = Column::Type;
constexpr auto kOptional = Column::Need::kOptional;

constexpr Column kEvent{"ts_event"};
constexpr Column kId{"instrument_id", Type::kInteger};
constexpr Column kReceived{"ts_recv", Type::kText, kOptional};
constexpr Column kDelta{"ts_in_delta", Type::kInteger, kOptional};
constexpr Column kType{"rtype", Type::kText, kOptional};
constexpr Column kAction{"action"};
constexpr Column kSide{"side", Type::kText, kOptional};
constexpr Column kPrice{"price", Type::kNumber};
constexpr Column kSize{"size", Type::kInteger};
constexpr Column kFlags{"flags", Type::kInteger};
constexpr Column kBid{"bid_px_00", Type::kNumber, kOptional};
constexpr Column kAsk{"ask_px_00", Type::kNumber, kOptional};
constexpr Column kSymbol{"symbol", Type::kText, kOptional};

constexpr Column kRawSymbol{"raw_symbol"};
constexpr Column kTick{"min_price_increment", Type::kNumber};
constexpr Column kFactor{"display_factor", Type::kNumber};
constexpr Column kExpiration{"expiration", Type::kText, kOptional};
constexpr Column kAsset{"asset", Type::kText, kOptional};
constexpr Column kUnderlying{"underlying", Type::kText, kOptional};

std::string_view TextOrBlank(const CsvTable::Row& row, const Column& column) {
  return row.Has(column) ? row.Text(column) : "";
}

std::optional<Timestamp> TryReadTime(const CsvTable::Row& row, const Column& column) {
  const std::string_view text = TextOrBlank(row, column);
  if (text.empty() || text == "18446744073709551615") return std::nullopt;
  if (const auto time = TryReadEpoch(text)) return time;
  const auto written = TrySplitTime(text);
  const auto date = written ? TryParseDate(written->date) : std::nullopt;
  if (!date) row.Fail(column, "is neither nanoseconds nor a time such as 2026-03-06T14:59:00.25Z");
  return Timestamp{date->time_since_epoch()} + written->time_of_day -
         written->ahead_of_utc.value_or(Duration{});
}

// An integer at least that large is in billionths. A smaller one is a price whose point a
// spreadsheet dropped.
Price ReadEitherPrice(const CsvTable::Row& row, const Column& column,
                      std::int64_t least_billionths) {
  const std::string_view text = TextOrBlank(row, column);
  if (text.empty()) return {};
  const auto whole = TryParseInteger<std::int64_t>(text);
  return whole && (*whole >= least_billionths || *whole <= -least_billionths)
             ? Price{*whole}
             : ReadPrice(row, column);
}

SecurityId ReadId(const CsvTable::Row& row) {
  return static_cast<SecurityId>(row.Integer(kId, 0, 0xffff'ffff));
}

void ReadTick(const CsvTable::Row& row, TickReading& reading) {
  constexpr std::int64_t kLeastPrice = 100'000;
  constexpr std::string_view kByOrder = "160";
  if (TextOrBlank(row, kType) == kByOrder)
    row.Fail("this is the schema mbo; ask for mbp-1, trades or tbbo");
  const auto received = TryReadTime(row, kReceived);
  const auto event = TryReadTime(row, kEvent);
  if (!received && !event) row.Fail("it has no time");
  const std::string_view symbol = TextOrBlank(row, kSymbol);
  databento::Record record{
      ReadId(row),
      symbol.find('.') == std::string_view::npos ? SymbolOrBlank(symbol) : Symbol(),
      event ? *event : *received,
      received ? *received : *event,
      Duration{row.Has(kDelta) ? row.Integer(kDelta, -0x8000'0000LL, 0x7fff'ffff) : 0},
      row.Text(kAction).front(),
      row.Has(kSide) ? row.Text(kSide).front() : '?',
      static_cast<std::uint8_t>(row.Integer(kFlags, 0, 255)),
      ReadEitherPrice(row, kPrice, kLeastPrice),
      static_cast<std::uint32_t>(row.Integer(kSize, 0, 0xffff'ffff))};
  if (row.HasColumn(kBid) && row.HasColumn(kAsk)) {
    record.top = {ReadEitherPrice(row, kBid, kLeastPrice), ReadEitherPrice(row, kAsk, kLeastPrice)};
  }
  if (!databento::TryReport(record, reading)) row.Fail("the trade has no price or no size");
}

void ReadDefinition(const CsvTable::Row& row, TickReading& reading) {
  // A display factor is at most 1, so it shows how the tick beside it is written.
  const bool is_in_billionths = TryParseInteger<std::int64_t>(TextOrBlank(row, kFactor)) > 1;
  const std::int64_t least = is_in_billionths ? 1 : kNoPrice;
  databento::Report({ReadId(row), row.Text(kRawSymbol), TextOrBlank(row, kAsset),
                     TextOrBlank(row, kUnderlying), ReadEitherPrice(row, kTick, least),
                     ReadEitherPrice(row, kFactor, least), TryReadTime(row, kExpiration)},
                    reading);
}

}  // namespace
}  // namespace fxfix::databento_csv

namespace fxfix {

std::optional<TickFormat> TryRecogniseDatabentoCsv(std::string_view text) {
  using namespace databento_csv;
  if (HasCsvHeader(text, {&kId, &kRawSymbol, &kTick})) return TickFormat::kDatabentoDefinitions;
  return HasCsvHeader(text, {&kId, &kEvent}) ? std::optional(TickFormat::kDatabentoCsv)
                                             : std::nullopt;
}

void ReadDatabentoCsv(TickReading& reading) {
  using namespace databento_csv;
  ForEachCsvRow(reading.stream,
                {{&kEvent, &kId, &kReceived, &kDelta, &kType, &kAction, &kSide, &kPrice, &kSize,
                  &kFlags, &kBid, &kAsk, &kSymbol},
                 reading.options.spelling},
                reading.visitor.progress,
                [&](const CsvTable::Row& row) { ReadTick(row, reading); });
}

void ReadDatabentoDefinitions(TickReading& reading) {
  using namespace databento_csv;
  ForEachCsvRow(reading.stream,
                {{&kId, &kRawSymbol, &kTick, &kFactor, &kExpiration, &kAsset, &kUnderlying},
                 reading.options.spelling},
                reading.visitor.progress,
                [&](const CsvTable::Row& row) { ReadDefinition(row, reading); });
}

}  // namespace fxfix
