// Generates the man page and the shell completion from the commands' declarations.
#include "host/app/cli/commands.hpp"
#include "host/base/features/features.hpp"

namespace fxfix {
namespace {

std::string Roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char character : text) {
    if (character == '\\' || character == '-') escaped += '\\';
    escaped += character;
    if (character == '\n') escaped += "\\&";
  }
  return escaped;
}

// Prose flows, and what follows a blank line is an example.
std::string Details(std::string_view details) {
  const std::size_t example = std::min(details.find("Example"), details.size());
  std::string text =
      example == 0 ? "" : fmt::format(".PP\n{}\n", Roff(Trim(details.substr(0, example))));
  if (example != details.size())
    text += fmt::format(".PP\n.nf\n{}\n.fi\n", Roff(details.substr(example)));
  return text;
}

std::string ManPage(const Commands& commands) {
  std::string page = fmt::format(
      ".TH FXFIX 1 \"\" \"fxfix {}\"\n.SH NAME\nfxfix \\- CME's FX fixing prices, and the options "
      "that they exercise\n"
      ".SH SYNOPSIS\n.B fxfix\n.I COMMAND\n.RI [ OPTION ]...\n.SH DESCRIPTION\n{}\n.SH COMMANDS\n",
      VersionNumber(), Roff(kPurpose));
  for (const auto& command : commands) {
    Arguments arguments;
    const Synopsis synopsis = command->Declare(arguments);
    page += fmt::format(".SS fxfix {}\n{}.\n", synopsis.name, Roff(synopsis.summary));
    for (const Argument& argument : arguments) {
      const bool is_option = argument.name.starts_with('-');
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.{}\n", Roff(argument.name),
                          Roff(is_option ? argument.value : ""), Roff(argument.help),
                          argument.IsRequired() ? " Required." : "");
    }
    page += Details(synopsis.details);
  }
  return page + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH FILES\n.TP\n/etc/fxfix/fxfix.toml\nThe configuration "
                    "of fxfix.service.\n"
                    ".TP\n/usr/share/doc/fxfix\nThe manual.\n",
                    Roff(kExitStatuses));
}

std::string BashCompletion(const Commands& commands) {
  std::vector<std::string> names;
  std::string values;
  std::string options;
  for (const auto& command : commands) {
    Arguments arguments;
    const std::string name = names.emplace_back(command->Declare(arguments).name);
    options += fmt::format("    {}:*:-*) words='--help", name);
    for (const Argument& argument : arguments) {
      if (!argument.name.starts_with('-')) continue;
      options += " " + argument.name;
      if (argument.value.empty() || argument.value == "FILE") continue;
      values += fmt::format("    {}:{}:*) words='{}' ;;\n", name, argument.name,
                            Join(argument.take.choices, " "));
    }
    options += "' ;;\n";
  }
  return fmt::format(R"script(# shellcheck shell=bash
_fxfix() {{
  local words
  case ${{COMP_WORDS[1]}}:$3:$2 in
    "$2:$1:$2") words='{} --help --version' ;;
{}{}    *)
      compopt -o default 2>/dev/null
      return
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -F _fxfix fxfix
)script",
                     Join(names, " "), values, options);
}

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
