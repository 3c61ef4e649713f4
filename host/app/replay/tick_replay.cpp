#include "host/app/replay/tick_replay.hpp"

#include <algorithm>
#include <deque>

#include "host/app/replay/diagnosis.hpp"
#include "host/app/replay/tick_evidence.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// Which instrument an id or a name in a file means.
class Directory {
 public:
  Directory(const Schedule& schedule, const KnownInstruments& known) : schedule_(schedule) {
    for (const SecurityId id : known.others) names_[id] = {};
    for (const Instrument& instrument : known.wanted) Define(instrument);
  }

  void Name(SecurityId id, Symbol symbol) { names_[id] = Wanted(symbol); }

  void Define(const Instrument& instrument) {
    Name(instrument.id, instrument.symbol);
    if (schedule_.Wants(instrument.symbol))
      definitions_.insert_or_assign(instrument.symbol, instrument);
  }

  // Blank if it is not wanted, or not known.
  Symbol SymbolOf(const Tick& tick) {
    if (tick.symbol != Symbol()) return Wanted(tick.symbol);
    const auto named = names_.find(tick.id);
    if (named != names_.end()) return named->second;
    if (tick.kind == Tick::Kind::kTrade && tick.id != SecurityId::kNone &&
        nameless.size() < kMostTold) {
      nameless.insert(std::to_string(static_cast<std::int32_t>(tick.id)));
    }
    return {};
  }

  [[nodiscard]] std::optional<Instrument> DefinitionOf(Symbol symbol) const {
    const auto found = definitions_.find(symbol);
    return found != definitions_.end() ? std::optional(found->second) : std::nullopt;
  }

  std::set<std::string> nameless;  // some ids that traded
  std::set<std::string> unwanted;  // some symbols

 private:
  static constexpr std::size_t kMostTold = 8;

  Symbol Wanted(Symbol symbol) {
    if (symbol == last_asked_) return last_answer_;
    last_asked_ = last_answer_ = symbol;
    if (schedule_.Wants(symbol)) return symbol;
    // People write 6EH26 for 6EH6.
    std::string shorter(symbol.View());
    if (shorter.size() > 3 && TryParseInteger<unsigned>(shorter.substr(shorter.size() - 2)))
      shorter.erase(shorter.size() - 2, 1);
    if (schedule_.Wants(Symbol(shorter))) return last_answer_ = Symbol(shorter);
    if (unwanted.size() < kMostTold) unwanted.insert(Printable(symbol.View()));
    return last_answer_ = {};
  }

  const Schedule& schedule_;
  std::map<SecurityId, Symbol> names_;
  std::map<Symbol, Instrument> definitions_;
  Symbol last_asked_;
  Symbol last_answer_;
};

class TickReplay {
 public:
  TickReplay(const ReplayRequest& request, Calendar& calendar, const SpotRates& spot)
      : request_(request),
        calendar_(calendar),
        schedule_(calendar, request.pipeline.selection),
        directory_(schedule_, request.known),
        pricer_(calendar.Rules(), spot),
        engines_(request.engine) {}

  void Read(const TickInput& given, const ProgressObserver& progress) {
    if (request_.needed) {
      for (const auto& [date, symbol] : request_.needed(calendar_)) schedule_.Need(date, symbol);
    }
    WindowFilter sieve(schedule_);
    std::map<std::pair<Symbol, Date>, ReferencePrice> settlements;
    TickOptions options = request_.ticks;
    options.reading = calendar_.Rules().assumptions.feed;
    options.date = request_.pipeline.selection.date;
    InputStream stream(given.input);
    TickFacts facts = ReadTicks(
        given.format, stream, options,
        {.tick = [&](const Tick& tick) { sieve.Add(tick, directory_.SymbolOf(tick)); },
         .instrument = [&](const Instrument& instrument) { directory_.Define(instrument); },
         .name = [&](SecurityId id, Symbol symbol) { directory_.Name(id, symbol); },
         .expiry = [&](const ListedExpiry& expiry) { schedule_.Learn(expiry); },
         .settlement =
             [&](Symbol symbol, const ReferencePrice& price) {
               if (!schedule_.Wants(symbol) || !price.date) return;
               ReferencePrice& kept = settlements[{symbol, *price.date}];
               if (price.kind >= kept.kind) kept = price;
             },
         .progress = progress});
    if (facts.warning) request_.warn(*facts.warning);
    files_.push_back(std::move(sieve).Finish(given.input.Name(), std::move(facts)));
    for (const auto& [key, price] : settlements) {
      if (const auto defined = directory_.DefinitionOf(key.first)) {
        pricer_.Update(
            Settlement{key.first, key.second,
                       defined->Conventional(price.price).Trimmed(defined->tick.Places()),
                       price.kind == ReferencePrice::Kind::kFinalSettlement});
      }
    }
  }

  ReplayResult Finish() {
    ReplayResult result{.tick_records = 0};
    std::map<TickKey, FixingPlan> plans;
    std::map<TickKey, std::vector<const SievedFile*>> holders;
    std::optional<Span> covered;
    for (const SievedFile& file : files_) {
      *result.tick_records += file.facts.records;
      plans.insert(file.plans.begin(), file.plans.end());
      for (const auto& [key, slice] : file.slices) holders[key].push_back(&file);
      if (!file.covered) continue;
      covered = covered ? Span{std::min(covered->from, file.covered->from),
                               std::max(covered->to, file.covered->to)}
                        : file.covered;
    }
    for (const auto& [key, plan] : plans) {
      Weighed weighed = WeighTicks(plan, holders[key], directory_.DefinitionOf(plan.symbol),
                                   schedule_, engines_.Active());
      pricer_.Update(weighed.evidence);
      if (request_.pipeline.keeps_ticks) pricer_.AllTrails().Add(plan, std::move(weighed.ticks));
      result.dates.insert(plan.date);
    }
    engines_.RequireAgreement();
    result.fixings = pricer_.Fixings();
    result.settlements = pricer_.Settlements();
    result.card = engines_.Chosen().CardName();
    result.card_failure = engines_.Chosen().Failure();
    Explain(result, covered);
    if (request_.pipeline.keeps_ticks) result.fixing_records = pricer_.RecordsOf(result.fixings);
    return result;
  }

 private:
  void Explain(const ReplayResult& result, std::optional<Span> covered) const {
    const std::string name = NameInput(request_);
    if (!covered)
      throw Error(
          "{}: there is no trade and no quote in it; definitions alone go with --definitions",
          name);
    if (result.dates.empty()) RefuseUntouched(request_, calendar_.Rules(), *covered);
    std::string nameless;
    if (!directory_.nameless.empty()) {
      nameless = fmt::format(
          "instruments with no name traded, such as {}; give their definitions with --definitions",
          Join(directory_.nameless, ", "));
    }
    for (const Symbol symbol : request_.pipeline.selection.symbols) {
      const auto is_it = [&](const Fixing& fixing) { return fixing.symbol == symbol; };
      if (std::any_of(result.fixings.begin(), result.fixings.end(), is_it)) continue;
      throw Error("{}: there is nothing of {} near the window{}{}", name, Printable(symbol.View()),
                  nameless.empty() ? "" : "; ", nameless);
    }
    if (!result.fixings.empty()) {
      if (!nameless.empty()) request_.warn(nameless);
      return;
    }
    if (!nameless.empty()) throw Error("{}: {}", name, nameless);
    throw Error("{}: no future with a fixing on {} is in it; name others with --symbol{}{}", name,
                FormatDate(*result.dates.begin()), directory_.unwanted.empty() ? "" : ", such as ",
                Join(directory_.unwanted, ", "));
  }

  const ReplayRequest& request_;
  Calendar& calendar_;
  Schedule schedule_;
  Directory directory_;
  Pricer pricer_;
  Engines engines_;
  std::deque<SievedFile> files_;
};

}  // namespace

ReplayResult ReplayTicks(std::vector<TickInput> inputs, const ReplayRequest& request,
                         Calendar& calendar, const SpotRates& spot) {
  if (request.capture == CaptureKind::kDpdk || !request.replay_servers.empty()) {
    throw UsageError("--capture dpdk and --recover-from are for captures, and {} is a tick file",
                     inputs.front().input.Name());
  }
  std::stable_partition(inputs.begin(), inputs.end(),
                        [](const TickInput& given) { return HoldsOnlyDefinitions(given.format); });
  Progress all;
  for (const TickInput& given : inputs) all.total_bytes += given.input.TrySize().value_or(0);
  TickReplay replay(request, calendar, spot);
  for (const TickInput& given : inputs) {
    replay.Read(given, [&](Progress part) {
      if (request.progress) request.progress({all.done_bytes + part.done_bytes, all.total_bytes});
    });
    all.done_bytes += given.input.TrySize().value_or(0);
  }
  return replay.Finish();
}

}  // namespace fxfix
