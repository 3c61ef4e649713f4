#include "host/output/page/positions_view.hpp"

#include <algorithm>

#include "host/exercise/flip.hpp"

namespace fxfix {
namespace {

// So near, the price itself may yet move across the strike.
constexpr Decimal kWithinReachTicks{10, 0};
constexpr Decimal kFarAway{1'000'000'000, 0};

struct Watched {
  std::size_t index = 0;
  const FixingRecord* fixing_record = nullptr;
  bool could_flip = false;
  std::optional<std::int64_t> lots;
  Decimal ticks_away;

  [[nodiscard]] auto Urgency() const {
    return std::tuple(!could_flip, !lots, lots.value_or(0), ticks_away, index);
  }
};

// A book has many rows and few strikes, so what is dear is worked out once for each.
class Watcher {
 public:
  explicit Watcher(const DayResults& day) : day_(day) {
    for (const FixingRecord& fixing_record : day.fixing_records)
      fixing_records_[fixing_record.fixing.Subject()] = &fixing_record;
  }

  Watched InstrumentIndex(std::size_t index) {
    const Record row = day_.decisions.exercises.row(index);
    const auto text = [&](std::string_view key) { return CellOf(row, key).Flat(); };
    const Decimal ticks = Decimal::TryParse(text("ticks")).value_or(kFarAway);
    Watched watched{.index = index, .ticks_away = std::max(ticks, -ticks)};
    if (const auto found = fixing_records_.find(text("fixing")); found != fixing_records_.end())
      watched.fixing_record = found->second;
    const auto type = TryParseName<PositionType>(text("type"));
    const auto strike = Decimal::TryParse(text("strike"));
    if (watched.fixing_record == nullptr || !type || !strike) return watched;

    const Fixing& fixing = watched.fixing_record->fixing;
    if (fixing.status == Status::kIndicative && fixing.method != Method::kCross)
      watched.lots = Lots(*watched.fixing_record, *type, *strike);
    watched.could_flip = fixing.status != Status::kFinal &&
                         (watched.lots || !fixing.price || watched.ticks_away <= kWithinReachTicks);
    return watched;
  }

 private:
  std::optional<std::int64_t> Lots(const FixingRecord& fixing_record, PositionType type,
                                   const Decimal& strike) {
    const auto [found, is_new] = lots_.try_emplace({&fixing_record, type, strike});
    const FixingInput& input = fixing_record.inputs.front();
    if (is_new)
      found->second =
          TryFindLotsToFlip(input, *fixing_record.rules, CurrentPrice(*input.ticks), type, strike);
    return found->second;
  }

  const DayResults& day_;
  std::map<std::string, const FixingRecord*> fixing_records_;
  std::map<std::tuple<const FixingRecord*, PositionType, Decimal>, std::optional<std::int64_t>>
      lots_;
};

}  // namespace

PositionsView ViewPositions(const DayResults& day) {
  Watcher watcher(day);
  std::vector<Watched> all;
  all.reserve(day.decisions.exercises.size);
  while (all.size() < day.decisions.exercises.size)
    all.push_back(watcher.InstrumentIndex(all.size()));
  const auto shown = std::span(all).first(std::min(all.size(), kMaxRowsShown));
  std::partial_sort(
      all.begin(), all.begin() + std::ssize(shown), all.end(),
      [](const Watched& left, const Watched& right) { return left.Urgency() < right.Urgency(); });

  PositionsView view;
  std::vector<Record> rows;
  for (const Watched& watched : shown) {
    Record& row = rows.emplace_back(day.decisions.exercises.row(watched.index));
    if (const auto strike = Decimal::TryParse(CellOf(row, "strike").Flat()))
      view.strikes[watched.fixing_record].insert(*strike);
    row.insert(row.end(), {{"could_flip", watched.could_flip}, {"flip_lots", watched.lots}});
  }
  view.positions = ListSection("positions", {}, std::move(rows));
  return view;
}

}  // namespace fxfix
