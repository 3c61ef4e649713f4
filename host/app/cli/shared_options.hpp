// Options that several commands have, and what they do.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/app/cli/command.hpp"
#include "host/app/replay/replay.hpp"
#include "host/base/tables/csv_table.hpp"
#include "host/exercise/positions/position.hpp"
#include "host/exercise/prices.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

struct FormatOptions {
  void Declare(Arguments& arguments);
  // CSV holds one section: the one asked for, or else the one at `main_section`.
  void Print(Console& console, const std::vector<Section>& sections,
             const std::function<void(const Output&)>& write_table,
             std::size_t main_section = 0) const;
  // The table is the first section, under this heading.
  void PrintTable(Console& console, const std::vector<Section>& sections,
                  std::string_view heading = "") const;

  Format format = Format::kTable;
  std::optional<std::string> section;
};

struct RulesOptions {
  void Declare(Arguments& arguments);
  [[nodiscard]] Rulebook Load() const;

  std::vector<std::string> amendments;
  std::vector<Date> closures;
};

struct DefinitionsOption {
  void Declare(Arguments& arguments);
  // The calendar learns the options. Of the rest, the currencies and the selection are wanted.
  KnownInstruments Load(Calendar& calendar, const Spelling& spelling, Console& console,
                        const Selection& selection = {}) const;

  std::vector<std::string> paths;
};

void DeclareEngine(Arguments& arguments, EngineChoice& engine);
void DeclareOffload(Arguments& arguments, EngineChoice& engine);
// Throws UsageError if its options do not go together.
void CheckEngine(const EngineChoice& engine);
void DeclareSpelling(Arguments& arguments, Spelling& spelling);
void DeclareGivenPrices(Arguments& arguments, std::vector<GivenPrice>& prices, std::string help);
// Says what was read: above a table, and on standard error beside CSV. JSON has a member for it.
void ShowPositionsRead(const Portfolio& portfolio, Format format, Console& console);

void WarnOfConflicts(const Calendar& calendar, Console& console);

}  // namespace fxfix
