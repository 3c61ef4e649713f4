#include "host/market/ticks/window_filter.hpp"

#include <algorithm>
#include <utility>

namespace fxfix {
namespace {

// In a file sorted by time, ticks of different channels may still be out of order by this much.
constexpr Duration kChannelSkew = std::chrono::seconds{1};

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
      hour.by_symbol.emplace(plan.symbol, window);
      if (std::find(hour.windows.begin(), hour.windows.end(), window) == hour.windows.end())
        hour.windows.push_back(window);
    }
  }
  return hour;
}

void WindowFilter::Add(const Tick& tick, Symbol symbol) {
  const Timestamp time = tick.trade.time;
  const Timestamp latest = file_.covered ? file_.covered->to : time;
  max_disorder_ = std::max(max_disorder_, latest - time);
  Widen(file_.covered ? *file_.covered : file_.covered.emplace(Span{time, time}), time);
  const Hour& hour = HourOf(time);
  for (const Window window : hour.windows) {
    if (IsNear(time, window))
      Widen(near_.try_emplace(window, Span{time, time}).first->second, time);
  }
  if (tick.kind == Tick::Kind::kChannelGap) AddSpan(channel_gaps_, {std::min(latest, time), time});
  if (symbol == Symbol()) return;

  InstrumentHistory& history = histories_[symbol];
  const Timestamp last = history.last.value_or(time);
  if (time < last) AddSpan(history.disorder, {time, last});
  if (tick.kind == Tick::Kind::kGap || tick.kind == Tick::Kind::kChannelGap) {
    AddSpan(history.gaps, {history.last ? std::min(last, time) : kMinTime, time});
  }
  history.last = time;
  const auto [first, end] = hour.by_symbol.equal_range(symbol);
  // The tracker gets one window at a time, so it cannot see that a price belongs to a later one.
  const auto is_followed = [&, first = first, end = end](Window window) {
    return std::any_of(first, end, [&](const auto& other) {
      return window.end < other.second.end && other.second.end <= time;
    });
  };
  for (auto planned = first; planned != end; ++planned) {
    const Window window = planned->second;
    if (!IsNear(time, window)) continue;
    TickSlice& slice =
        file_.slices.try_emplace({window, symbol}, TickSlice{{time, time}, tick.id}).first->second;
    Widen(slice.covered, time);
    if (tick.kind != Tick::Kind::kFixing) {
      Keep(tick, schedule_.AsCounted(window), slice);
    } else if (!is_followed(window)) {
      slice.published.push_back({.time = time, .price = tick.trade.price});
    }
  }
}

void WindowFilter::AddSettlement(Symbol symbol, const ReferencePrice& price) {
  if (schedule_.Wants(symbol) && price.date)
    file_.settlements[{*price.date, symbol, price.kind}] = price;
}

void WindowFilter::Keep(const Tick& tick, Window window, TickSlice& slice) const {
  using Kind = Tick::Kind;
  const Timestamp time = tick.trade.time;
  if (tick.kind == Kind::kQuote || tick.kind == Kind::kNoQuote) {
    // Keep only the last quote of each match event, and only the last one before the window.
    auto& tops = slice.tops;
    if (time >= window.end || (!tops.empty() && time < tops.back().time)) return;
    if (!tops.empty() && (time == tops.back().time || time < window.start)) tops.pop_back();
    const auto top = tick.kind == Kind::kQuote ? std::optional(tick.quote) : std::nullopt;
    if (tops.empty() || tops.back().top != top) tops.push_back({time, top});
  } else if (tick.kind == Kind::kCancel || tick.kind == Kind::kAdjust
                 ? time >= window.start
                 : (tick.kind == Kind::kTrade || tick.kind == Kind::kAmended) &&
                       window.Contains(time)) {
    slice.trades.push_back({tick.kind, tick.trade_id, tick.trade});
  }
}

FilteredFile WindowFilter::Finish(std::string name, TickFacts facts) && {
  const auto near = [&](const FixingKey& key) {
    Span span = near_.at(key.window);
    if (facts.starts < span.from && facts.starts && span.from == file_.covered->from)
      span.from = *facts.starts;
    return span;
  };
  for (const auto& [key, plan] : plans_) {
    if (near_.contains(key.window) && near(key).Overlaps(plan.window))
      file_.plans.emplace(key, plan);
  }
  for (auto& [key, slice] : file_.slices) {
    const Window window = schedule_.AsCounted(key.window);
    const InstrumentHistory& history = histories_[key.symbol];
    slice.has_gap = AnyOverlaps(history.gaps, window) || AnyOverlaps(channel_gaps_, window);
    slice.is_disordered = AnyOverlaps(history.disorder, window);
    // In a file sorted by time, other instruments' ticks show that a quiet one was not cut off.
    if (max_disorder_ > kChannelSkew) continue;
    const Duration margin = max_disorder_ == Duration{} ? Duration{} : kChannelSkew;
    slice.covered = {std::min(slice.covered.from, near(key).from + margin),
                     std::max(slice.covered.to, near(key).to - margin)};
  }
  file_.name = std::move(name);
  file_.facts = std::move(facts);
  return std::move(file_);
}

}  // namespace fxfix
