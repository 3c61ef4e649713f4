#include "host/app/cli/commands.hpp"
#include "host/app/cli/replay_options.hpp"
#include "host/app/cli/store_options.hpp"
#include "host/app/cli/values.hpp"
#include "host/app/replay/diagnosis.hpp"
#include "host/base/os/clocks.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/output/formats/exercise_report.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/table.hpp"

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
    arguments.push_back({"--store", "FILE",
                         "Keep the results and their evidence in this SQLite file",
                         Into(store_path_, AsText)});
    arguments.push_back({"--reinstate", "",
                         "Put these results in force even if the store has corrected them since",
                         Raise(reinstates_)});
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
    replay_.request.needed = [&](const Calendar& known) { return FixingsNeeded(portfolio, known); };
    replay_.request.settlements_suffice = positions_path_.has_value();
    if (reinstates_ && !store_path_) throw UsageError("--reinstate goes with --store");
    std::optional<Store> store;
    if (store_path_) store.emplace(*store_path_, Store::Access::kWrite);
    replay_.request.pipeline.keeps_ticks = store.has_value();
    replay_.request.keep_day = [&](const std::vector<FixingRecord>& fixing_records,
                                   const std::string& source) {
      if (store) Note(store->Put(fixing_records, From(source)));
    };
    const ReplayResult result = replay_.Run(calendar, console);

    Resolver resolver(calendar);
    Prices prices(rules, given_, result.fixings, result.settlements, selection.window.has_value());
    const ExerciseReport exercised = ExerciseOn(result.dates, portfolio, resolver, prices);
    if (selection.window && !exercised.exercises.empty())
      console.Warn("the positions are decided against --window, which is not CME's fixing");
    for (const std::string& missing : MissingPrices(exercised, portfolio)) console.Warn(missing);
    for (const std::string& warning : prices.Warnings()) console.Warn(warning);

    Print(result, exercised, rules, console);
    if (store) Keep(result, exercised, rules, *store, console);
    if (!result.failures.empty()) return Exit::kError;
    return AreFinal(result.fixings) && exercised.IsDecided() ? Exit::kDone : Exit::kNotFinal;
  }

 private:
  [[nodiscard]] Store::Attribute From(const std::string& source) const {
    return [provenance = Provenance{.stored_at = ReadClocks().wall,
                                    .source = source,
                                    .reinstates = reinstates_}](const Revision& /*unused*/) {
      return provenance;
    };
  }

  void Note(const std::vector<Receipt>& receipts) {
    receipts_.insert(receipts_.end(), receipts.begin(), receipts.end());
  }

  void Keep(const ReplayResult& result, const ExerciseReport& exercised, const Rulebook& rules,
            Store& store, Console& console) {
    const Store::Attribute attribute = From(NameInput(replay_.request));
    const bool is_whole_book = positions_path_ && !replay_.request.pipeline.selection.window;
    Note(store.Put(result.fixing_records, attribute));
    Note(store.Put(DecisionsOf(exercised), is_whole_book ? result.dates : std::set<Date>{}, rules,
                   attribute));
    TellReceipts(store, receipts_, console);
  }

  void Print(const ReplayResult& result, const ExerciseReport& exercised, const Rulebook& rules,
             Console& console) const {
    const Reconciliation reconciliation = Reconcile(result.fixings, rules.assumptions.reading);
    std::vector sections{FixingsSection(result.fixings), ExercisesSection(exercised),
                         FeedSection(result.counters)};
    if (positions_path_)
      sections.insert(sections.end(), {HedgesSection(exercised), PositionsSection(exercised)});
    if (result.tick_records)
      sections.push_back(SingleSection("ticks", {{"records", *result.tick_records}}));
    if (!result.card.empty()) {
      const auto& failure = result.card_failure;
      sections.push_back(SingleSection(
          "card",
          {{"name", result.card}, {"failure", failure ? Cell(Describe(*failure)) : Cell()}}));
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
  }

  ReplayOptions replay_;
  RulesOptions rules_;
  FormatOptions format_;
  std::optional<std::string> positions_path_;
  std::vector<GivenPrice> given_;
  std::optional<std::string> store_path_;
  bool reinstates_ = false;
  std::vector<Receipt> receipts_;
};

}  // namespace

std::unique_ptr<Command> MakeReplayCommand() { return std::make_unique<ReplayCommand>(); }

}  // namespace fxfix
