// The options of the commands that work on a file of positions, and what those options load.
#pragma once

#include "host/app/cli/shared_options.hpp"
#include "host/exercise/positions/series.hpp"

namespace fxfix {

struct BookOptions {
  // The date and the positions come first in --help, and the rest after the command's own.
  void DeclareFirst(Arguments& arguments, std::string date_help);
  void DeclareLast(Arguments& arguments);

  Date date{};
  std::string positions_path;
  DefinitionsOption definitions;
  RulesOptions rules;
  Spelling spelling;
  FormatOptions format;
};

struct LoadedBook {
  LoadedBook(const BookOptions& options, Console& console);

  Rulebook rules;
  Calendar calendar{rules};
  Resolver resolver{calendar};
  Portfolio portfolio;
};

}  // namespace fxfix
