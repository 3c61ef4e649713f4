#include "host/market/mdp/securities.hpp"

#include <algorithm>

#include "host/market/offload/card_decoder.hpp"

namespace fxfix {
namespace {

using State = SecurityTable::State;

// A channel sends a heartbeat every 30 seconds, so one that is silent this long is out of use.
constexpr Duration kRetiredAfterSilence = std::chrono::hours{1};

}  // namespace

std::optional<ChannelIndex> Securities::TryFindChannel(ChannelId channel_id) noexcept {
  std::size_t index = 0;
  while (index < channel_count_ && channels_[index].id != channel_id) ++index;
  if (index == kMaxChannels) return std::nullopt;
  channel_count_ = std::max(channel_count_, index + 1);
  channels_[index].id = channel_id;
  return channels_[index].channel = static_cast<ChannelIndex>(index);
}

Timestamp Securities::Latest() const noexcept {
  Timestamp latest;
  for (std::size_t i = 0; i < channel_count_; ++i) latest = std::max(latest, channels_[i].time);
  return latest;
}

void Securities::Define(const Instrument& instrument, Source source,
                        std::optional<ChannelIndex> channel) noexcept {
  SecurityTable::Cell& cell = table_.Find(instrument.id);
  if (instrument.display_factor.IsPositive() && instrument.tick.IsPositive()) {
    if (const auto instrument_index = listener_.OnDefinition(instrument)) {
      if (!channel && instrument.channel) channel = TryFindChannel(*instrument.channel);
      StartWatching(cell, *instrument_index, instrument, source, channel);
      return;
    }
  }
  if (cell.state == State::kWatched) Unwatch(cell);
  if (cell.state != State::kFree || table_.TryClaim(cell, instrument.id, State::kIgnored)) {
    cell.state = State::kIgnored;
  }
}

void Securities::StartWatching(SecurityTable::Cell& cell, InstrumentIndex instrument_index,
                               const Instrument& instrument, Source source,
                               std::optional<ChannelIndex> channel) noexcept {
  if (IndexOf(instrument_index) >= securities_.size()) {
    securities_.Resize(IndexOf(instrument_index) + 1);
    recent_updates_.Resize(IndexOf(instrument_index) + 1);
  }
  Security& security = (*this)[instrument_index];
  security.instrument_index = instrument_index;
  bool is_late = source == Source::kFeed && !security.defined_by_feed &&
                 (security.instrument.display_factor != instrument.display_factor ||
                  security.instrument.tick != instrument.tick);
  if (cell.state != State::kWatched || cell.instrument_index != instrument_index) {
    const bool is_new = cell.state == State::kFree;
    // An id is reused only after its instrument has expired, so recent entries were misread.
    const bool was_misread =
        cell.state == State::kWatched && (*this)[cell.instrument_index].rpt_seq != 0 &&
        Latest() - (*this)[cell.instrument_index].last_entry_time < std::chrono::days{1};
    is_late = was_misread || cell.IsUndefined() || (is_new && table_.HasOverflowed());
    SecurityTable::Cell& former = table_.Find(security.instrument.id);
    if (former.state == State::kWatched && former.instrument_index == instrument_index)
      Unwatch(former);
    if (was_misread)
      MarkMissed((*this)[cell.instrument_index], {Latest() - std::chrono::days{1}, kMaxTime});
    if (cell.state == State::kWatched) Unwatch(cell);
    if (is_new && !table_.TryClaim(cell, instrument.id, State::kWatched)) {
      MarkMissed(security, {kMinTime, kMaxTime});
      return;
    }
    cell = {instrument.id, instrument_index, State::kWatched};
    if (card_ != nullptr) card_->Watch(instrument.id, instrument_index);
    security.defined_late = is_late;
    if (is_late) MarkMissed(security, {kMinTime, Latest()});
  }
  if (is_late && !late_.Full()) late_.Append(instrument);
  security.instrument = instrument;
  security.defined_by_feed = source == Source::kFeed;
  if (card_ != nullptr && security.channel)
    card_->Assign(instrument_index, *security.channel, instrument.depth, security.book);
  if (channel && !security.channel) Bind(security, *channel);
}

// The id now means another instrument, or the symbol has another id.
void Securities::Unwatch(SecurityTable::Cell& cell) noexcept {
  Security& security = (*this)[cell.instrument_index];
  cell.state = State::kIgnored;
  if (card_ != nullptr) card_->Unwatch(cell.id, cell.instrument_index);
  if (security.rpt_seq != 0) MarkMissed(security, {Latest(), Latest()});
  security.rpt_seq = 0;
}

void Securities::Bind(Security& security, ChannelIndex channel) noexcept {
  const ChannelState& state = (*this)[channel];
  if (card_ != nullptr) {
    if (security.channel) card_->MarkOnly(*security.channel, (*this)[*security.channel].changed);
    card_->Assign(security.instrument_index, channel, security.instrument.depth, security.book);
  }
  security.channel = channel;
  security.last_entry_packet = 0;
  security.complete_after = security.defined_late ? state.applied : 0;
  listener_.OnChannel(security.instrument_index, channel);
  security.unsettled_hole_from = state.first_hole;
  if (state.reset_after_hole) SettleHoles(security, true);
  if (state.empty_from && security.rpt_seq == 0 && !security.defined_late) {
    security.book.Clear();
    security.reported_top = Quote{};
    listener_.OnQuote(security.instrument_index, *state.empty_from, security.reported_top);
    if (card_ != nullptr) card_->ReportEmpty(security.instrument_index, *state.empty_from);
  }
}

// An instrument is received on one channel at a time.
bool Securities::TryMove(Security& security, ChannelIndex channel) noexcept {
  if (security.channel && (*this)[*security.channel].joined_at) {
    ChannelState& from = (*this)[*security.channel];
    const ChannelState& to = (*this)[channel];
    const bool had_entries = security.last_entry_time != kMinTime;
    // Two unusual ports may be two lines of one channel, and each trade must count once.
    if (had_entries && from.id >= kFirstUnusualChannel &&
        to.time - from.proven < kRetiredAfterSilence)
      return false;
    if (security.unsettled_hole_from) SettleHoles(security, had_entries);
    MarkMissed(security, had_entries
                             ? Span{security.last_entry_time, to.time}
                             : Span{kMinTime, to.joined_at.value_or(to.time) - Duration{1}});
    from.changed.EraseIf([&](InstrumentIndex instrument_index) {
      return instrument_index == security.instrument_index;
    });
    security.changed = false;
  }
  Bind(security, channel);
  return true;
}

bool Securities::Reconcile(Security& security, ChannelIndex channel, std::uint32_t rpt_seq,
                           bool resent, bool is_statistic) noexcept {
  if (security.channel != channel && !TryMove(security, channel)) return false;
  const ChannelState& state = (*this)[channel];
  const bool went_back = rpt_seq != 0 && rpt_seq <= security.rpt_seq;
  if (resent && went_back && !security.unsettled_hole_from) {
    if (card_ != nullptr) card_->frames.SkipStep();
    return false;
  }

  // What was missed may be later than the time at which a statistic was calculated.
  const Timestamp now = is_statistic ? std::max(state.time, state.sent) : state.time;
  const bool is_next = rpt_seq == security.rpt_seq + 1;
  const bool unbroken = is_next && !security.changed_in_hole;
  if (const auto unsettled_hole_from = security.unsettled_hole_from) {
    SettleHoles(security, !unbroken);
    if (unbroken) security.survived_hole_at = now + Duration{1};
    if ((went_back && !resent) || is_next != unbroken)
      NoteLostReset(channel, {*unsettled_hole_from, now});
  } else if (!unbroken && rpt_seq > 1 && security.rpt_seq != 0) {
    MarkMissed(security, {security.last_entry_time, now});
  }
  if (!security.book.IsKnown(security.instrument.depth) &&
      !(unbroken && security.keeps_recent_updates)) {
    StartRecentUpdates(security, rpt_seq - 1);
  }
  return true;
}

void Securities::NoteLostReset(ChannelIndex channel, Span span) noexcept {
  ForEachOn(channel, [&](Security& security) {
    if (security.unsettled_hole_from) {
      SettleHoles(security, true);
      security.rpt_seq = 0;
    } else if (security.survived_hole_at > span.from) {
      MarkMissed(security, span);
    }
  });
}

Security* Securities::FindWatched(SecurityId id, std::optional<ChannelIndex> channel) noexcept {
  const SecurityTable::Cell& cell = table_.Find(id);
  if (cell.state != State::kWatched) return nullptr;
  Security& security = (*this)[cell.instrument_index];
  if (channel && !security.channel) Bind(security, *channel);
  return security.channel && security.channel == channel.value_or(*security.channel) ? &security
                                                                                     : nullptr;
}

void Securities::StartRecentUpdates(Security& security, std::uint32_t after_rpt_seq) noexcept {
  security.keeps_recent_updates = true;
  RecentUpdatesOf(security).Start(after_rpt_seq);
}

void Securities::InvalidateTop(Security& security) noexcept {
  security.reported_top.reset();
  listener_.OnQuote(security.instrument_index, security.last_entry_time, std::nullopt);
  if (card_ != nullptr) card_->Withdraw(security.instrument_index, security.last_entry_time);
}

void Securities::SettleHoles(Security& security, bool touched) noexcept {
  security.unsettled_hole_from.reset();
  security.changed_in_hole = false;
  listener_.OnHolesSettled(security.instrument_index, touched);
  if (!touched) return;
  security.book.Forget();
  security.reported_top.reset();
  if (card_ != nullptr) card_->Forget(security.instrument_index);
}

void Securities::ForgetBook(Security& security) noexcept {
  security.book.Forget();
  security.reported_top.reset();
  if (card_ != nullptr) card_->Forget(security.instrument_index);
  if (security.channel) security.complete_after = (*this)[*security.channel].applied;
}

void Securities::MarkMissed(Security& security, Span span) noexcept {
  ForgetBook(security);
  listener_.OnMissed(security.instrument_index, span);
}

void Securities::DoubtEvent(ChannelIndex channel) noexcept {
  (*this)[channel].end_may_be_missed = true;
  if (card_ != nullptr) card_->Doubt(channel);
}

void Securities::AddHole(ChannelIndex channel, const Hole& hole) noexcept {
  ChannelState& state = (*this)[channel];
  if (!state.first_hole) state.first_hole = hole.span.from;
  state.reset_after_hole = state.reset_after_hole || hole.packets == 0;
  state.empty_from.reset();
  DoubtEvent(channel);
  listener_.OnHole(channel, hole);
  ForEachOn(channel, [&](Security& security) {
    if (!security.unsettled_hole_from) security.unsettled_hole_from = hole.span.from;
    security.is_status_known = false;
    // RptSeq restarts with the packet numbers, so it proves nothing about this hole.
    if (hole.packets == 0) {
      SettleHoles(security, true);
      security.rpt_seq = security.last_entry_packet = security.complete_after = 0;
      security.keeps_recent_updates = false;
    }
  });
}

void Securities::Reset(ChannelIndex channel) noexcept {
  ChannelState& state = (*this)[channel];
  state.empty_from = state.time;
  state.complete_after = state.applied;
  state.reset_after_hole = state.first_hole.has_value();
  ForEachOn(channel, [&](Security& security) {
    if (security.unsettled_hole_from) SettleHoles(security, true);
    security.rpt_seq = 0;
    security.book.Clear();
    security.keeps_recent_updates = false;
    listener_.OnReset(security.instrument_index, state.time);
    MarkChanged(security, channel);
  });
}

std::size_t Securities::CountOn(ChannelId channel_id) const noexcept {
  const auto is_on = [&](const Security& security) {
    return security.channel && channels_[IndexOf(*security.channel)].id == channel_id;
  };
  return static_cast<std::size_t>(std::count_if(securities_.begin(), securities_.end(), is_on));
}

std::vector<SecurityId> Securities::TradedUndefined() const {
  std::vector<SecurityId> ids;
  for (const SecurityTable::Cell& cell : table_.Cells()) {
    if (cell.state == State::kUndefinedAndTraded) ids.push_back(cell.id);
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

}  // namespace fxfix
