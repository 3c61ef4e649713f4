// Databento's CSV, with or without its pretty prices and times and its symbols.
#include "host/market/ticks/readers/databento_csv.hpp"

#include <algorithm>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/cells.hpp"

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

constexpr Column kStatistic{"stat_type", Type::kInteger, kOptional};
constexpr Column kStatisticFlags{"stat_flags", Type::kInteger, kOptional};
constexpr Column kUpdate{"update_action", Type::kInteger, kOptional};
constexpr Column kReference{"ts_ref", Type::kText, kOptional};
constexpr Column kMapped{"stype_out_symbol", Type::kText, kOptional};
constexpr Column kError{"err", Type::kText, kOptional};

constexpr Column kRawSymbol{"raw_symbol"};
constexpr Column kTick{"min_price_increment", Type::kNumber};
constexpr Column kFactor{"display_factor", Type::kNumber};
constexpr Column kExpiration{"expiration", Type::kText, kOptional};
constexpr Column kAsset{"asset", Type::kText, kOptional};
constexpr Column kUnderlying{"underlying", Type::kText, kOptional};

constexpr std::int64_t kLeastPrice = 100'000;

// An integer at least that large is in billionths. A smaller one is a price whose point a
// spreadsheet dropped.
Price ReadEitherPrice(const CsvTable::Row& row, const Column& column,
                      std::int64_t least_billionths) {
  const std::string_view text = row.TextOrBlank(column);
  if (text.empty()) return {};
  if (text.size() > 1 && text[1] == '.') return ReadPrice(row, column);  // as most currencies' are
  const auto whole = TryReadWhole<std::int64_t>(text);
  return whole && (*whole >= least_billionths || *whole <= -least_billionths)
             ? Price{*whole}
             : ReadPrice(row, column);
}

SecurityId ReadId(const CsvTable::Row& row) {
  return static_cast<SecurityId>(row.Integer(kId, 0, 0xffff'ffff));
}

// Other schemas have some of the same columns, but sample the book or sum the trades.
void RequireUsefulSchema(const CsvTable::Row& row) {
  const std::string_view type = row.TextOrBlank(kType);
  const std::string& path = row.Table().Path();
  if (IsOnList(type, "17 32 33 34 35 36") || type.starts_with("ohlcv")) databento::RefuseBars(path);
  if (!type.empty() && !IsOnList(type, "0 1 10 160 177 mbp-0 mbp-1 mbp-10 mbo cmbp-1"))
    databento::RefuseSchema(path, "the rtype " + Printable(type));
  if (!row.HasColumn(kAction) || !row.HasColumn(kPrice) || !row.HasColumn(kSize))
    databento::RefuseSchema(path, "Databento's data without action, price and size");
}

bool IsAnotherVenues(const CsvTable::Row& row) {
  return TryParseInteger<int>(row.TextOrBlank(kPublisher)) > 1;
}

// Blank if the row is CME's, and its action is known.
std::string ObjectionTo(const CsvTable::Row& row) {
  if (IsAnotherVenues(row)) {
    return DescribeCell(row, kPublisher.name, row.Text(kPublisher),
                        "is not CME Globex; ask for the dataset GLBX.MDP3");
  }
  if (std::string_view("TACMRFN").find(row.Text(kAction).front()) != std::string_view::npos)
    return "";
  return DescribeCell(row, kAction.name, row.Text(kAction), "is none of Databento's actions");
}

void ReadTable(bool holds_definitions, TickReading& reading) {
  databento::Reporter reporter(reading);
  RowReader reader(holds_definitions, reading, reporter);
  ForEachCsvRow(reading.stream,
                {reader.Columns(), reading.options.spelling, "", reading.options.pieces},
                reading.visitor.progress, [&](const CsvTable::Row& row) { reader.Read(row); });
  reporter.Finish("CSV");
}

}  // namespace

std::vector<const Column*> RowReader::Columns() const {
  if (holds_definitions_)
    return {&kId, &kRawSymbol, &kTick, &kFactor, &kExpiration, &kAsset, &kUnderlying};
  return {&kEvent,          &kId,       &kReceived,  &kDelta,  &kType,  &kAction,
          &kSide,           &kPrice,    &kSize,      &kFlags,  &kBid,   &kAsk,
          &kSymbol,         &kSequence, &kPublisher, &kOrder,  &kDepth, &kStatistic,
          &kStatisticFlags, &kUpdate,   &kReference, &kMapped, &kError, &kOtherColumns};
}

void RowReader::Read(const CsvTable::Row& row) {
  if (!clock_) {
    holds_definitions_ ? clock_.emplace(TimeZone("UTC"))
                       : clock_.emplace(row.Table(), kEvent, reading_.options.zone);
    // Of a live session's several tables, the one with the market's records.
    auto& uses = reading_.facts.description.columns;
    if (uses.empty() || (!holds_definitions_ && row.HasColumn(kPrice))) uses = row.Table().Uses();
  }
  if (holds_definitions_) return ReadDefinition(row);
  const std::string_view type = row.TextOrBlank(kType);
  if (tick_type_ && IsSameText(type, *tick_type_)) {
    ReadTick(row);
  } else if (row.HasColumn(kStatistic)) {
    ReadStatistic(row);
  } else if (IsOnList(type, "18 status")) {
    const auto action = TryParseInteger<std::uint16_t>(row.TextOrBlank(kAction));
    if (!action) row.Fail(kAction, "is not the number of a status");
    if (!IsAnotherVenues(row)) reporter_.ReportStatus(ReadHeader(row), *action);
  } else if (IsOnList(type, "21 error")) {
    reporter_.ReportError(fmt::format("{}:{}", row.Table().Path(), row.Line()),
                          row.TextOrBlank(kError), 0);
  } else if (IsOnList(type, "22 symbol-mapping")) {
    reporter_.ReportName(ReadId(row), row.Text(kMapped));
  } else if (IsOnList(type, "23 system")) {
    reading_.facts.description.Skip("records of other kinds");
  } else {
    RequireUsefulSchema(row);
    tick_type_ = type;
    ReadTick(row);
  }
}

std::optional<Timestamp> RowReader::TryReadTime(const CsvTable::Row& row, const Column& column,
                                                RecentTime& recent) {
  const std::string_view text = row.TextOrBlank(column);
  const RecentTime::Cells cells{.time = text, .zone = clock_->ZoneCell(row)};
  if (const auto time = recent.TryRead(cells)) return time;
  if (text.empty() || text == "18446744073709551615") return std::nullopt;
  if (const auto time = TryReadEpoch(text))
    return recent.Remember(cells, EndOfEpochSeconds(text), *time);
  const auto written = TrySplitTime(text);
  const auto date = written ? TryParseDate(written->date) : std::nullopt;
  if (!date) row.Fail(column, "is neither nanoseconds nor a time such as 2026-03-06T14:59:00.25Z");
  if (std::string& zone = reading_.facts.description.zone; zone.empty()) {
    zone = written->ahead_of_utc ? "as each time states it"
                                 : "that of the file's zone column or of --timezone";
  }
  return recent.Remember(cells, written->seconds_end, clock_->At(row, column, *date, *written));
}

databento::Header RowReader::ReadHeader(const CsvTable::Row& row) {
  const auto received = TryReadTime(row, kReceived, received_time_);
  const auto event = TryReadTime(row, kEvent, event_time_);
  if (!received && !event) row.Fail("it has no time");
  const std::string_view symbol = row.TextOrBlank(kSymbol);
  const auto name = [&] {
    return databento::IsContract(symbol) ? SymbolOrBlank(symbol) : Symbol();
  };
  return {ReadId(row), symbols_.Of(symbol, name), event ? *event : *received,
          received ? *received : *event,
          Duration{row.Has(kDelta) ? row.Integer(kDelta, -0x8000'0000LL, 0x7fff'ffff) : 0}};
}

void RowReader::ReadTick(const CsvTable::Row& row) {
  if (!marker_) marker_.emplace(row.Table(), kSymbol, kPrice, /*names_trades=*/true);
  databento::Record record{ReadHeader(row),
                           row.Text(kAction).front(),
                           row.Has(kSide) ? row.Text(kSide).front() : '?',
                           static_cast<std::uint8_t>(row.Integer(kFlags, 0, 255)),
                           ReadEitherPrice(row, kPrice, kLeastPrice),
                           static_cast<std::uint32_t>(row.Integer(kSize, 0, 0xffff'ffff)),
                           TryReadWhole<std::uint32_t>(row.TextOrBlank(kSequence)).value_or(0)};
  if (row.HasColumn(kBid) && row.HasColumn(kAsk)) {
    record.top = {ReadEitherPrice(row, kBid, kLeastPrice), ReadEitherPrice(row, kAsk, kLeastPrice)};
  } else if (row.HasColumn(kOrder)) {
    record.order = TryReadWhole<std::uint64_t>(row.TextOrBlank(kOrder)).value_or(0);
  }
  const RowMarks marks = marker_->Read(row);
  if (marks.kind == CellMeaning::kNoMatch) return reporter_.ReportLeftOut(record, "");
  if (const std::string objection = marks.objection.empty() ? ObjectionTo(row) : marks.objection;
      !objection.empty())
    return reporter_.ReportLeftOut(record, objection);
  if (!reporter_.TryReport(record)) row.Fail("the trade has no price or no size");
}

void RowReader::ReadStatistic(const CsvTable::Row& row) {
  using databento::Statistic;
  if (IsAnotherVenues(row)) databento::RefuseSchema(row.Table().Path(), "another venue's data");
  Statistic statistic{ReadHeader(row),
                      static_cast<std::uint16_t>(row.Integer(kStatistic, 0, 0xffff))};
  if (statistic.type == Statistic::kFixing || statistic.type == Statistic::kSettlement) {
    statistic.action =
        static_cast<std::uint8_t>(row.Has(kUpdate) ? row.Integer(kUpdate, 0, 255) : 0);
    statistic.flags = static_cast<std::uint8_t>(
        row.Has(kStatisticFlags) ? row.Integer(kStatisticFlags, 0, 255) : 0);
    statistic.price = ReadEitherPrice(row, kPrice, kLeastPrice);
    // A spreadsheet drops a time of midnight.
    const auto date = TryParseDate(row.TextOrBlank(kReference));
    statistic.reference =
        date ? Timestamp{date->time_since_epoch()} : TryReadTime(row, kReference, other_time_);
  }
  reporter_.Report(statistic);
}

void RowReader::ReadDefinition(const CsvTable::Row& row) {
  // A display factor is at most 1, so it shows how the tick beside it is written.
  const bool is_in_billionths = TryParseInteger<std::int64_t>(row.TextOrBlank(kFactor)) > 1;
  const std::int64_t least = is_in_billionths ? 1 : kNoPrice;
  reporter_.Report(databento::Definition{
      ReadId(row), row.Text(kRawSymbol), row.TextOrBlank(kAsset), row.TextOrBlank(kUnderlying),
      ReadEitherPrice(row, kTick, least), ReadEitherPrice(row, kFactor, least),
      TryReadTime(row, kExpiration, other_time_)});
}

}  // namespace fxfix::databento_csv

namespace fxfix {

std::optional<TickFormat> TryRecogniseDatabentoCsv(std::string_view text) {
  using namespace databento_csv;
  if (HasCsvHeader(text, {&kId, &kRawSymbol, &kTick})) return TickFormat::kDatabentoDefinitions;
  return HasCsvHeader(text, {&kId, &kEvent}) ? std::optional(TickFormat::kDatabentoCsv)
                                             : std::nullopt;
}

void ReadDatabentoCsv(TickReading& reading) {
  databento_csv::ReadTable(/*holds_definitions=*/false, reading);
}

void ReadDatabentoDefinitions(TickReading& reading) {
  databento_csv::ReadTable(/*holds_definitions=*/true, reading);
}

}  // namespace fxfix
