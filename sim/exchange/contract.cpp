#include "sim/exchange/contract.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/base/values/ratio.hpp"
#include "sim/exchange/network.hpp"

namespace fxfix::sim {
namespace {

const Future& FutureOf(const Rulebook& rules, const Profile& profile) {
  const Future* const future = rules.FindFuture(profile.root);
  if (future == nullptr || !future->last_day)
    throw Error("the simulator needs {} and its calendar in the rulebook", profile.root);
  return *future;
}

}  // namespace

Contract::Contract(const Rulebook& rules, const Profile& profile, Date date, SecurityId id,
                   Random& random, std::chrono::months later, Encoder encoder)
    : rules_(rules),
      profile_(profile),
      future_(FutureOf(rules, profile)),
      date_(date),
      random_(random),
      encoder_(encoder) {
  auto month = NearbyMonth(rules, future_, date);
  const Calendar calendar(rules);
  for (const Expiry& expiry : calendar.Between({date, date})) {
    if (expiry.product->future == &future_ && expiry.underlying != ContractSymbol(future_, month)) {
      month += std::chrono::months{3};
      break;
    }
  }
  month += later;
  const Decimal& tick = future_.tick.On(date);
  definition_ = {.id = id,
                 .symbol = std::string(ContractSymbol(future_, month).View()),
                 .asset = future_.root,
                 .tick = ToWire(tick),
                 .display_factor = {static_cast<std::int64_t>(
                     profile.display_factor.Trimmed(Price::kPlaces).Units())},
                 .channel = kChannel,
                 .last_trade = rules.chicago.At(LastDay(rules, future_, month),
                                                std::chrono::minutes{9 * 60 + 16})};
  anchor_ = ToWire(*TryRound({profile.anchor}, tick));
  trade_id_ = random_.Between(1'000U, 900'000U);

  for (int level = 0; level < std::max(profile.depth, 1); ++level) {
    for (int orders = random_.Between(1, 4); orders > 0; --orders) {
      bids_.Add(WorseBy(anchor_, bids_, level + profile.spread - profile.spread / 2),
                random_.Between(1, 12));
      if (profile.depth != 0)
        asks_.Add(WorseBy(anchor_, asks_, level + profile.spread / 2), random_.Between(1, 12));
    }
  }
}

Price Contract::ToWire(const Decimal& price) const {
  return {static_cast<std::int64_t>(
      TryRound({price, profile_.display_factor}, Decimal(1, Price::kPlaces))->Units())};
}

// The price made worse for that side by `ticks`.
Price Contract::WorseBy(Price price, const Ladder& side, int ticks) const {
  return {price.billionths - std::int64_t{ticks} * side.Direction() * definition_.tick.billionths};
}

// The side that gives way. The further the price is from its anchor, the likelier it moves back.
Ladder& Contract::PickWeakSide() {
  if (asks_.Levels().empty()) return bids_;
  if (bids_.Levels().empty()) return asks_;
  const std::int64_t excess =
      bids_.Best().billionths + asks_.Best().billionths - 2 * anchor_.billionths;
  const auto half_ticks = std::clamp<std::int64_t>(excess / definition_.tick.billionths, -4, 4);
  return random_.PerCent(50 + 10 * static_cast<int>(half_ticks)) ? bids_ : asks_;
}

void Contract::PlaceOrder(Ladder& side) {
  const Ladder& other = Opposite(side);
  const Price best_allowed = other.Levels().empty() ? WorseBy(anchor_, side, 1)
                                                    : WorseBy(other.Best(), side, profile_.spread);
  const int ticks = random_.PerCent(40) ? 0 : random_.Between(0, std::max(profile_.depth, 3) - 1);
  side.Add(WorseBy(best_allowed, side, ticks), random_.Between(1, 12));
}

void Contract::PullOrder(Ladder& side) {
  const std::size_t level =
      random_.PerCent(35) ? 0 : random_.Between<std::size_t>(0, side.Levels().size() - 1);
  const auto& orders = side.Levels()[level].orders;
  const auto order = random_.Between<std::size_t>(0, orders.size() - 1);
  side.Take(level, order, orders[order]);
}

// Often better than the real quote, so that a reader who mixes the two gets a wrong answer.
void Contract::MoveImplieds() {
  for (const auto& [implied, real] :
       {std::pair(&implied_bids_, &bids_), std::pair(&implied_asks_, &asks_)}) {
    implied->Clear();
    const Price base = real->Levels().empty() ? WorseBy(anchor_, *real, 9) : real->Best();
    const int first = random_.Between(profile_.spread > 1 ? -1 : 0, 3);
    for (int level = random_.Between(0, 2); level > 0; --level)
      implied->Add(WorseBy(base, *real, first + level - 1), random_.Between(1, 5));
  }
}

std::vector<BookEntry> Contract::Changes(Ladder& bids, Ladder& asks) {
  std::vector<BookEntry> entries;
  bids.Publish(entries);
  asks.Publish(entries);
  for (BookEntry& entry : entries) entry.tag = NextTag();
  return entries;
}

void Contract::RecordTop(Timestamp time) {
  const Quote top{bids_.Best(), asks_.Best()};
  if (history_.tops.empty() || history_.tops.back().quote != top)
    history_.tops.push_back({time, top});
}

EventMessages Contract::EndEvent(Timestamp time, EventMessages messages, std::uint8_t indicator) {
  const auto stamp = [&](unsigned bits) {
    return Stamp{time, static_cast<std::uint8_t>(indicator | bits)};
  };
  const auto real = Changes(bids_, asks_);
  std::vector<StatisticEntry> statistics;
  if (!history_.matches.empty() && history_.matches.back().trade.price > high_) {
    high_ = history_.matches.back().trade.price;
    statistics.push_back({NextTag(), EntryType::kHigh, high_, std::nullopt});
  }
  if (random_.OneIn(8)) MoveImplieds();
  const auto implied = Changes(implied_bids_, implied_asks_);
  RecordTop(time);
  if (messages.empty() && real.empty() && statistics.empty() && implied.empty()) return messages;
  last_event_ = time;

  // As on the real feed, an event often ends on statistics, even on some with no entries.
  const bool has_statistics =
      !statistics.empty() || (real.empty() && implied.empty()) || random_.OneIn(10);
  const auto ends_if = [](bool is_last) { return is_last ? kEndOfEvent : 0U; };
  if (!real.empty())
    messages.push_back(
        encoder_.Book(stamp(kLastQuote | ends_if(!has_statistics && implied.empty())), real));
  if (has_statistics)
    messages.push_back(
        encoder_.SessionStatistics(stamp(kLastStatistic | ends_if(implied.empty())), statistics));
  if (!implied.empty())
    messages.push_back(encoder_.Book(stamp(kLastImplied | kEndOfEvent), implied));
  return messages;
}

SnapshotState Contract::State() const {
  SnapshotState state{{definition_.id, rpt_seq_}, last_event_, {}, published_, trading_status_};
  for (const Ladder* ladder : {&bids_, &asks_, &implied_bids_, &implied_asks_})
    ladder->Show(state.levels);
  return state;
}

EventMessages Contract::Rebuild(Timestamp time) {
  rpt_seq_ = 0;
  for (Ladder* ladder : {&bids_, &asks_, &implied_bids_, &implied_asks_}) ladder->ForgetShown();
  return EndEvent(time, {}, kRecovery);
}

EventMessages Contract::Requote(Timestamp time) {
  Ladder& weak = PickWeakSide();
  Ladder& strong = profile_.depth == 0 ? bids_ : Opposite(weak);
  const auto orders_on = [](const Ladder& side) {
    std::size_t count = 0;
    for (const Level& level : side.Levels()) count += level.orders.size();
    return count;
  };
  // Each side keeps about two and a half orders a level.
  const auto usual = static_cast<std::size_t>(std::max(profile_.depth, 1)) * 5 / 2;
  if (random_.OneIn(2)) {
    orders_on(weak) > usual / 2 ? PullOrder(weak) : PlaceOrder(weak);
  } else {
    orders_on(strong) < usual * 3 / 2 ? PlaceOrder(strong) : PullOrder(strong);
  }
  return EndEvent(time, {});
}

TradeEntry Contract::Match(Ladder& side, bool whole_level, std::vector<std::int32_t>& order_sizes) {
  const Level level = side.Levels().front();
  TradeEntry entry{.price = level.price,
                   .size = 0,
                   .orders = 1,
                   .aggressor = &side == &bids_ ? Aggressor::kSeller : Aggressor::kBuyer};
  const std::size_t aggressor_at = order_sizes.size();
  order_sizes.push_back(0);
  std::int32_t wanted = whole_level ? level.Size() : random_.Between(1, std::min(level.Size(), 9));
  for (std::size_t i = 0; wanted > 0; ++i, ++entry.orders) {
    const std::int32_t fill = std::min(wanted, level.orders[i]);
    side.Take(0, 0, fill);
    order_sizes.push_back(fill);
    entry.size += fill;
    wanted -= fill;
  }
  if (random_.OneIn(8)) entry.size += random_.Between(1, 3);  // an implied fill, which has no order
  order_sizes[aggressor_at] = entry.size;
  return entry;
}

void Contract::Record(Timestamp time, TradeEntry& entry) {
  entry.tag = NextTag();
  entry.trade_id = trade_id_;
  volume_ += entry.size;
  history_.matches.push_back({{time, entry.price, entry.size}, std::nullopt});
  sent_trades_.push_back(entry);
}

EventMessages Contract::MarketOrder(Timestamp time) {
  Ladder& side = PickWeakSide();
  if (side.Levels().empty()) return {};
  std::vector<TradeEntry> entries;
  std::vector<std::int32_t> order_sizes;
  if (random_.OneIn(12)) {
    // A spread's leg met an implied order, so nobody here was the aggressor.
    entries.push_back({.price = side.Best(),
                       .size = random_.Between(1, 4),
                       .orders = 0,
                       .aggressor = Aggressor::kNone});
  } else {
    for (int levels = random_.OneIn(8) ? random_.Between(2, 3) : 1;
         levels > 0 && !side.Levels().empty(); --levels) {
      entries.push_back(Match(side, levels > 1, order_sizes));
    }
  }
  ++trade_id_;  // one for all the levels
  for (TradeEntry& entry : entries) Record(time, entry);

  // A long list of orders continues in a message with no trades.
  const std::span sizes(order_sizes);
  const std::size_t first_part = std::min<std::size_t>(sizes.size(), 6);
  const bool runs_on = first_part < sizes.size();
  EventMessages messages{encoder_.Trades({time, runs_on ? std::uint8_t{0} : kLastTrade}, entries,
                                         sizes.first(first_part))};
  if (runs_on)
    messages.push_back(encoder_.Trades({time, kLastTrade}, {}, sizes.subspan(first_part)));
  messages.push_back(encoder_.Volume({time, kLastVolume}, NextTag(), volume_));
  return EndEvent(time, std::move(messages));
}

EventMessages Contract::Correct(Timestamp time) {
  const std::size_t count = sent_trades_.size();
  if (count == 0) return {};
  const std::size_t index =
      count - random_.Between<std::size_t>(1, std::min<std::size_t>(count, 12));
  History::Match& match = history_.matches[index];
  if (match.correction) return {};

  TradeEntry entry = sent_trades_[index];
  const bool adjusts = random_.OneIn(3) &&
                       std::ranges::count(sent_trades_, entry.trade_id, &TradeEntry::trade_id) == 1;
  entry.tag = NextTag();
  entry.action = adjusts ? Action::kChange : Action::kDelete;
  match.correction = {time, std::nullopt};
  if (adjusts) {
    entry.price = WorseBy(entry.price, bids_, random_.OneIn(2) ? 2 : -2);
    match.correction->instead = Trade{match.trade.time, entry.price, entry.size};
  }
  last_event_ = time;
  return {encoder_.Trades({time, kLastTrade | kEndOfEvent}, {&entry, 1})};
}

EventMessages Contract::PublishFixing(Timestamp calculated, const Decimal& price) {
  const StatisticEntry entry{NextTag(), EntryType::kFixing, ToWire(price), date_};
  published_ = {entry};
  last_event_ = std::max(last_event_, calculated);
  return {encoder_.DailyStatistics({calculated, kLastStatistic | kEndOfEvent}, {&entry, 1})};
}

EventMessages Contract::SetStatus(Timestamp time, std::uint8_t trading_status) {
  trading_status_ = trading_status;
  return {encoder_.Status({time}, definition_.asset, std::nullopt, trading_status)};
}

Buffer Contract::QuotesMessage(Timestamp time, std::size_t count) {
  std::vector<BookEntry> entries;
  while (entries.size() < count) {
    Ladder& side = random_.OneIn(2) ? bids_ : asks_;
    const auto index =
        random_.Between<std::size_t>(0, std::min<std::size_t>(side.Levels().size(), 10) - 1);
    const Level level = side.Levels()[index];
    // Removing a level takes two entries: its delete, and the level that comes into view.
    const bool may_go = side.Levels().size() > 11 && entries.size() + 2 <= count;
    if (level.orders.size() > 3 || ((level.orders.size() > 1 || may_go) && random_.PerCent(60))) {
      side.Take(index, 0, level.orders.front());
    } else {
      side.Add(WorseBy(anchor_, side, random_.Between(1, 16)), random_.Between(1, 12));
      if (side.Levels().back().orders.size() > 3)
        side.Take(side.Levels().size() - 1, 0, side.Levels().back().orders.front());
    }
    side.Publish(entries);
  }
  for (BookEntry& entry : entries) entry.tag = NextTag();
  RecordTop(time);
  return encoder_.Book({time, kLastQuote | kEndOfEvent}, entries);
}

Buffer Contract::TradeMessage(Timestamp time) {
  const bool is_buy = random_.OneIn(2);
  TradeEntry entry{.price = is_buy ? asks_.Best() : bids_.Best(),
                   .size = random_.Between(1, 20),
                   .aggressor = is_buy ? Aggressor::kBuyer : Aggressor::kSeller};
  ++trade_id_;
  volume_ = 0;  // never sent under load, where it could overflow
  Record(time, entry);
  return encoder_.Trades({time, kLastTrade | kEndOfEvent}, {&entry, 1},
                         std::array{entry.size, entry.size});
}

std::optional<Answer> Contract::Fix(Window window) const {
  const FixingRule* rule = nullptr;
  rules_.ForEachRule(future_.root, date_,
                     [&](const FixingRule& found) { rule = rule != nullptr ? rule : &found; });
  if (rule == nullptr) return std::nullopt;
  auto answer =
      ComputeFixing(history_, {.window = window,
                               .rule = rule,
                               .profile = &profile_,
                               .spot_is_inverted = profile_.spot_pair != future_.pair.ToString(),
                               .pip = future_.pip,
                               .increment = future_.point.value_or(future_.tick.On(date_))});
  if (answer) answer->symbol = Symbol(definition_.symbol);
  return answer;
}

}  // namespace fxfix::sim
