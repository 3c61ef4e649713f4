#include <algorithm>

#include "host/exercise/flip.hpp"
#include "host/output/page/day_view.hpp"

namespace fxfix {
namespace {

// Within this distance, the price itself may still cross the strike.
constexpr Decimal kWithinReachTicks{10, 0};
constexpr Decimal kFarAway{1'000'000'000, 0};

struct RankedPosition {
  std::size_t index = 0;
  const FixingRecord* record = nullptr;
  bool could_flip = false;
  std::optional<std::int64_t> lots;
  Decimal ticks_away;

  [[nodiscard]] auto Urgency() const {
    return std::tuple(!could_flip, !lots, lots.value_or(0), ticks_away, index);
  }
};

// A book has many rows and few strikes, so the lots to flip are computed once for each strike.
class PositionRanker {
 public:
  explicit PositionRanker(const DayResults& day) : day_(day) {
    for (const FixingRecord& record : day.records) records_[record.fixing.Subject()] = &record;
  }

  RankedPosition Rank(std::size_t index) {
    const Record row = day_.decisions.exercises.row(index);
    const auto text = [&](std::string_view key) { return CellOf(row, key).Flat(); };
    const Decimal ticks = Decimal::TryParse(text("ticks")).value_or(kFarAway);
    RankedPosition ranked{.index = index, .ticks_away = std::max(ticks, -ticks)};
    if (const auto found = records_.find(text("fixing")); found != records_.end())
      ranked.record = found->second;
    const auto type = TryParseName<PositionType>(text("type"));
    const auto strike = Decimal::TryParse(text("strike"));
    if (ranked.record == nullptr || !type || !strike) return ranked;

    const Fixing& fixing = ranked.record->fixing;
    if (fixing.status == Status::kIndicative && fixing.method != Method::kCross)
      ranked.lots = Lots(*ranked.record, *type, *strike);
    ranked.could_flip = fixing.status != Status::kFinal &&
                        (ranked.lots || !fixing.price || ranked.ticks_away <= kWithinReachTicks);
    return ranked;
  }

 private:
  std::optional<std::int64_t> Lots(const FixingRecord& record, PositionType type,
                                   const Decimal& strike) {
    const auto [found, is_new] = lots_.try_emplace({&record, type, strike});
    const FixingInput& input = record.inputs.front();
    if (is_new)
      found->second =
          TryFindLotsToFlip(input, *record.rules, CurrentPrice(*input.ticks), type, strike);
    return found->second;
  }

  const DayResults& day_;
  std::map<std::string, const FixingRecord*> records_;
  std::map<std::tuple<const FixingRecord*, PositionType, Decimal>, std::optional<std::int64_t>>
      lots_;
};

}  // namespace

PositionsView ViewPositions(const DayResults& day) {
  PositionRanker ranker(day);
  std::vector<RankedPosition> all;
  all.reserve(day.decisions.exercises.size);
  while (all.size() < day.decisions.exercises.size) all.push_back(ranker.Rank(all.size()));
  const auto shown = std::span(all).first(std::min(all.size(), kMaxRowsShown));
  std::partial_sort(all.begin(), all.begin() + std::ssize(shown), all.end(),
                    [](const RankedPosition& left, const RankedPosition& right) {
                      return left.Urgency() < right.Urgency();
                    });

  PositionsView view;
  std::vector<Record> rows;
  for (const RankedPosition& ranked : shown) {
    Record& row = rows.emplace_back(day.decisions.exercises.row(ranked.index));
    if (const auto strike = Decimal::TryParse(CellOf(row, "strike").Flat()))
      view.strikes[ranked.record].insert(*strike);
    row.insert(row.end(), {{"could_flip", ranked.could_flip}, {"flip_lots", ranked.lots}});
  }
  view.positions = ListSection("positions", {}, std::move(rows));
  return view;
}

}  // namespace fxfix
