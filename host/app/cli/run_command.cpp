#include "host/app/cli/commands.hpp"
#include "host/app/live/appliance.hpp"

namespace fxfix {
namespace {

class RunCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    arguments += {
        {"--config", "FILE", "The configuration, in TOML", Into(path_, AsText)},
        {"--store", "FILE", "The store, in place of the configuration's", Into(store_, AsText)},
        {"--example", "", "Print a commented configuration to start from", SetFlag(wants_example_)},
        {"--format", "FORMAT",
         "json (the default): a line for each event; table: the same in words; "
         "csv: the fixings",
         Into(format_, AsName<Format>)},
    };
    return {"run", "Work out the fixings from the live feed, until it is stopped",
            "SIGTERM stops it. SIGHUP reads the spot and the positions again, and repeats the "
            "day's results.\n\n"
            "Example:\n  fxfix run --example > fxfix.toml\n  fxfix doctor --config fxfix.toml\n"
            "  fxfix run --config fxfix.toml"};
  }

  Exit Run(Console& console) override {
    if (wants_example_ == path_.has_value()) throw UsageError("give either --config or --example");
    if (wants_example_) {
      console.Print(ExampleSettings());
    } else {
      Settings settings = ReadSettings(*path_);
      if (store_) settings.store = store_;
      RunAppliance(settings, format_);
    }
    return Exit::kDone;
  }

 private:
  std::optional<std::string> path_;
  std::optional<std::string> store_;
  bool wants_example_ = false;
  Format format_ = Format::kJson;
};

}  // namespace

std::unique_ptr<Command> MakeRunCommand() { return std::make_unique<RunCommand>(); }

}  // namespace fxfix
