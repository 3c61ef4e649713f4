// The kind of each MDP 3.0 template, and its minimum lengths.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "host/market/mdp/wire.hpp"

namespace fxfix::wire {

enum class Kind : std::uint8_t {
  kUnknown,  // of a later schema
  kAdmin,
  kBook,
  kTradeSummary,
  kSingleTrade,
  kDailyStatistics,
  kOtherStatistics,  // matter only for their RptSeq
  kStatus,
  kReset,
  kOtherEvent,  // matters only for its time, and because it can end an event
  kFuture,
  kSpread,
  kOption,
  kOtherDefinition,
  kSnapshot,
  kOtherSnapshot,  // order by order, or of the cash markets
};

struct Template {
  Kind kind = Kind::kUnknown;
  Field<std::uint64_t> time;
  Field<std::uint8_t> indicator;
  Field<std::int32_t> security_id;  // in each entry
  Field<std::uint32_t> rpt_seq;     // in each entry
  std::uint8_t min_block = 0;
  std::uint8_t min_entry = 0;
  std::uint8_t to_billionths = 1;  // prices had seven decimals before schema 9

  [[nodiscard]] constexpr bool HasEntries() const noexcept { return rpt_seq.Exists(); }
  [[nodiscard]] constexpr bool IsTrade() const noexcept {
    return kind == Kind::kTradeSummary || kind == Kind::kSingleTrade;
  }
  [[nodiscard]] constexpr bool IsStatistic() const noexcept {
    return kind == Kind::kDailyStatistics || kind == Kind::kOtherStatistics;
  }
  [[nodiscard]] constexpr bool IsSnapshot() const noexcept { return kind >= Kind::kSnapshot; }
  [[nodiscard]] constexpr bool IsDefinition() const noexcept {
    return kind >= Kind::kFuture && kind <= Kind::kOtherDefinition;
  }
};

namespace definition {

[[nodiscard]] constexpr const Scale& ScaleOf(Kind kind) noexcept {
  if (kind == Kind::kFuture) return kFutureScale;
  return kind == Kind::kSpread ? kSpreadScale : kOptionScale;
}

}  // namespace definition

namespace templates_detail {

constexpr Template Event(Kind kind, std::uint8_t indicator_at = 8) {
  return {.kind = kind,
          .time = {0},
          .indicator = {indicator_at},
          .min_block = static_cast<std::uint8_t>(indicator_at + 1)};
}

constexpr Template Entries(Kind kind, std::uint8_t id_at, std::size_t min_entry) {
  Template layout = Event(kind);
  layout.security_id = {id_at};
  layout.rpt_seq = {static_cast<std::uint8_t>(id_at + 4)};
  layout.min_entry = static_cast<std::uint8_t>(std::max(min_entry, layout.rpt_seq.End()));
  return layout;
}

constexpr Template Definition(Kind kind, std::size_t min_block) {
  return {.kind = kind, .indicator = {0}, .min_block = static_cast<std::uint8_t>(min_block)};
}

constexpr auto MakeTable() {
  std::array<Template, 128> table{};
  const auto renumbered = [&](std::size_t before_9, std::size_t from_9, const Template& layout) {
    table[from_9] = table[before_9] = layout;
    table[before_9].to_billionths = 100;
  };
  renumbered(32, 46, Entries(Kind::kBook, 12, book::kType.End()));
  renumbered(42, 48, Entries(Kind::kTradeSummary, 12, trade::kSummaryTail.action.End()));
  renumbered(33, 49, Entries(Kind::kDailyStatistics, 12, statistic::kType.End()));
  renumbered(34, 50, Entries(Kind::kOtherStatistics, 24, 0));  // limits
  renumbered(35, 51, Entries(Kind::kOtherStatistics, 8, 0));   // session statistics
  renumbered(27, 54, Definition(Kind::kFuture, definition::kFutureScale.display_factor.End()));
  renumbered(29, 56, Definition(Kind::kSpread, definition::kSpreadScale.display_factor.End()));
  renumbered(41, 55, Definition(Kind::kOption, definition::kOptionScale.display_factor.End()));
  renumbered(38, 52,
             {.kind = Kind::kSnapshot,
              .min_block = snapshot::kTradingStatus.End(),
              .min_entry = snapshot::kType.End()});

  table[36] = Entries(Kind::kSingleTrade, 12, trade::kSingleTail.action.End());
  table[36].to_billionths = 100;
  table[37] = Entries(Kind::kOtherStatistics, 4, 0);  // volume
  table[4] = Event(Kind::kReset);
  table[30] = Event(Kind::kStatus, 26);
  table[30].min_block = static_cast<std::uint8_t>(status::kTradingStatus.End());
  table[39] = Event(Kind::kOtherEvent, 31);  // request for quote
  table[60] = Event(Kind::kOtherEvent, 20);  // work-up status

  // Order by order, and the cash markets, whose instruments are no futures.
  for (const std::size_t id : {43U, 47U, 62U, 64U, 65U, 66U, 67U}) {
    table[id] = Event(Kind::kOtherEvent);
  }
  for (const std::size_t id : {57U, 58U, 63U}) {
    table[id] = Definition(Kind::kOtherDefinition, definition::kLoopSize.End());
  }
  for (const std::size_t id : {44U, 53U, 59U, 61U, 68U, 69U}) table[id].kind = Kind::kOtherSnapshot;
  for (const std::size_t id : {12U, 15U, 16U}) table[id].kind = Kind::kAdmin;
  return table;
}

inline constexpr auto kTable = MakeTable();

}  // namespace templates_detail

[[nodiscard]] constexpr const Template& TemplateOf(std::uint16_t id) noexcept {
  return templates_detail::kTable[id < templates_detail::kTable.size() ? id : 0];
}

}  // namespace fxfix::wire
