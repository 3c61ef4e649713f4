// The one file that includes CLI11.
#include <CLI/CLI.hpp>
#include <algorithm>

#include "host/app/cli/command.hpp"
#include "host/base/features/features.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/suggestion.hpp"
#include "host/base/values/text.hpp"
#include "host/output/formats/table.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kHelpColumn = 28;

std::string Version() {
  const auto lacking = NamesOfFeaturesLeftOut();
  return fmt::format("fxfix {}{}{}", VersionNumber(), lacking.empty() ? "" : ", built without ",
                     Join(lacking, ", "));
}

std::string Wrapped(const std::string& help) {
  std::string text;
  WriteParagraph(std::string(kHelpColumn, ' '), help,
                 [&](std::string_view line) { text.append(Trim(line)).append("\n"); });
  return std::string(Trim(text));
}

void Add(CLI::App& app, const Argument& argument) {
  if (argument.value.empty()) {
    app.add_flag_callback(
        argument.name, [take = argument.take] { take.value(""); }, Wrapped(argument.help));
    return;
  }
  const auto take_all = [argument](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        argument.take.value(value);
      } catch (const UsageError& error) {
        throw UsageError("{} {}: {}", argument.name, value, error.what());
      }
    }
    return true;
  };
  CLI::Option& option = *app.add_option(argument.name, take_all, Wrapped(argument.help));
  const bool repeats = argument.times == Times::kAny || argument.times == Times::kAtLeastOnce;
  const bool is_positional = !argument.name.starts_with('-');
  option.required(argument.IsRequired());
  if (repeats) option.multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  // "SYMBOL=PRICE..." takes several values after one flag; other options would swallow the files.
  if (repeats && (is_positional || argument.value.ends_with("...")))
    option.expected(1, -1)->allow_extra_args();
  option.option_text(is_positional ? " " : argument.value);
}

std::string Suggestion(const std::string& word, const std::vector<std::string>& known) {
  const std::vector<std::string_view> candidates(known.begin(), known.end());
  const auto nearest = TrySuggest(word.substr(0, word.find('=')), candidates);
  return nearest ? fmt::format("; did you mean {}?", *nearest) : "";
}

// CLI11 would report a missing option first, which hides the typo that caused it.
void RefuseUnknown(const std::vector<std::string>& words, const std::vector<std::string>& commands,
                   const std::vector<std::vector<std::string>>& options) {
  if (words.empty() || words.front().starts_with('-')) return;
  const auto command = std::ranges::find(commands, words.front());
  if (command == commands.end())
    throw UsageError("\"{}\" is no command{}", words.front(), Suggestion(words.front(), commands));
  const auto& known = options[static_cast<std::size_t>(command - commands.begin())];
  for (const std::string& word : words) {
    if (word == "--") break;
    if (word.starts_with("--") && std::ranges::count(known, word.substr(0, word.find('='))) == 0) {
      throw UsageError("{} has no option {}{}", *command, word, Suggestion(word, known));
    }
  }
}

}  // namespace

Command* ParseCommandLine(const Commands& commands, std::vector<std::string> words,
                          Console& console) {
  CLI::App app(std::string(kPurpose), "fxfix");
  app.set_version_flag("--version", Version());
  app.get_formatter()->column_width(kHelpColumn);
  app.require_subcommand(1);

  std::vector<std::string> names;
  std::vector<std::vector<std::string>> options;
  for (const auto& command : commands) {
    Arguments arguments;
    const Synopsis synopsis = command->Declare(arguments);
    CLI::App& parser = *app.add_subcommand(synopsis.name, synopsis.summary);
    parser.footer(synopsis.details);
    names.push_back(synopsis.name);
    options.push_back({"--help"});
    // The options of all commands would take a millisecond to build.
    if (std::ranges::find(words, synopsis.name) == words.end()) continue;
    for (const Argument& argument : arguments) {
      Add(parser, argument);
      options.back().push_back(argument.name);
    }
  }
  app.footer(fmt::format("Exit status: {}\n`fxfix COMMAND --help` says more about each command.",
                         kExitStatuses));

  RefuseUnknown(words, names, options);
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::CallForVersion& version) {
    console.Print(std::string(version.what()) + "\n");
    return nullptr;
  } catch (const CLI::Success&) {
    console.Print(app.help());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    if (app.get_subcommands().empty()) throw UsageError("name a command: {}", Join(names, ", "));
    throw UsageError("{}", error.what());
  }
  const auto chosen = std::ranges::find(names, app.get_subcommands().front()->get_name());
  return commands[static_cast<std::size_t>(chosen - names.begin())].get();
}

}  // namespace fxfix
