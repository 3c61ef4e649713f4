// Databento's CSV, with or without its pretty prices and times and its symbols.
#include <algorithm>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/databento.hpp"
#include "host/market/ticks/readers/row_marks.hpp"
#include "host/market/ticks/readers/wall_clock.hpp"

namespace fxfix::databento_csv {
namespace {

using Type = Column::Type;
constexpr auto kOptional = Column::Need::kOptional;

constexpr Column kEvent{"ts_event"};
constexpr Column kId{"instrument_id", Type::kInteger};
constexpr Column kReceived{"ts_recv", Type::kText, kOptional};
constexpr Column kDelta{"ts_in_delta", Type::kInteger, kOptional};
constexpr Column kType{"rtype", Type::kText, kOptional};
constexpr Column kAction{"action", Type::kText, kOptional};
constexpr Column kSide{"side", Type::kText, kOptional};
constexpr Column kPrice{"price", Type::kNumber, kOptional};
constexpr Column kSize{"size", Type::kInteger, kOptional};
constexpr Column kFlags{"flags", Type::kInteger, kOptional};
constexpr Column kSequence{"sequence", Type::kText, kOptional};
constexpr Column kPublisher{"publisher_id", Type::kText, kOptional};
constexpr Column kOrder{"order_id", Type::kText, kOptional};
constexpr Column kDepth{"depth", Type::kText, kOptional};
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

std::optional<Timestamp> TryReadTime(const CsvTable::Row& row, const Column& column,
                                     WallClock& clock) {
  const std::string_view text = TextOrBlank(row, column);
  if (text.empty() || text == "18446744073709551615") return std::nullopt;
  if (const auto time = TryReadEpoch(text)) return time;
  const auto written = TrySplitTime(text);
  const auto date = written ? TryParseDate(written->date) : std::nullopt;
  if (!date) row.Fail(column, "is neither nanoseconds nor a time such as 2026-03-06T14:59:00.25Z");
  return clock.At(row, column, *date, *written);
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

// Other schemas have some of the same columns, but sample the book or hold single orders.
void RequireUsefulSchema(const CsvTable::Row& row) {
  constexpr auto kTypes = NameList("", "0", "1", "10", "177", "mbp-0", "mbp-1", "mbp-10", "cmbp-1");
  const std::string_view type = TextOrBlank(row, kType);
  const std::string& path = row.Table().Path();
  if (type == "160" || row.HasColumn(kOrder)) databento::RefuseSchema(path, "the schema mbo");
  if (std::ranges::find(kTypes, type) == kTypes.end())
    databento::RefuseSchema(path, "the rtype " + Printable(type));
  if (!row.HasColumn(kAction) || !row.HasColumn(kPrice) || !row.HasColumn(kSize))
    databento::RefuseSchema(path, "Databento's CSV without action, price and size");
}

// Blank if the row is CME's, and its action is known.
std::string ObjectionTo(const CsvTable::Row& row) {
  const std::string_view publisher = TextOrBlank(row, kPublisher);
  if (TryParseInteger<int>(publisher) > 1) {
    return DescribeCell(row, kPublisher.name, publisher,
                        "is not CME Globex; ask for the dataset GLBX.MDP3");
  }
  if (std::string_view("TACMRFN").find(row.Text(kAction).front()) != std::string_view::npos)
    return "";
  return DescribeCell(row, kAction.name, row.Text(kAction), "is none of Databento's actions");
}

void ReadTick(const CsvTable::Row& row, WallClock& clock, RowMarker& marker, TickReading& reading) {
  constexpr std::int64_t kLeastPrice = 100'000;
  RequireUsefulSchema(row);
  const auto received = TryReadTime(row, kReceived, clock);
  const auto event = TryReadTime(row, kEvent, clock);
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
  record.sequence = TryParseInteger<std::uint32_t>(TextOrBlank(row, kSequence)).value_or(0);
  const RowMarks marks = marker.Read(row);
  if (marks.kind == CellMeaning::kNoMatch) {
    ++reading.facts.records;
    return reading.visitor.tick({Tick::Kind::kOther, record.symbol, record.id, {record.event}});
  }
  if (const std::string objection = marks.objection.empty() ? ObjectionTo(row) : marks.objection;
      !objection.empty()) {
    Tick tick{Tick::Kind::kUnclear, record.symbol, record.id, {record.event}};
    tick.objection = objection;
    reading.visitor.tick(tick);
    tick.kind = Tick::Kind::kNoQuote;
    return reading.visitor.tick(tick);
  }
  if (!databento::TryReport(record, reading)) row.Fail("the trade has no price or no size");
}

void ReadDefinition(const CsvTable::Row& row, WallClock& clock, TickReading& reading) {
  // A display factor is at most 1, so it shows how the tick beside it is written.
  const bool is_in_billionths = TryParseInteger<std::int64_t>(TextOrBlank(row, kFactor)) > 1;
  const std::int64_t least = is_in_billionths ? 1 : kNoPrice;
  databento::Report({ReadId(row), row.Text(kRawSymbol), TextOrBlank(row, kAsset),
                     TextOrBlank(row, kUnderlying), ReadEitherPrice(row, kTick, least),
                     ReadEitherPrice(row, kFactor, least), TryReadTime(row, kExpiration, clock)},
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
  std::optional<WallClock> clock;
  std::optional<RowMarker> marker;
  ForEachCsvRow(
      reading.stream,
      {{&kEvent, &kId, &kReceived, &kDelta, &kType, &kAction, &kSide, &kPrice, &kSize, &kFlags,
        &kBid, &kAsk, &kSymbol, &kSequence, &kPublisher, &kOrder, &kDepth, &kOtherColumns},
       reading.options.spelling},
      reading.visitor.progress, [&](const CsvTable::Row& row) {
        if (!clock) clock.emplace(row.Table(), kEvent, reading.options.zone);
        if (!marker) marker.emplace(row.Table(), kSymbol, kPrice, /*names_trades=*/true);
        ReadTick(row, *clock, *marker, reading);
      });
}

void ReadDatabentoDefinitions(TickReading& reading) {
  using namespace databento_csv;
  WallClock clock(TimeZone("UTC"));
  ForEachCsvRow(reading.stream,
                {{&kId, &kRawSymbol, &kTick, &kFactor, &kExpiration, &kAsset, &kUnderlying},
                 reading.options.spelling},
                reading.visitor.progress,
                [&](const CsvTable::Row& row) { ReadDefinition(row, clock, reading); });
}

}  // namespace fxfix
