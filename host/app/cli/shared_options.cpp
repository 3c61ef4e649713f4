#include "host/app/cli/shared_options.hpp"

#include "host/app/cli/values.hpp"
#include "host/market/definitions/definitions.hpp"
#include "host/output/formats/csv.hpp"
#include "host/output/formats/exercise_report.hpp"
#include "host/output/formats/json.hpp"
#include "host/output/formats/table.hpp"
#include "host/rules/product_search.hpp"

namespace fxfix {

void FormatOptions::Declare(Arguments& arguments) {
  arguments.push_back(
      {"--format", "FORMAT", "table (the default), json or csv", Into(format, AsName<Format>)});
  arguments.push_back(
      {"--section", "NAME", "Which member of the JSON to write as CSV", Into(section, AsText)});
}

void FormatOptions::Print(Console& console, const std::vector<Section>& sections,
                          const std::function<void(const Output&)>& write_table,
                          std::size_t main_section) const {
  const Output output = [&](std::string_view text) { console.Print(text); };
  if (section && format != Format::kCsv) throw UsageError("--section goes with --format csv");
  if (format == Format::kTable) return write_table(output);
  if (format == Format::kJson) return WriteJson(sections, output);

  std::vector<std::string_view> names;
  for (const Section& candidate : sections) {
    if (candidate.name == section.value_or(std::string(sections[main_section].name)))
      return WriteCsv(candidate, output);
    names.push_back(candidate.name);
  }
  throw UsageError("--section {}: must be one of {}", *section, Join(names, ", "));
}

void FormatOptions::PrintTable(Console& console, const std::vector<Section>& sections,
                               std::string_view heading) const {
  Print(console, sections, [&](const Output& output) {
    output(heading);
    WriteTable(sections.front(), output);
  });
}

void RulesOptions::Declare(Arguments& arguments) {
  arguments.push_back({"--rules", "FILE",
                       "TOML that amends the built-in rulebook; see `fxfix rules --toml`",
                       Onto(amendments, AsText), Times::kAny});
  arguments.push_back({"--closed", "DATE",
                       "A day on which the futures market unexpectedly stayed shut",
                       Onto(closures, AsDate), Times::kAny});
}

Rulebook RulesOptions::Load() const { return LoadRulebook(amendments, closures); }

void DefinitionsOption::Declare(Arguments& arguments) {
  arguments.push_back({"--definitions", "FILE",
                       "CME's secdef.dat, Databento's definitions, or a CSV of "
                       "security_id,symbol,display_factor,tick",
                       Onto(paths, AsText), Times::kAny});
}

KnownInstruments DefinitionsOption::Load(Calendar& calendar, const Spelling& spelling,
                                         Console& console, const Selection& selection) const {
  return LoadDefinitions(paths, spelling, calendar, selection,
                         [&](Progress progress) { console.ShowProgress(progress); });
}

void DeclareEngine(Arguments& arguments, EngineChoice& engine) {
  arguments += {
      {"--engine", "ENGINE",
       "cpu; xrt: the FPGA kernel on a card; or rtl: the same under Verilator. The default "
       "is " +
           std::string(NameOf(engine.kind)),
       Into(engine.kind, AsName<EngineKind>)},
      {"--xclbin", "FILE", "The kernel for your card; without it, xrt uses a simulated card",
       Into(engine.card.xclbin, AsText)},
      {"--card-timeout", "MS",
       "How long a batch may take: 100, 20000 if simulated, an hour in hw_emu",
       Into(engine.card.timeout, AsNumber<std::chrono::milliseconds>(1, 3'600'000))},
  };
}

void DeclareOffload(Arguments& arguments, EngineChoice& engine) {
  arguments.push_back(
      {"--offload", "WHAT",
       "events (the default), or packets: rtl or xrt decodes the feed and keeps its own books",
       Into(engine.card.offload, AsName<Offload>)});
}

void CheckEngine(const EngineChoice& engine) {
  if (engine.kind == EngineKind::kCpu && engine.TakesPackets())
    throw UsageError("--offload packets goes with --engine rtl or xrt");
  if (engine.kind == EngineKind::kCpu && !engine.card.has_shadow)
    throw UsageError("--no-shadow goes with --engine xrt");
  if (engine.card.xclbin && engine.kind != EngineKind::kXrt)
    throw UsageError("--xclbin goes with --engine xrt");
}

void DeclareSpelling(Arguments& arguments, Spelling& spelling) {
  arguments.push_back({"--date-order", "ORDER", "dmy or mdy, if a CSV's dates could be either",
                       Into(spelling.date_order, AsName<DateOrder>)});
  arguments.push_back({"--decimal-mark", "MARK",
                       "point or comma, if a CSV's numbers could have either",
                       Into(spelling.decimal_mark, AsName<DecimalMark>)});
}

void DeclareGivenPrices(Arguments& arguments, std::vector<GivenPrice>& prices, std::string help) {
  const auto parse = [](const std::string& text) {
    return OrRefuse(GivenPrice::TryParse(text),
                    "like 6EH6=1.0850, 6EH7@09:00=1.0561 or 6EH7@settlement=1.0565");
  };
  arguments.push_back(
      {"--fixing", "SYMBOL=PRICE...", std::move(help), Onto(prices, parse), Times::kAny});
}

void ShowPositionsRead(const Portfolio& portfolio, Format format, Console& console) {
  const std::string text = DescribePositionsRead(portfolio);
  if (format == Format::kCsv) console.Note(fmt::format("{}: {}", portfolio.path, text));
  if (format == Format::kTable)
    WriteParagraph("Read: ", text, [&](std::string_view line) { console.Print(line); });
}

void WarnOfConflicts(const Calendar& calendar, Console& console) {
  for (const std::string& conflict : Conflicts(calendar)) console.Warn(conflict);
}

}  // namespace fxfix
