#include <exception>

#include "host/cli/commands.hpp"
#include "host/core/error.hpp"

namespace fxfix {
namespace {

Exit Main(std::vector<std::string> words) {
  Console console;
  try {
    Commands commands;
    for (const auto make :
         {MakeReplayCommand, MakeRunCommand, MakeDoctorCommand, MakeHistoryCommand,
          MakeExplainCommand, MakeVerifyCommand, MakeReportCommand, MakeMergeCommand,
          MakeReconcileCommand, MakeExerciseCommand, MakeAssignCommand, MakeAccountabilityCommand,
          MakeCalendarCommand, MakeProductsCommand, MakeRulesCommand, MakeStrikesCommand,
          MakeSimulateCommand, MakeSelftestCommand}) {
      commands.push_back(make());
    }
    Command* const command = ParseCommandLine(commands, std::move(words), console);
    const Exit exit = command != nullptr ? command->Run(console) : Exit::kDone;
    console.Flush();
    return exit;
  } catch (const UsageError& error) {
    console.Fail(error.what());
    console.Note("--help shows the usage");
    return Exit::kUsage;
  } catch (const std::exception& error) {
    console.Fail(error.what());
    return Exit::kError;
  }
}

}  // namespace
}  // namespace fxfix

int main(int argc, char** argv) { return static_cast<int>(fxfix::Main({argv + 1, argv + argc})); }
