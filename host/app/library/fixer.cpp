#include "fxfix/fixer.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/control/control_path.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/fixing/pricing/spot_file.hpp"
#include "host/market/definitions/channel_file.hpp"
#include "host/market/definitions/definitions.hpp"

namespace fxfix {
namespace {

template <typename Ours, typename Theirs>
constexpr bool AreAlike(std::initializer_list<std::pair<Ours, Theirs>> values) {
  return values.size() == NamesOf(Ours{}).size() &&
         std::all_of(values.begin(), values.end(),
                     [](const auto& both) { return IndexOf(both.first) == IndexOf(both.second); });
}
static_assert(AreAlike<Status, Fixer::Status>({{Status::kFinal, Fixer::Status::kFinal},
                                               {Status::kIncomplete, Fixer::Status::kIncomplete},
                                               {Status::kUnavailable, Fixer::Status::kUnavailable},
                                               {Status::kIndicative, Fixer::Status::kIndicative},
                                               {Status::kProvisional,
                                                Fixer::Status::kProvisional}}));
static_assert(
    AreAlike<Decision, Fixer::Outcome>({{Decision::kExercised, Fixer::Outcome::kExercised},
                                        {Decision::kAssigned, Fixer::Outcome::kAssigned},
                                        {Decision::kAbandoned, Fixer::Outcome::kAbandoned},
                                        {Decision::kUndecided, Fixer::Outcome::kUndecided}}));

std::optional<Fixer::Price> Exported(const std::optional<Decimal>& price) {
  if (!price) return std::nullopt;
  const auto units = static_cast<std::int64_t>(price->Units());
  if (units != price->Units()) throw Error("the price {} has too many digits", price->ToString());
  return Fixer::Price{units, price->Places()};
}

std::vector<Symbol> SymbolsOf(const std::vector<std::string>& names) {
  if (names.size() > Selection::kMaxSymbols)
    throw Error("there may be {} symbols at most", Selection::kMaxSymbols);
  std::vector<Symbol> symbols;
  for (const std::string& name : names) {
    if (name.empty() || name.size() > Symbol::kMaxLength)
      throw Error("\"{}\" is no symbol", Printable(name));
    symbols.emplace_back(ToUpper(name));
  }
  return symbols;
}

std::vector<Procedure> ProceduresOf(const std::vector<std::string>& names) {
  std::vector<Procedure> procedures;
  for (const std::string& name : names) {
    const auto procedure = Procedure::TryParse(name);
    if (!procedure) throw Error("\"{}\" is no procedure", Printable(name));
    procedures.push_back(*procedure);
  }
  return procedures;
}

Duration Bounded(std::chrono::milliseconds time, std::string_view option) {
  if (time.count() < 0 || time > std::chrono::hours{1})
    throw Error("{} must be from zero to an hour", option);
  return time;
}

template <typename Enum>
std::optional<Enum> ChoiceOf(const std::string& text, std::string_view option) {
  const auto choice = TryParseName<Enum>(text);
  if (!choice && !text.empty())
    throw Error("{} must be {} or {}", option, NamesOf(Enum{}).front(), NamesOf(Enum{}).back());
  return choice;
}

}  // namespace

class [[gnu::visibility("hidden")]] Fixer::Parts final : public ResultSink {
 public:
  explicit Parts(const Options& options)
      : rules_(LoadRulebook(options.rules)),
        spelling_{ChoiceOf<DecimalMark>(options.decimal_mark, "decimal_mark"),
                  ChoiceOf<DateOrder>(options.date_order, "date_order")},
        period_(Bounded(options.indicative_period, "indicative_period")) {
    PacketPathOptions chosen{
        .selection = {.symbols = SymbolsOf(options.symbols),
                      .procedures = ProceduresOf(options.procedures)},
        .feed = {.gap_hold = Bounded(options.gap_hold, "gap_hold"), .is_streamed = true}};
    const KnownInstruments known = LoadDefinitions(options.definitions, spelling_, calendar_,
                                                   chosen.selection, [](Progress /*unused*/) {});
    if (!options.channels.empty()) chosen.feed.listed = FeedsOf(ReadChannels(options.channels));
    if (!options.positions.empty()) ReadPortfolio(options.positions);
    chosen.selection.needed = FixingsNeeded(control_.Positions(), calendar_);
    path.emplace(calendar_, engine_, chosen);
    for (const Instrument& instrument : known.wanted) path->feed.Define(instrument);
    if (!options.spot.empty()) control_.SetSpotRates(ReadSpot(options.spot));
    control_.AddSink(*this);
  }

  [[nodiscard]] bool AfterPacket() noexcept {
    const Timestamp latest = path->tracker.Latest();
    if (latest >= next_preview_) [[unlikely]] {
      next_preview_ = latest + period_;
      path->tracker.Preview(std::max(latest, clock_), true);
    }
    was_fed_too_late_ = is_finished_;
    return is_finished_ || !path->tracker.outbox.IsEmpty();
  }

  bool SetClock(Timestamp now) noexcept {
    clock_ = now;
    path->tracker.Preview(std::max(path->tracker.Latest(), clock_), false);
    return !path->tracker.outbox.IsEmpty();
  }

  void Rehearse(Timestamp now) {
    if (const auto end = path->tracker.TryFindEndNear(std::max(path->tracker.Latest(), now)))
      control_.Rehearse(path->tracker.Forecast(*end));
  }

  void Finish() noexcept {
    path->Finish();
    is_finished_ = true;
  }

  void LoadPositions(const std::string& file) {
    ReadPortfolio(file);
    PassOnNeeds();
  }

  void LoadSpot(const std::string& file, Timestamp now) {
    auto rates = ReadSpot(file);
    SetClock(now);
    control_.Collect(path->tracker);
    control_.SetSpotRates(std::move(rates), rules_.chicago.DateOf(path->tracker.Latest()));
  }

  [[nodiscard]] Results Collect() {
    if (was_fed_too_late_) throw Error("a packet was given after Finish; make a new Fixer for it");
    control_.Collect(path->tracker);
    if (control_.TakeCalendarChange()) PassOnNeeds();
    fxfix::Results priced = control_.Price();
    if (priced.dates.empty()) return {};
    const auto& failure = control_.Publish(std::move(priced)).decided->failure;
    // For a caller that never rehearses. Once the feed has passed the end, nothing may be delayed.
    const Timestamp latest = path->tracker.Latest();
    if (path->tracker.TryFindEndNear(latest) > latest) Rehearse(latest);
    return {exported_.fixings, book_.decisions, book_.hedges,
            failure ? std::string_view(*failure) : ""};
  }

  void OnResults(const ResultUpdate& update) override {
    ExportFixings(update, exported_);
    if (update.now.decided == rehearsed_book_.decided) std::swap(book_, rehearsed_book_);
    ExportBook(update.now.decided, book_);
  }

  void OnRehearsal(const ResultUpdate& update) override {
    ExportFixings(update, rehearsed_fixings_);  // only for the caches
    ExportBook(update.now.decided, rehearsed_book_);
  }

  [[nodiscard]] std::string DecisionNote(std::size_t index) const {
    if (index >= book_.decisions.size()) return "";
    return book_.decided->report.exercises[index].basis->WholeNote();
  }

  [[nodiscard]] std::vector<std::string_view> NoteCodes(const Fixing& fixing) const {
    for (std::size_t i = 0; i < exported_.fixings.size(); ++i) {
      if (exported_.fixings[i].notes.data() == fixing.notes.data()) return exported_.notes[i].codes;
    }
    return {};
  }

 private:
  struct Notes {
    std::vector<std::string> texts;
    std::vector<std::string_view> codes;
  };
  struct ExportedFixings {
    std::vector<Notes> notes;
    std::vector<Doubt> doubts;
    std::vector<Fixing> fixings;
  };
  struct ExportedBook {
    std::shared_ptr<const DecidedBook> decided;
    std::vector<Decision> decisions;
    std::vector<Hedge> hedges;
  };

  [[nodiscard]] std::shared_ptr<const SpotRates> ReadSpot(const std::string& file) const {
    return std::make_shared<SpotRates>(ReadSpotRates(file, spelling_, rules_));
  }

  void ReadPortfolio(const std::string& file) {
    control_.SetPortfolio(ReadCheckedPortfolio(file, spelling_, calendar_));
  }

  void PassOnNeeds() {
    for (const auto& [date, symbol] : FixingsNeeded(control_.Positions(), calendar_))
      path->tracker.Need(date, symbol);
  }

  static void ExportFixings(const ResultUpdate& update, ExportedFixings& into) {
    into.doubts.clear();
    into.notes.clear();
    for (const fxfix::Fixing& fixing : update.now.fixings) {
      into.notes.push_back({NotesOf(fixing.reasons), CodesOf(fixing.reasons)});
      for (const fxfix::Doubt& doubt : fixing.doubts)
        into.doubts.push_back({doubt.reading, doubt.tier.value_or(0), Exported(doubt.price)});
    }
    into.fixings.clear();
    std::span<const Doubt> doubts = into.doubts;
    for (const fxfix::Fixing& fixing : update.now.fixings) {
      into.fixings.push_back({fixing.symbol.View(), fixing.window.start, fixing.window.end,
                              static_cast<Status>(fixing.status),
                              update.HasNewStatusOrPrice(fixing), fixing.tier.value_or(0),
                              fxfix::NameOf(fixing.method), Exported(fixing.price),
                              Exported(fixing.published), into.notes[into.fixings.size()].texts,
                              doubts.first(fixing.doubts.size()), fixing.procedure.View()});
      doubts = doubts.subspan(fixing.doubts.size());
    }
  }

  static void ExportBook(const std::shared_ptr<const DecidedBook>& decided, ExportedBook& into) {
    if (into.decided == decided) return;
    into.decided = decided;
    const ExerciseReport& report = decided->report;
    into.decisions.resize(report.exercises.size());
    std::transform(report.exercises.begin(), report.exercises.end(), into.decisions.begin(),
                   [](const Exercise& exercise) {
                     return Decision{exercise.position->line,
                                     exercise.outcome ? exercise.outcome->futures : 0,
                                     static_cast<Outcome>(exercise.Decided()), exercise.in_doubt};
                   });
    into.hedges.resize(report.hedges.size());
    std::transform(report.hedges.begin(), report.hedges.end(), into.hedges.begin(),
                   [](const fxfix::Hedge& hedge) {
                     return Hedge{hedge.account,        hedge.underlying.View(), hedge.futures,
                                  hedge.likely_futures, hedge.undecided,         hedge.in_doubt};
                   });
  }

  Rulebook rules_;
  Calendar calendar_{rules_};
  ControlPath control_{calendar_, {.is_live = true}};
  CpuEngine engine_;
  Spelling spelling_;
  Duration period_;
  Timestamp clock_;
  Timestamp next_preview_;
  bool is_finished_ = false;
  bool was_fed_too_late_ = false;

  ExportedFixings exported_;
  ExportedBook book_;
  // Apart, because the caller may still be reading the last results.
  ExportedFixings rehearsed_fixings_;
  ExportedBook rehearsed_book_;

 public:
  std::optional<PacketPath> path;  // last, because it refers to the calendar and the engine
};

Fixer::Fixer(const Options& options) : parts_(std::make_unique<Parts>(options)) {}
Fixer::~Fixer() = default;

bool Fixer::OnFrame(std::span<const std::byte> ethernet) noexcept {
  const Frame frame{ethernet};
  parts_->path->Accept({&frame, 1});
  return parts_->AfterPacket();
}

bool Fixer::OnDatagram(std::uint32_t group, std::uint16_t port,
                       std::span<const std::byte> payload) noexcept {
  parts_->path->feed.Accept({{group, port}, payload});
  return parts_->AfterPacket();
}

bool Fixer::OnClock(Time now) noexcept { return parts_->SetClock(now); }
void Fixer::Rehearse(Time now) { parts_->Rehearse(now); }
void Fixer::Finish() noexcept { parts_->Finish(); }

Fixer::Results Fixer::Collect() { return parts_->Collect(); }
std::vector<std::string_view> Fixer::NoteCodes(const Fixing& fixing) const {
  return parts_->NoteCodes(fixing);
}
std::string Fixer::DecisionNote(std::size_t index) const { return parts_->DecisionNote(index); }
void Fixer::LoadPositions(const std::string& path) { parts_->LoadPositions(path); }
void Fixer::LoadSpot(const std::string& path, Time now) { parts_->LoadSpot(path, now); }

std::string Fixer::Price::ToString() const { return Decimal(units, places).ToString(); }
std::string_view Fixer::NameOf(Status status) noexcept {
  return fxfix::NameOf(static_cast<fxfix::Status>(status));
}
std::string_view Fixer::NameOf(Outcome outcome) noexcept {
  return fxfix::NameOf(static_cast<fxfix::Decision>(outcome));
}

}  // namespace fxfix
