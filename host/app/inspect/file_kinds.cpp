// Tells the kinds of file apart, by their content.
#include <algorithm>

#include "host/app/inspect/inspectors.hpp"
#include "host/base/files/byte_source.hpp"
#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/csv_stream.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/exercise/positions/position_columns.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/fixing/pricing/spot_layout.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/market/ticks/tick_file.hpp"

namespace fxfix {
namespace {

constexpr WordList kTablesOfConfig =
    "NAME ENGINE VERIFY CARD CAPTURE CHANNELS TCPREPLAY FIXING PUBLISH STORE JOURNAL HTTP CLOCK";
constexpr WordList kTablesOfRules =
    "FIRSTDATE ASSUMPTIONS EXERCISE FIXINGS PROCEDURES SHORTDAYS FUTURES HOLIDAYS CLOSURES "
    "EARLYCLOSES LISTINGS TERMS OPTIONS";

// By its first table or key, so that a mistake further on does not hide it.
std::optional<FileKind> TryRecogniseToml(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = Trim(TakeUntil(text, '\n'));
    if (line.empty() || line.starts_with('#')) continue;
    if (!line.starts_with('[') && line.find('=') == std::string_view::npos) break;
    const std::string name = AsListWord(line.substr(0, line.find_first_of(".=]")));
    if (IsOnList(name, kTablesOfRules)) return FileKind::kRules;
    if (IsOnList(name, kTablesOfConfig)) return FileKind::kConfig;
    break;
  }
  return std::nullopt;
}

// Empty for a kind that is no table.
std::vector<const Column*> ColumnsOfKind(FileKind kind) {
  namespace book = book_column;
  if (kind == FileKind::kTicks) return plain_csv::AllColumns();
  if (kind == FileKind::kDefinitions) return DefinitionColumns();
  if (kind == FileKind::kGroups) return {&book::kAccount, &book::kGroup};
  std::vector columns{&book::kProduct, &book::kExpiry, &book::kType, &book::kStrike,
                      &book::kUnderlying};
  if (kind == FileKind::kRiskFactors) {
    columns.push_back(&book::kRiskFactor);
  } else if (kind == FileKind::kNotices) {
    columns.insert(columns.end(), {&book::kAccount, &book::kQuantity, &book::kTime});
  } else if (kind == FileKind::kPositions) {
    columns.insert(columns.end(), {&book::kAccount, &book::kQuantity, &book::kLong, &book::kShort});
  } else {
    columns.clear();
  }
  return columns;
}

HeaderMatch MatchKind(std::string_view start, FileKind kind) {
  return kind == FileKind::kSpot ? MatchSpotColumns(start)
                                 : MatchCsvHeader(start, ColumnsOfKind(kind));
}

// A book may have a time too, but seldom a time of day alone. Notices have no short.
bool LooksLikeNotices(std::string_view start) {
  try {
    const CsvTable table(start, "", ColumnsOfKind(FileKind::kNotices));
    if (!table.HasColumn(book_column::kStrike) || table.size() == 0) return false;
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (!table[i].Number(book_column::kQuantity).IsPositive()) return false;
    }
    const std::string_view time = table[0].Text(book_column::kTime);
    return time.find(':') <= 2 && time.size() <= std::string_view("18:45:00").size();
  } catch (const Error&) {
    return false;
  }
}

std::optional<FileKind> TryRecogniseTable(std::string_view start) {
  if (LooksLikeNotices(start)) return FileKind::kNotices;
  if (LooksLikePositions(start)) return FileKind::kPositions;
  const HeaderMatch risk = MatchKind(start, FileKind::kRiskFactors);
  if (risk.missing.empty() &&
      risk.Matched() >= std::ssize(ColumnsOfKind(FileKind::kRiskFactors)) - 1)
    return FileKind::kRiskFactors;
  if (LooksLikeSpotRates(start)) return FileKind::kSpot;
  return std::nullopt;
}

}  // namespace

std::string StartOfText(const Input& input) {
  InputStream stream(input);
  if (stream.Peek(1).empty()) throw Error("{}: the file is empty", input.Name());
  try {
    return TextPieces(stream).Next().text;
  } catch (const DamageError&) {
    throw;
  } catch (const Error&) {
    // XML may be one line.
    constexpr std::size_t kMaxBytes = 64 << 10;
    InputStream again(input);
    const std::string_view bytes = TextOf(again.Peek(kMaxBytes)).substr(0, kMaxBytes);
    return std::string(bytes.starts_with('<') ? bytes : "");
  }
}

std::optional<FileKind> TryRecogniseFile(const Input& input, std::string_view start,
                                         const TickOptions& options) {
  InputStream stream(input);
  const Bytes bytes = stream.Peek(16);
  if (CaptureFile::Recognises(bytes)) return FileKind::kCapture;
  if (TextOf(bytes).starts_with("SQLite format 3")) return FileKind::kStore;
  if (Trim(start).starts_with('<') && start.find("<channel") != std::string_view::npos)
    return FileKind::kChannels;
  if (const auto kind = TryRecogniseToml(start)) return kind;
  const auto format = TryRecogniseTicks(stream, options);
  if (format && (*format != TickFormat::kPlainCsv || !options.columns.empty()))
    return HoldsOnlyDefinitions(*format) ? FileKind::kDefinitions : FileKind::kTicks;
  // A plain file of ticks asks for the fewest columns, so the other tables come first.
  if (const auto kind = TryRecogniseTable(start)) return kind;
  if (HasCsvHeader(start, DefinitionColumns())) return FileKind::kDefinitions;
  if (format) return FileKind::kTicks;
  return HasCsvHeader(start, ColumnsOfKind(FileKind::kGroups)) ? std::optional(FileKind::kGroups)
                                                               : std::nullopt;
}

void MatchColumns(std::string_view start, Inspection& found) {
  // One heading in common is chance.
  std::ptrdiff_t best = found.kind ? 0 : 1;
  const std::optional<FileKind> known = found.kind;
  for (const FileKind kind :
       {FileKind::kTicks, FileKind::kSpot, FileKind::kPositions, FileKind::kDefinitions,
        FileKind::kRiskFactors, FileKind::kNotices, FileKind::kGroups}) {
    if (known.value_or(kind) != kind) continue;
    HeaderMatch match = MatchKind(start, kind);
    if (match.Matched() <= best) continue;
    best = match.Matched();
    found.kind = kind;
    found.description.columns = std::move(match.columns);
    found.missing = std::move(match.missing);
  }
}

}  // namespace fxfix
