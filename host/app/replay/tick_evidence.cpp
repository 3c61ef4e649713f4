#include "host/app/replay/tick_evidence.hpp"

#include <algorithm>
#include <utility>

#include "host/base/values/error.hpp"
#include "host/fixing/windows/trade_ledger.hpp"

namespace fxfix {
namespace {

// A file that begins this soon after another ends is taken to go on from it.
constexpr Duration kSeam = std::chrono::seconds{2};

struct Link {
  const SievedFile* file = nullptr;
  const TickSlice* slice = nullptr;
};

struct Chain {
  std::vector<Link> links;
  Span covered;
  bool is_broken = false;
};

// Files that overlap hold the same events, as trades and mbp-1 of one day do, so only one may
// count.
Chain ChooseChain(std::vector<Link> links, Window window) {
  std::stable_sort(links.begin(), links.end(), [](const Link& left, const Link& right) {
    return std::pair(left.slice->covered.from, right.slice->covered.to) <
           std::pair(right.slice->covered.from, left.slice->covered.to);
  });
  for (const Link& link : links) {
    const Span covered = link.slice->covered;
    if (covered.from <= window.start && covered.to >= window.end) return {{link}, covered};
  }
  Chain chain;
  for (const Link& link : links) {
    const Span covered = link.slice->covered;
    const Timestamp end = chain.covered.to;
    if (!chain.links.empty() && end >= window.end) break;
    if (chain.links.empty() || (end < window.start && covered.to > end &&
                                (covered.from <= end || covered.from > end + kSeam))) {
      chain = {{link}, covered};
    } else if (covered.from > end) {
      chain.is_broken = chain.is_broken || covered.from > end + kSeam;
      chain.links.push_back(link);
      chain.covered.to = covered.to;
    }
  }
  return chain;
}

class Weigher {
 public:
  Weigher(const FixingPlan& plan, const std::optional<Instrument>& defined,
          const Schedule& schedule)
      : defined_(defined),
        assumptions_(schedule.Rules().assumptions),
        window_(schedule.AsCounted(plan.window)),
        evidence_{plan} {}

  Weighed Weigh(const std::vector<Link>& links, Engine& engine) && {
    const auto those_with = [&](bool TickFacts::*fact) {
      std::vector<Link> chosen = links;
      std::erase_if(chosen, [&](const Link& link) { return !(link.file->facts.*fact); });
      return ChooseChain(chosen, window_);
    };
    const Chain trades = those_with(&TickFacts::has_trades);
    const Chain quotes = those_with(&TickFacts::has_quotes);
    AddTrades(trades);
    AddQuotes(quotes);
    evidence_.flaws.never_seen = links.empty();
    evidence_.flaws.no_trades = !links.empty() && trades.links.empty();
    evidence_.origin =
        quotes.links.empty() ? Evidence::Origin::kTradesAlone : Evidence::Origin::kTicks;
    if (!links.empty() || defined_) SetInstrument(links);

    // A quote is known to have stood only as long as its file goes on.
    const Timestamp heard =
        quotes.links.empty() ? window_.end : std::min(quotes.covered.to, window_.end);
    evidence_.read_at = std::max(heard, last_top_);
    events_.push_back(ReadEvent({}, evidence_.read_at));
    engine.Process(events_, {&evidence_.sums, 1});
    return {evidence_, std::move(ticks_)};
  }

 private:
  [[nodiscard]] Price Convert(Price price, const SievedFile& file) const {
    const FixingPlan& plan = evidence_.plan;
    price = ConventionalPrice(price, file, plan.symbol, defined_);
    if (price.IsNone() || plan.future == nullptr || !plan.future->near) return price;
    const Decimal value(price.billionths, Price::kPlaces);
    const Decimal factor(5, 0);
    if (value <= *plan.future->near * factor && *plan.future->near <= value * factor) return price;
    throw Error("{}: the price {} of {} is not on the scale of {}, which is near {}", file.name,
                value.Trimmed().ToString(), plan.symbol.View(), plan.future->pair.ToString(),
                plan.future->near->ToString());
  }

  void SetInstrument(const std::vector<Link>& links) {
    const FixingPlan& plan = evidence_.plan;
    Instrument& instrument = evidence_.instrument.emplace(defined_.value_or(
        Instrument{links.empty() ? SecurityId::kNone : links.front().slice->id, plan.symbol}));
    instrument.display_factor = Decimal(1, 0);
    if (!instrument.tick.IsPositive()) {
      evidence_.flaws.no_tick = plan.future == nullptr;
      instrument.tick =
          plan.future != nullptr ? plan.future->tick.On(plan.date) : Decimal(1, Price::kPlaces);
    }
    for (const Link& link : links) {
      if (link.slice->published)
        evidence_.published =
            ConventionalPrice(*link.slice->published, *link.file, plan.symbol, defined_);
    }
  }

  void AddTrades(const Chain& chain) {
    Flaws& flaws = evidence_.flaws;
    if (chain.links.empty()) return;
    if (chain.covered.from > window_.start) flaws.complete_from = chain.covered.from;
    if (chain.covered.to < window_.end) flaws.proven_until = chain.covered.to;
    flaws.vendor_gap = chain.is_broken;
    std::size_t count = 1;
    for (const Link& link : chain.links) count += link.slice->trades.size();
    TradeLedger ledger(count);
    for (const auto& [file, slice] : chain.links) {
      flaws.vendor_gap = flaws.vendor_gap || slice->has_gap;
      flaws.disorder = flaws.disorder || slice->is_disordered;
      flaws.no_fills =
          flaws.no_fills || (assumptions_.reading.count == Count::kFills && !file->facts.has_fills);
      for (KeptTrade kept : slice->trades) {
        kept.trade.price = Convert(kept.trade.price, *file);
        if (kept.kind == Tick::Kind::kTrade) {
          events_.push_back(TradeEvent({}, kept.trade));
          ledger.Record({}, kept.trade, kept.id);
          ticks_.Add(RecordedTrade{kept.trade, kept.id});
        } else {
          Correct(kept, ledger);
        }
      }
    }
  }

  void Correct(const KeptTrade& kept, TradeLedger& ledger) {
    const bool is_cancel = kept.kind == Tick::Kind::kCancel;
    const auto match =
        kept.kind == Tick::Kind::kAmended
            ? TradeLedger::Match{.uncertain = true}
            : ledger.Find({}, {is_cancel ? Correction::Kind::kCancel : Correction::Kind::kAdjust,
                               kept.id, kept.trade});
    if (match.entry == nullptr && !match.uncertain) return;
    if (kept.trade.time >= window_.end || !assumptions_.corrections) {
      ++evidence_.unapplied_corrections;
      ticks_.Add(RecordedTrade{kept.trade, kept.id, TradeFate::kUnapplied});
    } else if (match.uncertain) {
      evidence_.flaws.unmatched = true;
    } else {
      Trade& trade = match.entry->trade;
      events_.push_back(RetractEvent({}, trade));
      ticks_.Add(
          RecordedTrade{trade, kept.id, is_cancel ? TradeFate::kCancelled : TradeFate::kAdjusted});
      trade = {trade.time, kept.trade.price, kept.trade.size, trade.fills};
      match.entry->cancelled = is_cancel;
      if (is_cancel) return;
      events_.push_back(TradeEvent({}, trade));
      ticks_.Add(RecordedTrade{trade, kept.id});
    }
  }

  void AddQuotes(const Chain& chain) {
    bool is_known = false;  // at the window's start, and ever since
    bool is_flawed = chain.is_broken || chain.covered.to < window_.end;
    std::optional<Quote> standing;
    for (const auto& [file, slice] : chain.links) {
      is_flawed = is_flawed || slice->has_gap || slice->is_disordered;
      for (const auto& [time, top] : slice->tops) {
        is_known = top && (time <= window_.start || is_known);
        const Quote quote =
            top ? Quote{Convert(top->bid, *file), Convert(top->ask, *file)} : Quote{};
        if (time < last_top_ || std::exchange(standing, quote) == quote) continue;
        events_.push_back(QuoteEvent({}, last_top_ = time, quote));
        ticks_.Add(TimedQuote{time, quote});
      }
    }
    evidence_.flaws.book_unknown = is_flawed || !is_known;
  }

  const std::optional<Instrument>& defined_;
  const Assumptions& assumptions_;
  Window window_;
  Evidence evidence_;
  std::vector<Event> events_{OpenEvent({}, window_)};
  WindowTicks ticks_{window_};
  Timestamp last_top_;
};

}  // namespace

Price ConventionalPrice(Price price, const SievedFile& file, Symbol symbol,
                        const std::optional<Instrument>& defined) {
  if (price.IsNone() || !file.facts.needs_display_factor) return price;
  if (!defined || !defined->display_factor.IsPositive()) {
    throw Error(
        "{}: {} has no definition, and its prices mean nothing without the display factor; give "
        "CME's secdef.dat or a CSV with --definitions",
        file.name, Printable(symbol.View()));
  }
  const Price converted = ToPrice(defined->Conventional(price));
  if (converted.IsNone())
    throw Error("{}: a price of {} is too large, or has more than nine decimals", file.name,
                Printable(symbol.View()));
  return converted;
}

Weighed WeighTicks(const FixingPlan& plan, const std::vector<const SievedFile*>& files,
                   const std::optional<Instrument>& defined, const Schedule& schedule,
                   Engine& engine) {
  std::vector<Link> links;
  for (const SievedFile* const file : files) {
    const auto slice = file->slices.find({plan.window.start, plan.window.end, plan.symbol});
    if (slice != file->slices.end()) links.push_back({file, &slice->second});
  }
  Weighed weighed = Weigher(plan, defined, schedule).Weigh(links, engine);
  // Like an instrument whose channel a capture lacks, it is reported only if it was asked for.
  if (links.empty() && !plan.asked_for && !plan.rule->IsCross())
    weighed.evidence.instrument.reset();
  return weighed;
}

}  // namespace fxfix
