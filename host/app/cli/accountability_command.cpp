#include "host/app/cli/book_options.hpp"

#include "host/app/cli/commands.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/output/formats/exercise_report.hpp"

namespace fxfix {
namespace {

class AccountabilityCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    options_.DeclareFirst(arguments, "The day to report, as YYYY-MM-DD");
    arguments.push_back(
        {"--risk-factors", "FILE",
         "CSV of product,expiry,type,strike,risk_factor, from the business day before",
         Into(risk_path_, AsText), Times::kOnce});
    arguments.push_back({"--groups", "FILE",
                         "CSV of account,group, for accounts under common control",
                         Into(groups_path_, AsText)});
    DeclareGivenPrices(arguments, given_, "The price against which that day's options expire");
    options_.DeclareLast(arguments);
    return {"accountability",
            "Compare futures-equivalents with the accountability level, before and after expiry",
            "Futures count too: give them the type \"future\" and their symbol as the product.\n\n"
            "Example:\n  fxfix accountability --date 2026-03-06 --positions book.csv "
            "--risk-factors risk.csv \\\n"
            "      --groups groups.csv --fixing 6BH6=1.2950"};
  }

  Exit Run(Console& console) override {
    LoadedBook book(options_, console);
    const RiskFactors risk = ReadRiskFactors(risk_path_, options_.spelling);
    const AccountGroups groups = groups_path_ ? ReadAccountGroups(*groups_path_) : AccountGroups{};
    Prices prices(book.rules, given_);
    const ExerciseReport expiries =
        ExerciseOn({options_.date}, book.portfolio, book.resolver, prices);
    RequirePrices(expiries, book.portfolio);
    const auto report =
        MeasureExposures(options_.date, book.portfolio, expiries, risk, groups, book.resolver);
    for (const std::string& warning : prices.Warnings()) console.Warn(warning);
    if (report.expired != 0)
      console.Warn(Counted(report.expired, "position") +
                   " had expired before that day, and counted for nothing");

    ShowPositionsRead(book.portfolio, options_.format.format, console);
    options_.format.PrintTable(
        console, {ExposuresSection(report), PositionsReadSection(book.portfolio)},
        fmt::format("Net futures-equivalents, before and after the expiries of {}\n\n",
                    FormatDate(options_.date)));
    return Exit::kDone;
  }

 private:
  BookOptions options_;
  std::string risk_path_;
  std::optional<std::string> groups_path_;
  std::vector<GivenPrice> given_;
};

}  // namespace

std::unique_ptr<Command> MakeAccountabilityCommand() {
  return std::make_unique<AccountabilityCommand>();
}

}  // namespace fxfix
