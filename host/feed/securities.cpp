#include "host/feed/securities.hpp"

#include <algorithm>

namespace fxfix {
namespace {

using State = SecurityTable::State;

// A channel sends a heartbeat every 30 seconds, so one this silent has been taken out of use.
constexpr Duration kAbandoned = std::chrono::hours{1};

}  // namespace

std::optional<Lane> Securities::TryFindLane(ChannelId channel) noexcept {
  std::size_t index = 0;
  while (index < lane_count_ && lanes_[index].channel != channel) ++index;
  if (index == kMaxLanes) return std::nullopt;
  if (index == lane_count_) lanes_[lane_count_++].channel = channel;
  return static_cast<Lane>(index);
}

Timestamp Securities::Latest() const noexcept {
  Timestamp latest;
  for (std::size_t i = 0; i < lane_count_; ++i) latest = std::max(latest, lanes_[i].time);
  return latest;
}

void Securities::Define(const Instrument& instrument, std::optional<Lane> lane) noexcept {
  SecurityTable::Cell& cell = table_.Find(instrument.id);
  if (instrument.display_factor.IsPositive() && instrument.tick.IsPositive()) {
    if (const auto watch = listener_.OnDefinition(instrument)) {
      if (!lane && instrument.channel) lane = TryFindLane(*instrument.channel);
      StartWatching(cell, *watch, instrument, lane);
      return;
    }
  }
  if (cell.state == State::kWatched) Unwatch(cell);
  if (cell.state != State::kFree || table_.TryClaim(cell, instrument.id, State::kIgnored)) {
    cell.state = State::kIgnored;
  }
}

void Securities::StartWatching(SecurityTable::Cell& cell, Watch watch, const Instrument& instrument,
                               std::optional<Lane> lane) noexcept {
  if (IndexOf(watch) >= securities_.size()) securities_.Resize(IndexOf(watch) + 1);
  Security& security = (*this)[watch];
  security.watch = watch;
  if (cell.state != State::kWatched || cell.watch != watch) {
    SecurityTable::Cell& former = table_.Find(security.instrument.id);
    if (former.state == State::kWatched && former.watch == watch) Unwatch(former);
    if (cell.state == State::kWatched) Unwatch(cell);
    const bool is_new = cell.state == State::kFree;
    security.defined_late = cell.IsUndefined() || (is_new && table_.HasOverflowed());
    if (is_new && !table_.TryClaim(cell, instrument.id, State::kWatched)) {
      Miss(security, {kDawnOfTime, kEndOfTime});
      return;
    }
    cell = {instrument.id, watch, State::kWatched};
    if (security.defined_late) Miss(security, {kDawnOfTime, Latest()});
  }
  security.instrument = instrument;
  if (lane && !security.lane) Bind(security, *lane);
}

// The id now means another instrument, or the symbol has another id.
void Securities::Unwatch(SecurityTable::Cell& cell) noexcept {
  Security& security = (*this)[cell.watch];
  cell.state = State::kIgnored;
  if (security.rpt_seq != 0) Miss(security, {Latest(), Latest()});
  security.rpt_seq = 0;
}

void Securities::Bind(Security& security, Lane lane) noexcept {
  const LaneState& state = (*this)[lane];
  security.lane = lane;
  listener_.OnLane(security.watch, lane);
  if (state.had_hole) SettleHoles(security, true);
  if (state.empty_from && security.rpt_seq == 0 && !security.defined_late) {
    security.book.Clear();
    security.told_top = Quote{};
    listener_.OnTop(security.watch, *state.empty_from, security.told_top);
  }
}

// An instrument is heard on one lane only: two lines on unusual ports would count each trade twice.
bool Securities::TryMove(Security& security, Lane lane) noexcept {
  if (security.lane && (*this)[*security.lane].joined) {
    const Span silence{(*this)[*security.lane].proven, (*this)[lane].time};
    if (silence.to - silence.from < kAbandoned) return false;
    Miss(security, silence);
    (*this)[*security.lane].changed.EraseIf([&](Watch watch) { return watch == security.watch; });
    security.changed = false;
  }
  Bind(security, lane);
  return true;
}

bool Securities::Reconcile(Security& security, Lane lane, std::uint32_t rpt_seq,
                           bool resent) noexcept {
  if (security.lane != lane && !TryMove(security, lane)) return false;
  const LaneState& state = (*this)[lane];
  const bool went_back = rpt_seq != 0 && rpt_seq <= security.rpt_seq;
  if (resent && went_back && !security.doubt_from) return false;

  const bool unbroken = rpt_seq == security.rpt_seq + 1;
  if (const auto doubt_from = security.doubt_from) {
    SettleHoles(security, !unbroken);
    if (unbroken) security.passed_hole = state.time + Duration{1};
    // The hole held a reset, after which any other instrument's count could match by chance.
    if (went_back && !resent) {
      ForEachOn(lane, [&](Security& other) {
        if (other.doubt_from) {
          SettleHoles(other, true);
          other.rpt_seq = 0;
        } else if (other.passed_hole > *doubt_from) {
          Miss(other, {*doubt_from, state.time});
        }
      });
    }
  } else if (!unbroken && rpt_seq > security.rpt_seq && security.rpt_seq != 0) {
    Miss(security, {security.heard, state.time});
  }
  return true;
}

void Securities::SettleHoles(Security& security, bool touched) noexcept {
  security.doubt_from.reset();
  listener_.OnHolesSettled(security.watch, touched);
  if (!touched) return;
  security.book.Forget();
  security.told_top.reset();
}

void Securities::Miss(Security& security, Span span) noexcept {
  security.book.Forget();
  security.told_top.reset();
  listener_.OnMissed(security.watch, span);
}

void Securities::AddHole(Lane lane, const Hole& hole) noexcept {
  LaneState& state = (*this)[lane];
  state.had_hole = true;
  state.empty_from.reset();
  state.end_may_be_missed = true;
  listener_.OnHole(lane, hole);
  ForEachOn(lane, [&](Security& security) {
    if (!security.doubt_from) security.doubt_from = hole.span.from;
    // RptSeq restarts with the packet numbers, so it cannot speak for this hole.
    if (hole.packets == 0) {
      SettleHoles(security, true);
      security.rpt_seq = 0;
    }
  });
}

void Securities::Reset(Lane lane) noexcept {
  (*this)[lane].empty_from = (*this)[lane].time;
  ForEachOn(lane, [&](Security& security) {
    if (security.doubt_from) SettleHoles(security, true);
    security.rpt_seq = 0;
    security.book.Clear();
    MarkChanged(security, lane);
  });
}

std::vector<SecurityId> Securities::TradedUndefined() const {
  std::vector<SecurityId> ids;
  for (const SecurityTable::Cell& cell : table_.Cells()) {
    if (cell.state == State::kUndefinedAndTraded) ids.push_back(cell.id);
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

std::vector<Instrument> Securities::DefinedLate() const {
  std::vector<Instrument> late;
  for (const Security& security : securities_) {
    if (security.defined_late) late.push_back(security.instrument);
  }
  return late;
}

}  // namespace fxfix
