#include "host/app/cli/commands.hpp"
#include "host/app/cli/manual.hpp"
#include "host/app/cli/values.hpp"

namespace fxfix {
namespace {

class ManualCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    arguments.push_back({"--completion", "", "Print the completion script for bash instead",
                         SetFlag(wants_completion_)});
    return {"manual", "Print the man page",
            "Examples:\n  fxfix manual | man -l -\n  source <(fxfix manual --completion)"};
  }

  Exit Run(Console& console) override {
    console.Print((wants_completion_ ? BashCompletion : ManPage)(AllCommands()));
    return Exit::kDone;
  }

 private:
  bool wants_completion_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeManualCommand() { return std::make_unique<ManualCommand>(); }

}  // namespace fxfix
