#include "host/control/result_sink.hpp"

#include <algorithm>
#include <tuple>

namespace fxfix {
namespace {

// Finds the item with the same key as `item`, or null. `items` must be sorted by key.
template <typename Item, typename KeyOf>
const Item* FindLike(const Item& item, const std::vector<Item>& items, KeyOf key_of) noexcept {
  const auto found = std::partition_point(
      items.begin(), items.end(), [&](const Item& other) { return key_of(other) < key_of(item); });
  return found != items.end() && key_of(*found) == key_of(item) ? &*found : nullptr;
}

// Null if the portfolio was replaced, because then every row counts as new.
const ExerciseReport* EarlierReport(const ResultUpdate& update) noexcept {
  const auto& earlier = update.before.decided;
  return earlier && earlier->number == update.now.decided->number ? &earlier->report : nullptr;
}

const Fixing* EarlierFixing(const ResultUpdate& update, const Fixing& fixing) noexcept {
  for (const Fixing& old : update.before.fixings) {
    if (old.symbol == fixing.symbol && old.Key() == fixing.Key()) return &old;
  }
  return nullptr;
}

auto SummaryOf(const Exercise& exercise) noexcept {
  const Basis& basis = *exercise.basis;
  return std::tuple(basis.status, basis.is_final, basis.is_final ? basis.price : std::nullopt,
                    exercise.outcome ? exercise.outcome->decision : Decision::kUndecided,
                    exercise.in_doubt, std::string_view(basis.caveat));
}

}  // namespace

bool ResultUpdate::HasNewStatusOrPrice(const Fixing& fixing) const noexcept {
  const Fixing* const old = EarlierFixing(*this, fixing);
  return old == nullptr || old->status != fixing.status || old->price != fixing.price;
}

bool ResultUpdate::HasChanged(const Fixing& fixing) const {
  const Fixing* const old = EarlierFixing(*this, fixing);
  return old == nullptr || *old != fixing;
}

bool ResultUpdate::HasChanged(const Exercise& exercise) const noexcept {
  const ExerciseReport* const earlier = EarlierReport(*this);
  if (earlier == nullptr) return true;
  const Exercise* const old =
      FindLike(exercise, earlier->exercises, [](const Exercise& any) { return any.position; });
  return old == nullptr || SummaryOf(*old) != SummaryOf(exercise);
}

bool ResultUpdate::HasChanged(const Hedge& hedge) const noexcept {
  const ExerciseReport* const earlier = EarlierReport(*this);
  if (earlier == nullptr) return true;
  const Hedge* const old = FindLike(hedge, earlier->hedges, [](const Hedge& any) {
    return std::tie(any.date, any.account, any.underlying);
  });
  return old == nullptr || *old != hedge;
}

bool ResultUpdate::HasBookChanged() const noexcept {
  return !before.decided || before.decided->prepared != now.decided->prepared ||
         before.settlements != now.settlements;
}

}  // namespace fxfix
