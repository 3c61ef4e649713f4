#include "host/market/definitions/definitions.hpp"

#include <limits>
#include <map>

#include "host/base/tables/symbol_cell.hpp"
#include "host/base/tables/text_file.hpp"
#include "host/base/values/error.hpp"
#include "host/market/ticks/tick_file.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {
namespace {

using Type = Column::Type;

constexpr Column kIdColumn{"security_id", Type::kInteger, Column::Need::kRequired,
                           "instrument_id sec_id id"};
constexpr Column kSymbolColumn{"symbol", Type::kText, Column::Need::kRequired,
                               "raw_symbol ticker contract instrument"};
constexpr Column kFactorColumn{"display_factor", Type::kNumber, Column::Need::kRequired,
                               "price_factor factor"};
constexpr Column kTickColumn{"tick", Type::kNumber, Column::Need::kRequired, "tick_size"};
constexpr Column kChannelColumn{"channel", Type::kInteger, Column::Need::kOptional,
                                "channel_id appl_id"};

Instrument ReadRow(const CsvTable::Row& row) {
  using Id = std::numeric_limits<std::int32_t>;
  Instrument instrument{.id = static_cast<SecurityId>(row.Integer(kIdColumn, Id::min(), Id::max())),
                        .symbol = ReadSymbol(row, kSymbolColumn),
                        .display_factor = row.PositiveNumber(kFactorColumn).Trimmed(),
                        .tick = row.PositiveNumber(kTickColumn).Trimmed()};
  if (row.Has(kChannelColumn))
    instrument.channel = static_cast<ChannelId>(row.Integer(kChannelColumn, 1, 65'535));
  return instrument;
}

void ReadCsv(const CsvTable& table, const TickVisitor& visitor) {
  if (table.size() == 0) throw Error("{}: there is a header, but no instrument", table.Path());
  std::map<SecurityId, std::size_t> rows_by_id;
  std::map<Symbol, std::size_t> rows_by_symbol;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Instrument instrument = ReadRow(table[i]);
    const std::size_t same_id = rows_by_id.emplace(instrument.id, i).first->second;
    const std::size_t first =
        std::min(same_id, rows_by_symbol.emplace(instrument.symbol, i).first->second);
    if (first == i) {
      visitor.instrument(instrument);
    } else if (ReadRow(table[first]) != instrument) {
      table[i].Fail(same_id == first ? kIdColumn : kSymbolColumn,
                    fmt::format("is defined otherwise on line {}", table[first].Line()));
    }
  }
}

}  // namespace

void ReadDefinitions(const std::string& path, const Spelling& spelling,
                     const TickVisitor& visitor) {
  InputStream stream{Input(path)};

  if (const auto format = TryRecogniseTicks(stream); format && *format <= TickFormat::kFix) {
    const TickFacts facts = ReadTicks(*format, stream, {.spelling = spelling}, visitor);
    if (facts.warning) throw Error("{}", *facts.warning);
    if (facts.definitions == 0)
      throw Error("{}: this is market data, but holds no definition", stream.Name());
    return;
  }
  const Bytes bytes = stream.Peek(CsvTable::kMaxBytes + 1);
  if (bytes.size() > CsvTable::kMaxBytes) throw Error("{}: larger than the limit of 1 GiB", path);
  if (stream.WasCut()) throw Error("{}: the packed data is cut short", path);
  ReadCsv(CsvTable(DecodeText(std::string(TextOf(bytes)), path), path,
                   {&kIdColumn, &kSymbolColumn, &kFactorColumn, &kTickColumn, &kChannelColumn},
                   spelling),
          visitor);
}

KnownInstruments LoadDefinitions(const std::vector<std::string>& paths, const Spelling& spelling,
                                 Calendar& calendar, const std::vector<Symbol>& named,
                                 const ProgressObserver& progress) {
  KnownInstruments known;
  const Schedule schedule(calendar, {.symbols = named});
  const TickVisitor visitor{.instrument =
                                [&](const Instrument& instrument) {
                                  if (schedule.Wants(instrument.symbol)) {
                                    known.wanted.push_back(instrument);
                                  } else {
                                    known.others.push_back(instrument.id);
                                  }
                                },
                            .expiry = [&](const ListedExpiry& expiry) { calendar.Learn(expiry); },
                            .progress = progress};
  for (const std::string& path : paths) ReadDefinitions(path, spelling, visitor);
  return known;
}

}  // namespace fxfix
