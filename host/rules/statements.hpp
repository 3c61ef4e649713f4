// The rules in force on a date, in plain words.
#pragma once

#include <string>
#include <vector>

#include "host/rules/rulebook.hpp"

namespace fxfix {

struct Statement {
  std::string subject;  // the futures or the product
  std::string topic;
  std::string text;
  std::string source;
};

[[nodiscard]] Statement StateFixing(const FixingRule& rule, std::string subject);
[[nodiscard]] std::vector<Statement> StateRules(const Rulebook& rules, Date date);
// `code` is a future's root or an option product's code. Throws Error if it is neither.
[[nodiscard]] std::vector<Statement> StateRules(const Rulebook& rules, Date date, Symbol code);

}  // namespace fxfix
