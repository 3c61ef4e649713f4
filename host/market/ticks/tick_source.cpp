#include "host/market/ticks/tick_source.hpp"

#include <algorithm>
#include <variant>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// Sets the display factor to 1, because prices are converted before they are passed on.
Instrument InConventionalUnits(Instrument instrument, const Future* future, Date date) {
  instrument.display_factor = Decimal(1, 0);
  if (!instrument.tick.IsPositive())
    instrument.tick = future != nullptr ? future->tick.On(date) : Decimal(1, Price::kPlaces);
  return instrument;
}

void RequireScale(Price price, const FilteredFile& file, const FixingPlan& plan) {
  if (price.IsNone() || plan.future == nullptr || !plan.future->near) return;
  const Decimal value(price.billionths, Price::kPlaces);
  const Decimal factor(5, 0);
  if (value <= *plan.future->near * factor && *plan.future->near <= value * factor) return;
  throw Error("{}: the price {} of {} is not on the scale of {}, which is near {}", file.name,
              value.Trimmed().ToString(), plan.symbol.View(), plan.future->pair.ToString(),
              plan.future->near->ToString());
}

void PassOn(InstrumentIndex index, const KeptTick& tick, MarketListener& listener) {
  using Kind = Correction::Kind;
  if (tick.kind == Tick::Kind::kTrade) return listener.OnTrade(index, tick.trade, tick.id);
  const Kind kind = tick.kind == Tick::Kind::kCancel   ? Kind::kCancel
                    : tick.kind == Tick::Kind::kAdjust ? Kind::kAdjust
                                                       : Kind::kUnspecified;
  listener.OnCorrection(index, {kind, tick.id, tick.trade});
}

}  // namespace

struct TickSource::QueuedTick {
  Timestamp time;
  InstrumentIndex index{};
  std::variant<KeptTick, std::optional<Quote>, ReferencePrice> what;
};

const FilteredFile& TickSource::Read(const TickInput& given, const ProgressObserver& progress) {
  WindowFilter filter(schedule_);
  InputStream stream(given.input);
  TickFacts facts = ReadTicks(
      given.format, stream, options_,
      {.tick = [&](const Tick& tick) { filter.Add(tick, symbols.SymbolOf(tick)); },
       .instrument = [&](const Instrument& instrument) { symbols.Define(instrument); },
       .name = [&](SecurityId id, Symbol symbol) { symbols.Name(id, symbol); },
       .expiry = [&](const ListedExpiry& expiry) { schedule_.Learn(expiry); },
       .settlement = [&](Symbol symbol,
                         const ReferencePrice& price) { filter.AddSettlement(symbol, price); },
       .progress = progress});

  const FilteredFile& file =
      files_.emplace_back(std::move(filter).Finish(given.input.Name(), std::move(facts)));
  for (const auto& [key, slice] : file.slices)
    windows_[key.window][key.symbol].slices.push_back({&file, &slice});
  for (const auto& [key, plan] : file.plans) {
    auto& kept = windows_[key.window][key.symbol].plan;
    if (!kept) kept = plan;
  }
  return file;
}

std::map<Window, Date> TickSource::Windows() const {
  std::map<Window, Date> touched;
  for (const FilteredFile& file : files_) {
    for (const auto& [key, plan] : file.plans) touched.emplace(key.window, plan.date);
  }
  return touched;
}

std::size_t TickSource::CountEvents(Window window) const {
  std::size_t count = 0;
  for (const auto& [symbol, planned] : windows_.at(window)) {
    ++count;
    for (const auto& [file, slice] : planned.slices)
      count += slice->trades.size() + slice->tops.size();
  }
  return count;
}

void TickSource::Play(Window window, MarketListener& listener) const {
  std::vector<QueuedTick> queue;

  for (const auto& [symbol, planned] : windows_.at(window)) {
    if (!planned.plan) continue;

    // An instrument that is in no file is left out, like one whose channel a capture lacks.
    if (!planned.slices.empty() || planned.plan->asked_for || planned.plan->rule->IsCross())
      Queue(planned, listener, queue);
  }
  std::stable_sort(queue.begin(), queue.end(), [](const QueuedTick& left, const QueuedTick& right) {
    return left.time < right.time;
  });
  for (const auto& [time, index, what] : queue) {
    if (const auto* const tick = std::get_if<KeptTick>(&what)) {
      PassOn(index, *tick, listener);
    } else if (const auto* const top = std::get_if<std::optional<Quote>>(&what)) {
      listener.OnQuote(index, time, *top);
    } else {
      listener.OnReferencePrice(index, std::get<ReferencePrice>(what));
    }
  }
}

// States the instrument's coverage at once, and queues its ticks to be sorted with the others.
void TickSource::Queue(const Planned& planned, MarketListener& listener,
                       std::vector<QueuedTick>& queue) const {
  const FixingPlan& plan = *planned.plan;
  const Window window = schedule_.AsCounted(plan.window);
  const FileChoice trades = ChooseFiles(planned.slices, &TickFacts::has_trades, window);
  const FileChoice quotes = ChooseFiles(planned.slices, &TickFacts::has_quotes, window);
  const Instrument* const defined = symbols.FindDefinition(plan.symbol);
  const auto gives_fills = [](const FileSlice& one) { return one.file->facts.has_fills; };
  listener.OnCoverage(
      plan,
      {.trades = trades.extent,
       .quotes = quotes.extent,
       .has_fills = std::all_of(trades.slices.begin(), trades.slices.end(), gives_fills),
       .has_tick = plan.future != nullptr || (defined != nullptr && defined->tick.IsPositive())});
  if (defined == nullptr && planned.slices.empty()) return;

  const auto index = listener.OnDefinition(InConventionalUnits(
      defined != nullptr ? *defined : Instrument{planned.slices.front().slice->id, plan.symbol},
      plan.future, plan.date));
  if (!index || planned.slices.empty()) return;
  listener.OnChannel(*index, {});

  const auto checked = [&](Price price, const FilteredFile& file) {
    price = Conventional(price, file, plan.symbol);
    RequireScale(price, file, plan);
    return price;
  };
  for (const auto& [file, slice] : trades.slices) {
    for (KeptTick tick : slice->trades) {
      tick.trade.price = checked(tick.trade.price, *file);
      queue.push_back({tick.trade.time, *index, tick});
    }
  }
  std::optional<std::optional<Quote>> current;  // a file may repeat the previous file's last quote
  for (const auto& [file, slice] : quotes.slices) {
    for (auto [time, top] : slice->tops) {
      if (top) top = Quote{checked(top->bid, *file), checked(top->ask, *file)};
      if (!current || *current != top) queue.push_back({time, *index, current.emplace(top)});
    }
  }
  for (const auto& [file, slice] : planned.slices) {
    for (ReferencePrice published : slice->published) {
      published.price = Conventional(published.price, *file, plan.symbol);
      queue.push_back({published.time, *index, published});
    }
  }
}

void TickSource::PlaySettlements(MarketListener& listener,
                                 const std::function<void()>& after_each) const {
  for (const FilteredFile& file : files_) {
    for (const auto& [key, settlement] : file.settlements) {
      const Instrument* const defined = symbols.FindDefinition(std::get<Symbol>(key));
      if (defined == nullptr || !defined->display_factor.IsPositive()) continue;
      if (const auto index = listener.OnDefinition(*defined))
        listener.OnReferencePrice(*index, settlement);
      after_each();
    }
  }
}

Price TickSource::Conventional(Price price, const FilteredFile& file, Symbol symbol) const {
  if (price.IsNone() || !file.facts.needs_display_factor) return price;
  const Instrument* const defined = symbols.FindDefinition(symbol);
  if (defined == nullptr || !defined->display_factor.IsPositive()) {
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

}  // namespace fxfix
