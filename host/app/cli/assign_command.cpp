#include "host/app/cli/book_options.hpp"

#include "host/app/cli/commands.hpp"
#include "host/base/values/random.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/output/formats/exercise_report.hpp"

namespace fxfix {
namespace {

class AssignCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    options_.DeclareFirst(arguments, "The day of the notices, as YYYY-MM-DD");
    arguments.push_back({"--notices", "FILE",
                         "CSV of account,product,expiry,type,strike,quantity,time",
                         Into(notices_path_, AsText), Times::kOnce});
    arguments.push_back({"--seed", "NUMBER",
                         "Repeats an earlier draw; a new seed is chosen by default",
                         Into(seed_, AsSeed)});
    options_.DeclareLast(arguments);
    return {
        "assign", "Take early exercise notices for American options, and assign them at random",
        "The positions must hold every short of each series. A notice that the rules do not allow "
        "is listed\n"
        "as rejected, with the reason.\n\n"
        "Example:\n  fxfix assign --date 2017-03-01 --positions book.csv --notices notices.csv"};
  }

  Exit Run(Console& console) override {
    LoadedBook book(options_, console);
    const Notices notices = ReadNotices(notices_path_, options_.spelling);
    if (const std::int64_t cancelled =
            notices.requests.read.skipped[static_cast<std::size_t>(SkippedRow::kClosed)];
        cancelled != 0)
      console.Note(
          fmt::format("{}: skipped {}", notices_path_, Counted(cancelled, "cancelled notice")));
    const std::uint64_t seed = seed_ ? *seed_ : FreshSeed();
    const auto rows = Assign(options_.date, notices, book.portfolio, book.resolver, seed);
    for (std::size_t i = 0; i < notices.times.size(); ++i) {
      if (rows[i].note.empty()) continue;
      console.Warn(fmt::format("{}: the notice is rejected: {}",
                               notices.requests.PlaceOf(notices.requests.positions[i]),
                               rows[i].note));
    }
    if (options_.format.format == Format::kCsv)
      console.Note(fmt::format("drawn with --seed {}", seed));
    ShowPositionsRead(book.portfolio, options_.format.format, console);
    options_.format.PrintTable(console,
                               {AssignmentsSection(rows), SingleSection("draw", {{"seed", seed}}),
                                PositionsReadSection(book.portfolio)},
                               fmt::format("Early exercise on {}, drawn with --seed {}\n\n",
                                           FormatDate(options_.date), seed));
    return Exit::kDone;
  }

 private:
  BookOptions options_;
  std::string notices_path_;
  std::optional<std::uint64_t> seed_;
};

}  // namespace

std::unique_ptr<Command> MakeAssignCommand() { return std::make_unique<AssignCommand>(); }

}  // namespace fxfix
