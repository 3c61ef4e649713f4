// Databento's JSON, a record to a line. Records with the same keys are read as the rows of a table,
// so that they mean just what they do in CSV.
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <algorithm>
#include <map>

#include "host/base/tables/csv_stream.hpp"
#include "host/market/ticks/readers/databento_csv.hpp"

namespace fxfix {
namespace {

// One record as a line of headings and a line of cells. The members of `hd` count as its own, and
// those of its first level get their names in CSV, such as bid_px_00. Numbers stay text.
class FlatJsonRecord : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, FlatJsonRecord> {
 public:
  // Returns the cause if the line is no record.
  [[nodiscard]] std::optional<std::string_view> Parse(std::string_view line) {
    headings.clear();
    cells.clear();
    depth_ = 0;
    level_ = -1;
    if (!line.starts_with('{') || line.find('\0') != std::string_view::npos)
      return "It is no object.";
    line_ = line;
    rapidjson::InsituStringStream stream(line_.data());
    const rapidjson::ParseResult result =
        reader_.Parse<rapidjson::kParseInsituFlag | rapidjson::kParseNumbersAsStringsFlag>(stream,
                                                                                           *this);
    if (result.Code() == rapidjson::kParseErrorTermination) return "It is nested as none is.";
    if (result.IsError()) return rapidjson::GetParseError_En(result.Code());
    return std::nullopt;
  }

  // The parser calls these, and stops at one that returns false. RawNumber goes to String.
  bool Null() { return Add(""); }
  bool Bool(bool value) { return Add(value ? "true" : "false"); }
  bool String(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    return Add({text, size});
  }
  bool Key(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    key_ = {text, size};
    return true;
  }
  bool StartObject() {
    if (level_ >= 0) ++level_;
    return ++depth_ <= 2;
  }
  bool EndObject(rapidjson::SizeType /*members*/) { return --depth_ >= 0; }
  bool StartArray() { return key_ == "levels" && depth_ == 1 && ++level_ == 0; }
  bool EndArray(rapidjson::SizeType /*elements*/) {
    level_ = -1;
    return true;
  }

  std::string headings;
  std::string cells;

 private:
  static void Append(std::string& line, std::string_view text, std::string_view suffix = "") {
    line += line.empty() ? "\"" : ",\"";
    if (std::ranges::all_of(text, [](char letter) { return letter > '"'; })) {
      line += text;
    } else {
      for (const char letter : text) {
        if (letter == '"') line += '"';
        line += letter == '\n' || letter == '\r' ? ' ' : letter;
      }
    }
    line.append(suffix) += '"';
  }

  bool Add(std::string_view value) {
    if (level_ > 1) return true;
    Append(headings, key_, level_ == 1 ? "_00" : "");
    Append(cells, value);
    return true;
  }

  rapidjson::Reader reader_;
  std::string line_;  // which the parser overwrites
  std::string_view key_;
  int depth_ = 0;
  int level_ = -1;  // within `levels`, from 1
};

bool IsJsonDefinition(std::string_view record) noexcept {
  return record.find("\"raw_symbol\"") != std::string_view::npos &&
         record.find("\"min_price_increment\"") != std::string_view::npos;
}

// A piece of JSON as CSV: each run of records that have the same keys, up to any bad line.
struct JsonRuns {
  struct Run {
    std::string headings;
    std::size_t first_line = 0;
    std::string rows{};
  };

  void Flatten(const std::string& path) {
    runs.clear();
    FlatJsonRecord record;
    bool is_in_run = false;
    std::size_t number = piece.first_line;
    for (std::string_view rest = piece.text; !rest.empty(); ++number) {
      const std::string_view line = Trim(TakeUntil(rest, '\n'));
      if (line.empty()) {
        is_in_run = false;
        continue;
      }
      if (const auto cause = record.Parse(line)) {
        if (is_in_run) runs.back().rows.clear();
        failure = fmt::format(
            "{}:{}: the line is not one record of Databento's JSON. {} `jq -c {}` puts each on a "
            "line",
            path, number, *cause, line.starts_with('[') ? "'.[]'" : ".");
        return;
      }
      if (!is_in_run || record.headings != runs.back().headings)
        runs.push_back({record.headings, number});
      is_in_run = true;
      runs.back().rows.append(record.cells) += '\n';
    }
  }

  TextPiece piece;
  std::vector<Run> runs;
  std::string failure;
};

class DatabentoJsonReader {
 public:
  explicit DatabentoJsonReader(TickReading& reading) : reading_(reading), reporter_(reading) {}

  void Read() {
    const auto flatten = [this](JsonRuns& next) { next.Flatten(reading_.stream.Name()); };
    TextPieces pieces(reading_.stream, reading_.options.pieces);
    pieces.Pass(JsonRuns(), flatten, [this](JsonRuns& next) {
      for (const JsonRuns::Run& run : next.runs) ReadRun(run);
      if (!next.failure.empty()) throw Error("{}", next.failure);
      reading_.visitor.progress(next.piece.position);
      return true;
    });
    reporter_.Finish("JSON");
  }

 private:
  struct Table {
    Table(const std::string& headings, TickReading& reading, databento::Reporter& reporter)
        : reader(IsJsonDefinition(headings), reading, reporter),
          rows(headings, reading.stream.Name(), reader.Columns(), {DecimalMark::kPoint}) {}

    databento_csv::RowReader reader;
    CsvTable rows;
  };

  void ReadRun(const JsonRuns::Run& run) {
    constexpr std::size_t kMaxTables = 32;
    const auto& [headings, first_line, rows] = run;
    if (headings.find("\"ts_event\"") == std::string::npos ||
        headings.find("\"instrument_id\"") == std::string::npos) {
      throw Error("{}:{}: the record has no ts_event or no instrument_id", reading_.stream.Name(),
                  first_line);
    }
    Table& table = tables_.try_emplace(headings, headings, reading_, reporter_).first->second;
    if (tables_.size() > kMaxTables) {
      throw Error("{}:{}: over the limit of {} kinds of record", reading_.stream.Name(), first_line,
                  kMaxTables);
    }
    table.rows.ReplaceRows(rows, first_line);
    for (std::size_t i = 0; i < table.rows.size(); ++i) table.reader.Read(table.rows[i]);
  }

  TickReading& reading_;
  databento::Reporter reporter_;
  std::map<std::string, Table> tables_;  // by their headings
};

}  // namespace

std::optional<TickFormat> TryRecogniseDatabentoJson(std::string_view text) noexcept {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  if ((!text.starts_with('{') && !text.starts_with('[')) ||
      text.find("\"ts_event\"") == std::string_view::npos ||
      text.find("\"instrument_id\"") == std::string_view::npos)
    return std::nullopt;
  return IsJsonDefinition(TakeUntil(text, '\n')) ? TickFormat::kDatabentoJsonDefinitions
                                                 : TickFormat::kDatabentoJson;
}

void ReadDatabentoJson(TickReading& reading) { DatabentoJsonReader(reading).Read(); }

}  // namespace fxfix
