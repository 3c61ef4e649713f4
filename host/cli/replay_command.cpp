#include "host/cli/commands.hpp"
#include "host/cli/replay_options.hpp"
#include "host/cli/values.hpp"
#include "host/publish/exercise_report.hpp"
#include "host/publish/fixing_report.hpp"
#include "host/publish/table.hpp"
#include "host/reference/position_files.hpp"

namespace fxfix {
namespace {

class ReplayCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    replay_.Declare(arguments);
    arguments.push_back({"--positions", "FILE",
                         "CSV of account,product,expiry,type,strike,quantity, to be exercised",
                         Into(positions_path_, AsText)});
    DeclareGivenPrices(arguments, given_, "A settlement price, or a fixing that the capture lacks");
    rules_.Declare(arguments);
    DeclareSpelling(arguments, replay_.spelling);
    format_.Declare(arguments);
    return {"replay",
            "Work out the fixings in captures or tick files, and exercise positions against them",
            "Reports each window that the capture touches, for each nearby quarterly future and "
            "for any other\n"
            "future on which an option expires that day. Exits with 3 if a fixing is not final.\n\n"
            "Examples:\n"
            "  fxfix replay morning.pcap --spot spot.csv --positions book.csv\n"
            "  fxfix replay line-a.pcap line-b.pcap --definitions secdef.dat.gz --format json\n"
            "  fxfix replay evening.pcap --symbol 6EZ6 --window 17:00:00-17:00:30 --verify"};
  }

  Exit Run(Console& console) override {
    const Rulebook rules = rules_.Load();
    Calendar calendar(rules);
    if (!given_.empty() && !positions_path_) throw UsageError("--fixing goes with --positions");
    const Portfolio portfolio =
        positions_path_ ? ReadPositions(*positions_path_, replay_.spelling) : Portfolio{};
    const Selection& selection = replay_.request.pipeline.selection;
    replay_.request.needed = [&] { return FixingsNeeded(portfolio, calendar); };
    replay_.request.settlements_suffice = positions_path_.has_value();
    const ReplayResult result = replay_.Run(calendar, console);

    Resolver resolver(calendar);
    Prices prices(rules, given_, result.fixings, result.settlements, selection.window.has_value());
    const ExerciseReport exercised = ExerciseOn(result.dates, portfolio, resolver, prices);
    if (selection.window && !exercised.exercises.empty())
      console.Warn("the positions are decided against --window, which is not CME's fixing");
    for (const std::string& missing : MissingPrices(exercised, portfolio)) console.Warn(missing);
    for (const std::string& warning : prices.Warnings()) console.Warn(warning);

    const Reconciliation reconciliation = Reconcile(result.fixings, rules.assumptions.reading);
    std::vector sections{FixingsSection(result.fixings), ExercisesSection(exercised),
                         FeedSection(result.counters)};
    if (positions_path_)
      sections.insert(sections.end(), {HedgesSection(exercised), PositionsSection(exercised)});
    if (result.tick_records)
      sections.push_back(SingleSection("ticks", {{"records", *result.tick_records}}));
    if (!result.card.empty()) {
      const auto& trouble = result.card_trouble;
      sections.push_back(SingleSection(
          "card",
          {{"name", result.card}, {"failure", trouble ? Cell(Describe(*trouble)) : Cell()}}));
    }
    if (reconciliation.compared != 0) sections.push_back(ReconciliationSection(reconciliation));
    const auto write_table = [&](const Output& output) {
      WriteFixings(result.fixings, rules.chicago, output);
      if (result.tick_records) {
        output(fmt::format("Ticks: {}.\n",
                           Counted(static_cast<std::int64_t>(*result.tick_records), "record")));
      } else {
        WriteParagraph("Feed: ", DescribeFeed(result.counters), output);
      }
      WriteReconciliationInBrief(reconciliation, output);
      if (!positions_path_) return;
      output("\n");
      WriteExercises(exercised, output);
    };
    format_.Print(console, sections, write_table, positions_path_ ? 1 : 0);
    return AreFinal(result.fixings) && exercised.IsDecided() ? Exit::kDone : Exit::kNotFinal;
  }

 private:
  ReplayOptions replay_;
  RulesOptions rules_;
  FormatOptions format_;
  std::optional<std::string> positions_path_;
  std::vector<GivenPrice> given_;
};

}  // namespace

std::unique_ptr<Command> MakeReplayCommand() { return std::make_unique<ReplayCommand>(); }

}  // namespace fxfix
