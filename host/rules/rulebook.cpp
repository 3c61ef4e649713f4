#include "host/rules/rulebook.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

const Future* Rulebook::FindFuture(std::string_view root) const noexcept {
  for (const Future& future : futures) {
    if (future.root == root) return &future;
  }
  return nullptr;
}

const Future* Rulebook::FindFutureOf(Symbol contract) const noexcept {
  const auto name = ContractName::TryParse(contract.View());
  return name ? FindFuture(name->root) : nullptr;
}

void Rulebook::RequireCovers(Date date) const {
  if (date < first_date) {
    throw Error("the rulebook starts on {}, so it has no rules for {}", FormatDate(first_date),
                FormatDate(date));
  }
}

}  // namespace fxfix
