#include "host/exercise/positions/position.hpp"

namespace fxfix {

const Account& Catalogue::AccountNamed(std::string_view name) {
  const auto is_same = [&](std::uint32_t number) { return accounts_[number].name == name; };
  const std::uint32_t number = names_.FindOrAdd(HashOfText(name), accounts_.size(), is_same);
  if (number == accounts_.size()) accounts_.push_back({std::string(name), number});
  return accounts_[number];
}

const PositionTerms& Catalogue::Add(const PositionTerms& terms) {
  PositionTerms& added = terms_.emplace_back(terms);
  added.number = static_cast<std::uint32_t>(terms_.size() - 1);
  return added;
}

std::vector<const Position*> Portfolio::FirstOfEachTerms() const {
  std::vector<const Position*> firsts;
  std::vector<bool> is_seen(catalogue->Terms().size());
  for (const Position& position : positions) {
    if (is_seen[position.terms->number]) continue;
    is_seen[position.terms->number] = true;
    firsts.push_back(&position);
  }
  return firsts;
}

}  // namespace fxfix
