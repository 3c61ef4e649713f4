#include "host/market/ticks/window_filter.hpp"

#include <algorithm>
#include <utility>

#include "host/market/ticks/repeats.hpp"

namespace fxfix {
namespace {

// In a file sorted by time, ticks of different channels may still be out of order by this much.
constexpr Duration kChannelSkew = std::chrono::seconds{1};

// The most by which a message is taken to be sent, or received, after its match.
constexpr Duration kMaxDelay = std::chrono::seconds{1};

void Widen(Span& span, Timestamp time) noexcept {
  span = {std::min(span.from, time), std::max(span.to, time)};
}

// Past the limit, the last span is widened instead, which errs on the safe side.
void AddSpan(std::vector<Span>& spans, Span span) {
  constexpr std::size_t kMaxSpans = 1'024;
  if (spans.empty() || (spans.size() < kMaxSpans && span.from > spans.back().to))
    return spans.push_back(span);
  Widen(spans.back(), span.from);
  Widen(spans.back(), span.to);
}

bool AnyOverlaps(const std::vector<Span>& spans, Window window) {
  return std::any_of(spans.begin(), spans.end(),
                     [&](const Span& span) { return span.Overlaps(window); });
}

bool IsNear(Timestamp time, Window window) noexcept {
  return Window{window.start - kNearWindow, window.end + kNearWindow}.Contains(time);
}

// Keeps only the last quote of each match event, and only the last one before the window.
void KeepQuote(const Tick& tick, Window window, TickSlice& slice) {
  const Timestamp time = tick.trade.time;
  const auto top = tick.kind == Tick::Kind::kQuote ? std::optional(tick.quote) : std::nullopt;
  if (tick.has_sending_time && Window{window.start, window.end + kMaxDelay}.Contains(time))
    slice.has_doubtful_quotes = true;
  if (time >= window.end) {
    if (!slice.top_after && top && top->IsTwoSided()) slice.top_after = {time, top};
    return;
  }
  auto& tops = slice.tops;
  if (!tops.empty() && time < tops.back().time) return;
  if (!tops.empty() && (time == tops.back().time || time < window.start)) tops.pop_back();
  if (tops.empty() || tops.back().top != top) tops.push_back({time, top});
}

void KeepNeighbour(const Trade& trade, Window window, TickSlice& slice) {
  if (trade.time < window.start) {
    const auto& last = slice.trade_before;
    if (last && trade.time < last->time) return;
    slice.has_two_prices_before = last && trade.time == last->time &&
                                  (slice.has_two_prices_before || trade.price != last->price);
    slice.trade_before = trade;
  } else if (!slice.trade_after || trade.time < slice.trade_after->time) {
    slice.trade_after = trade;
  }
}

bool IsJustAfterAnEdge(Timestamp time, Window window) noexcept {
  return Window{window.start, window.start + kMaxDelay}.Contains(time) ||
         Window{window.end, window.end + kMaxDelay}.Contains(time);
}

}  // namespace

const WindowFilter::Hour& WindowFilter::HourOf(Timestamp time) {
  const auto start = std::chrono::floor<std::chrono::hours>(time);
  const auto [place, is_new] = hours_.try_emplace(start);
  Hour& hour = place->second;
  for (int offset = -1; is_new && offset <= 1; ++offset) {
    for (const FixingPlan& plan :
         schedule_.Plan(schedule_.Rules().chicago.DateOf(time) + std::chrono::days{offset})) {
      const Window window = plan.window;
      if (!Span{start - kNearWindow, start + std::chrono::hours{1} + kNearWindow}.Overlaps(window))
        continue;
      plans_.emplace(plan.Key(), plan);
      const auto [first, end] = hour.by_symbol.equal_range(plan.symbol);
      if (std::none_of(first, end, [&](const auto& other) { return other.second == window; }))
        hour.by_symbol.emplace(plan.symbol, window);
      if (std::find(hour.windows.begin(), hour.windows.end(), window) == hour.windows.end())
        hour.windows.push_back(window);
    }
  }
  return hour;
}

void WindowFilter::EnterStretch(Timestamp time) {
  const Timestamp start = std::chrono::floor<std::chrono::hours>(time);
  Window& times = stretch_.times = {start, start + std::chrono::hours{1}};
  ++stretch_.number;
  stretch_.hour = &HourOf(time);
  stretch_.near.clear();
  for (const Window window : stretch_.hour->windows) {
    for (const Timestamp edge : {window.start - kNearWindow, window.end + kNearWindow}) {
      if (edge <= time) times.start = std::max(times.start, edge);
      if (edge > time) times.end = std::min(times.end, edge);
    }
    if (IsNear(time, window))
      stretch_.near.emplace_back(window, &near_.try_emplace(window, time).first->second);
  }
}

void WindowFilter::FindSlices(const Tick& tick, const Symbol& symbol, InstrumentHistory& history) {
  const Timestamp time = tick.trade.time;
  history.stretch = stretch_.number;
  history.slices.clear();
  for (auto [next, end] = stretch_.hour->by_symbol.equal_range(symbol); next != end; ++next) {
    const Window window = next->second;
    if (!IsNear(time, window)) continue;
    TickSlice& slice =
        file_.slices.try_emplace({window, symbol}, TickSlice{{time, time}, tick.id}).first->second;
    history.slices.push_back({window, schedule_.AsCounted(window), &slice,
                              &history.near.try_emplace(window, time).first->second});
  }
}

void WindowFilter::Add(const Tick& tick, const Symbol& symbol) {
  if (tick.kind == Tick::Kind::kStatistic) return AddStatistic(symbol, *tick.published);
  const Timestamp time = tick.trade.time;
  const Timestamp latest = file_.covered ? file_.covered->to : time;
  if (tick.kind != Tick::Kind::kResent) max_disorder_ = std::max(max_disorder_, latest - time);
  if (!tick.has_vendors_time && time < std::exchange(previous_, time)) ++rewinds_;
  Widen(file_.covered ? *file_.covered : file_.covered.emplace(Span{time, time}), time);
  mix_.Add(tick);
  if (!stretch_.times.Contains(time)) EnterStretch(time);
  for (const auto& [window, activity] : stretch_.near) activity->Add(time, window);
  if (tick.kind == Tick::Kind::kChannelGap)
    AddSpan(channel_gaps_, {std::min({latest, time, tick.missing_from}), time});
  if (IsBlank(symbol)) return;

  InstrumentHistory& history = histories_[symbol];
  history.Add(tick);
  if (history.stretch != stretch_.number) FindSlices(tick, symbol, history);
  for (const NearSlice& near : history.slices) AddNear(tick, symbol, near);
}

void WindowFilter::AddNear(const Tick& tick, const Symbol& symbol, const NearSlice& near) {
  TickSlice& slice = *near.slice;
  Widen(slice.covered, tick.trade.time);
  near.activity->Add(tick.trade.time, near.window);
  if (slice.first_rpt_seq == 0) slice.first_rpt_seq = tick.rpt_seq;
  if (tick.rpt_seq != 0) slice.last_rpt_seq = tick.rpt_seq;
  if (tick.kind != Tick::Kind::kFixing) return KeepWithinLimits(tick, symbol, near.counted, slice);
  // The tracker gets one window at a time, so it cannot see that a price belongs to a later one.
  const auto follows = [&](const auto& other) {
    return near.window.end < other.second.end && other.second.end <= tick.published->time;
  };
  const auto [first, end] = stretch_.hour->by_symbol.equal_range(symbol);
  if (std::none_of(first, end, follows)) slice.published.push_back(*tick.published);
}

inline void WindowFilter::InstrumentHistory::Add(const Tick& tick) {
  using Kind = Tick::Kind;
  if (tick.kind == Kind::kResent) return;  // it has the time of the original
  const Timestamp time = tick.trade.time;
  const Timestamp before = std::exchange(last_by_clock[tick.has_vendors_time ? 1 : 0], time);
  if (time < before) AddSpan(disorder, {time, before});
  if (tick.kind == Kind::kGap || tick.kind == Kind::kChannelGap)
    AddSpan(gaps, {last ? std::min({*last, time, tick.missing_from}) : kMinTime, time});
  last = time;
  trades |= tick.kind == Kind::kTrade;
  is_quoted |= tick.kind == Kind::kQuote && tick.quote != Quote{};
}

void WindowFilter::AddSettlement(Symbol symbol, const ReferencePrice& price) {
  if (schedule_.Wants(symbol) && price.date)
    file_.settlements[{*price.date, symbol, price.kind, price.is_rounded}] = price;
}

// A fixing belongs to the window of its date that ended last.
void WindowFilter::AddStatistic(Symbol symbol, const ReferencePrice& price) {
  if (symbol == Symbol()) return;
  if (price.kind != ReferencePrice::Kind::kFixing) return AddSettlement(symbol, price);
  std::optional<Window> owner;
  for (auto [next, end] = HourOf(price.time).by_symbol.equal_range(symbol); next != end; ++next) {
    const Window window = next->second;
    const Date date = plans_.lower_bound({window, symbol})->second.date;
    if (window.start <= price.time && window.end <= price.sent && IsNear(price.time, window) &&
        price.date.value_or(date) == date && (!owner || window.end > owner->end))
      owner = window;
  }
  if (owner) file_.published[{*owner, symbol}] = price;
}

void WindowFilter::AddState(const StateChange& change) {
  constexpr std::size_t kMaxStates = 1'000'000;
  if (file_.states.size() == kMaxStates)
    throw Error("{}: over the limit of {} changes of status", file_.name, Grouped(kMaxStates));
  file_.states.push_back(change);
}

void WindowFilter::Keep(const Tick& tick, const Symbol& symbol, Window window,
                        TickSlice& slice) const {
  using Kind = Tick::Kind;
  const Timestamp time = tick.trade.time;
  if (tick.kind == Kind::kQuote || tick.kind == Kind::kNoQuote)
    return KeepQuote(tick, window, slice);
  if (tick.kind == Kind::kUnclear && window.Contains(time)) throw Error("{}", tick.objection);
  if (tick.kind == Kind::kTrade && tick.has_sending_time && IsJustAfterAnEdge(time, window)) {
    throw Error(
        "{}: the trade of {} at {} may lie on either side of the window's edge, because before "
        "2017-05-21 Databento gives only the time of sending; use CME's own data, or amend the "
        "rulebook's clock to sending-time",
        file_.name, symbol.View(), FormatUtc(time));
  }
  const bool is_correction = tick.kind == Kind::kCancel || tick.kind == Kind::kAdjust;
  const bool is_trade =
      tick.kind == Kind::kTrade || tick.kind == Kind::kAmended || tick.kind == Kind::kResent;
  if (is_correction ? time >= window.start : is_trade && window.Contains(time)) {
    slice.trades.push_back({tick.kind, tick.trade_id, tick.trade, tick.serial, rewinds_});
  } else if (tick.kind == Kind::kTrade) {
    KeepNeighbour(tick.trade, window, slice);
  } else if (time < window.start && (is_correction || is_trade || tick.kind == Kind::kUnclear)) {
    slice.unclear_before = std::max(slice.unclear_before, time);
  }
}

void WindowFilter::KeepWithinLimits(const Tick& tick, const Symbol& symbol, Window window,
                                    TickSlice& slice) {
  constexpr std::size_t kMaxKept = 2'000'000;
  constexpr std::uint32_t kMaxEqual = 100'000;
  const std::size_t trades = slice.trades.size();
  const std::size_t tops = slice.tops.size();
  Keep(tick, symbol, window, slice);
  if (slice.trades.size() == trades && slice.tops.size() <= tops) return;
  if (++kept_[window] > kMaxKept) {
    throw Error("{}: over the limit of {} trades and quotes in the window from {}", file_.name,
                Grouped(kMaxKept), FormatUtc(window.start));
  }
  if (slice.trades.size() == trades || trades == 0) return;
  const KeptTick& last = slice.trades[trades - 1];
  const bool is_equal = last.trade.time == tick.trade.time &&
                        last.trade.price == tick.trade.price &&
                        last.trade.size == tick.trade.size && last.serial == tick.serial;
  slice.equal_trades = is_equal ? slice.equal_trades + 1 : 0;
  if (slice.equal_trades == kMaxEqual) {
    throw Error("{}: the trade of {} at {} stands over {} times in a row; export the file again",
                file_.name, symbol.View(), FormatUtc(tick.trade.time), Grouped(kMaxEqual));
  }
}

// By the records of any instrument, less the margin, and by the vendor's statement.
Span WindowFilter::CoveredNear(Window window, Duration margin) const {
  const TickFacts& facts = file_.facts;
  const Activity& near = near_.at(window);
  Span span{near.span.from + margin, near.span.to - margin};
  if (facts.starts && (facts.ends || near.span.from == file_.covered->from))
    span.from = std::min(span.from, *facts.starts + margin);
  // The range is of the time of receipt. A file cut between two records still states all of it.
  if (facts.ends && (near.span.to != file_.covered->to || near.MayRestUntil(*facts.ends)))
    span.to = std::max(span.to, *facts.ends - kMaxDelay);
  return span;
}

bool WindowFilter::MayLackLastTrade(const FixingKey& key, const TickSlice& slice) const {
  if (!slice.trade_before) return false;
  const Window since{slice.trade_before->time, schedule_.AsCounted(key.window).start};
  const InstrumentHistory& history = histories_.at(key.symbol);
  const Activity& all =
      max_disorder_ <= kChannelSkew ? near_.at(key.window) : history.near.at(key.window);
  return slice.unclear_before >= since.start || AnyOverlaps(history.gaps, since) ||
         AnyOverlaps(channel_gaps_, since) || AnyOverlaps(history.disorder, since) ||
         (slice.has_two_prices_before && file_.facts.has_unordered_instants) ||
         (!file_.facts.ends && all.HasOddPauseBetween(since.start, since.end));
}

void WindowFilter::Judge(const FixingKey& key, TickSlice& slice) {
  const Window window = schedule_.AsCounted(key.window);
  const TickFacts& facts = file_.facts;
  const InstrumentHistory& history = histories_[key.symbol];
  slice.ever_trades = history.trades;
  slice.is_ever_quoted = history.is_quoted;
  slice.has_gap = AnyOverlaps(history.gaps, window) || AnyOverlaps(channel_gaps_, window);
  // What one instrument lost may have held another's updates, unless its own RptSeq goes on.
  if (slice.first_rpt_seq != 0 && history.last < window.end) {
    for (const auto& [symbol, other] : histories_)
      slice.has_gap |= AnyOverlaps(other.gaps, {std::max(window.start, *history.last), window.end});
  }
  slice.is_disordered = AnyOverlaps(history.disorder, window);
  slice.may_lack_last_trade = MayLackLastTrade(key, slice);
  slice.has_repeats = HasRepeats(slice.trades, facts);
  // The quote with which the window opens may have changed in a gap before it.
  if (!slice.tops.empty() && slice.tops.front().time < window.start) {
    slice.has_doubtful_quotes |=
        AnyOverlaps(channel_gaps_, {slice.tops.front().time + Duration{1}, window.end});
  }

  // In a file sorted by time, other instruments' ticks show that a quiet one was not cut off.
  const bool is_sorted = max_disorder_ <= kChannelSkew;
  const bool is_numbered = slice.first_rpt_seq != 0 && slice.covered.to >= window.end;
  if (const auto own = history.near.find(key.window); own != history.near.end() && !is_numbered) {
    const Activity& all = is_sorted ? near_.at(key.window) : own->second;
    // Files that were merged state one range, with whatever lay between them.
    slice.is_silent = facts.has_quotes && all.PausesForAnHour();
    if (!facts.ends) {
      slice.is_silent |=
          all.HasOddPause() || (own->second.PausesForAnHour() && own->second.HasOddPause());
      slice.may_lack_trades = mix_.MayLackTrades(window, history.trades);
      slice.has_doubtful_quotes |= mix_.MayLackQuotes(window, history.is_quoted);
    }
  }
  if (!is_sorted) return;
  const Span near =
      CoveredNear(key.window, max_disorder_ == Duration{} ? Duration{} : kChannelSkew);
  slice.covered = {std::min(slice.covered.from, near.from), std::max(slice.covered.to, near.to)};
}

FilteredFile WindowFilter::Finish(TickFacts facts) && {
  file_.facts = std::move(facts);
  for (const auto& [of_plan, plan] : plans_) {
    const FixingKey key = of_plan.OfTicks();
    if (!near_.contains(key.window)) continue;
    if (CoveredNear(key.window, {}).Overlaps(plan.window)) file_.plans.emplace(of_plan, plan);
    const auto names = [&key](const auto& one) {
      return one.first == key.symbol && one.second.Overlaps(key.window);
    };
    if (max_disorder_ <= kChannelSkew && !file_.slices.contains(key) &&
        std::ranges::any_of(file_.facts.requested, names))
      Judge(key, file_.empty_slices[key] = {{kMaxTime, kMinTime}});
  }
  for (auto& [key, slice] : file_.slices) Judge(key, slice);
  // Once a file is known to repeat rows, a quiet instrument's equal trades are in doubt too.
  if (std::ranges::any_of(file_.slices, [](const auto& one) { return one.second.has_repeats; })) {
    for (auto& [key, slice] : file_.slices) slice.has_repeats |= HasEqualTrades(slice.trades);
  }
  return std::move(file_);
}

}  // namespace fxfix
