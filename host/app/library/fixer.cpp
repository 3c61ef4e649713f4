#include "fxfix/fixer.hpp"

#include <algorithm>

#include "host/base/values/error.hpp"
#include "host/control/pipeline.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/exercise/day_book.hpp"
#include "host/exercise/positions/position_files.hpp"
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

bool HasChanged(const Fixing& fixing, const std::vector<Fixing>& before) {
  return std::none_of(before.begin(), before.end(), [&](const Fixing& old) {
    return old.symbol == fixing.symbol && old.window == fixing.window &&
           old.status == fixing.status && old.price == fixing.price;
  });
}

}  // namespace

class [[gnu::visibility("hidden")]] Fixer::Parts {
 public:
  explicit Parts(const Options& options)
      : rules_(LoadRulebook(options.rules)),
        spelling_{ChoiceOf<DecimalMark>(options.decimal_mark, "decimal_mark"),
                  ChoiceOf<DateOrder>(options.date_order, "date_order")},
        period_(Bounded(options.indicative_period, "indicative_period")) {
    PacketPathOptions pipeline{.selection = {.symbols = SymbolsOf(options.symbols)},
                               .feed = {.gap_hold = Bounded(options.gap_hold, "gap_hold")}};
    const KnownInstruments known =
        LoadDefinitions(options.definitions, spelling_, calendar_, pipeline.selection.symbols,
                        [](Progress /*unused*/) {});
    if (!options.channels.empty()) pipeline.feed.listed = FeedsOf(ReadChannels(options.channels));
    if (!options.positions.empty())
      book_.Replace(ReadCheckedPortfolio(options.positions, spelling_, calendar_).portfolio);
    pipeline.selection.needed = FixingsNeeded(book_.Positions(), calendar_);
    listed_ = calendar_.Listed().size();
    pipeline_.emplace(calendar_, spot_, engine_, pipeline);
    for (const Instrument& instrument : known.wanted) pipeline_->Source().Define(instrument);
    if (!options.spot.empty()) spot_ = ReadSpotRates(options.spot, spelling_, rules_);
  }

  [[nodiscard]] PacketPath& Path() noexcept { return *pipeline_; }

  // The looks at an open window also keep the way to its result in the caches.
  [[nodiscard]] bool HasNews() noexcept {
    const Timestamp latest = Path().Windows().Latest();
    if (latest >= next_look_) [[unlikely]] {
      next_look_ = latest + period_;
      Path().Windows().Preview(std::max(latest, clock_), true);
    }
    was_fed_too_late_ = is_finished_;
    return is_finished_ || !Path().Findings().IsEmpty();
  }

  bool SetClock(Timestamp now) noexcept {
    clock_ = now;
    Path().Windows().Preview(std::max(Path().Windows().Latest(), clock_), false);
    return !Path().Findings().IsEmpty();
  }

  void Finish() noexcept {
    Path().Source().Finish();
    Path().Windows().Finish();
    is_finished_ = true;
  }

  void LoadPositions(const std::string& path) {
    book_.Replace(ReadCheckedPortfolio(path, spelling_, calendar_).portfolio);
    ReconsiderBook();
  }

  void LoadSpot(const std::string& path, Timestamp now) {
    SpotRates rates = ReadSpotRates(path, spelling_, rules_);
    SetClock(now);
    pipeline_->Collect();
    pipeline_->Results().KeepSpotRates();
    spot_ = std::move(rates);
  }

  [[nodiscard]] Results Collect() {
    if (was_fed_too_late_) throw Error("a packet was given after Finish; make a new Fixer for it");
    pipeline_->Collect();
    Pricer& pricer = pipeline_->Results();
    const auto day = pricer.LastDate();
    if (!day) return {};
    if (std::exchange(day_, day) != day) pricer.ForgetBefore(*day);
    if (std::exchange(listed_, calendar_.Listed().size()) != calendar_.Listed().size())
      ReconsiderBook();
    const std::vector<fxfix::Fixing> before = std::exchange(found_, pricer.Fixings());
    decided_ = book_.Decide(*day, found_, pricer.Settlements());
    ExportFixings(before);
    ExportDecisions();
    return {fixings_, decisions_, hedges_,
            decided_->failure ? std::string_view(*decided_->failure) : ""};
  }

 private:
  // An option's definition on the feed may move an expiry.
  void ReconsiderBook() {
    book_.Reconsider();
    for (const auto& [date, symbol] : FixingsNeeded(book_.Positions(), calendar_))
      Path().Need(date, symbol);
  }

  void ExportFixings(const std::vector<fxfix::Fixing>& before) {
    doubts_.clear();
    notes_.clear();
    for (const fxfix::Fixing& fixing : found_) {
      notes_.push_back(NotesOf(fixing.reasons));
      for (const fxfix::Doubt& doubt : fixing.doubts)
        doubts_.push_back({doubt.reading, doubt.tier.value_or(0), Exported(doubt.price)});
    }
    fixings_.clear();
    std::span<const Doubt> doubts = doubts_;
    for (const fxfix::Fixing& fixing : found_) {
      fixings_.push_back({fixing.symbol.View(), fixing.window.start, fixing.window.end,
                          static_cast<Status>(fixing.status), HasChanged(fixing, before),
                          fixing.tier.value_or(0), fxfix::NameOf(fixing.method),
                          Exported(fixing.price), Exported(fixing.published),
                          notes_[fixings_.size()], doubts.first(fixing.doubts.size())});
      doubts = doubts.subspan(fixing.doubts.size());
    }
  }

  void ExportDecisions() {
    const ExerciseReport& report = decided_->report;
    decisions_.resize(report.exercises.size());
    std::transform(report.exercises.begin(), report.exercises.end(), decisions_.begin(),
                   [](const Exercise& exercise) {
                     return Decision{exercise.position->line,
                                     exercise.outcome ? exercise.outcome->futures : 0,
                                     static_cast<Outcome>(exercise.Decided()), exercise.in_doubt};
                   });
    hedges_.resize(report.hedges.size());
    std::transform(report.hedges.begin(), report.hedges.end(), hedges_.begin(),
                   [](const fxfix::Hedge& hedge) {
                     return Hedge{hedge.account,        hedge.underlying.View(), hedge.futures,
                                  hedge.likely_futures, hedge.undecided,         hedge.in_doubt};
                   });
  }

  Rulebook rules_;
  Calendar calendar_{rules_};
  SpotRates spot_;
  DayBook book_{calendar_, false};
  CpuEngine engine_;
  std::optional<Pipeline> pipeline_;
  Spelling spelling_;
  Duration period_;
  Timestamp clock_;
  Timestamp next_look_;
  std::optional<Date> day_;
  std::size_t listed_ = 0;
  bool is_finished_ = false;
  bool was_fed_too_late_ = false;

  std::vector<fxfix::Fixing> found_;
  std::shared_ptr<const Decided> decided_;
  std::vector<std::vector<std::string>> notes_;
  std::vector<Doubt> doubts_;
  std::vector<Fixing> fixings_;
  std::vector<Decision> decisions_;
  std::vector<Hedge> hedges_;
};

Fixer::Fixer(const Options& options) : parts_(std::make_unique<Parts>(options)) {}
Fixer::~Fixer() = default;

bool Fixer::OnFrame(std::span<const std::byte> ethernet) noexcept {
  const Frame frame{ethernet};
  parts_->Path().Accept({&frame, 1});
  return parts_->HasNews();
}

bool Fixer::OnDatagram(std::uint32_t group, std::uint16_t port,
                       std::span<const std::byte> payload) noexcept {
  parts_->Path().Source().Accept({{group, port}, payload});
  return parts_->HasNews();
}

bool Fixer::OnClock(Time now) noexcept { return parts_->SetClock(now); }
void Fixer::Finish() noexcept { parts_->Finish(); }

Fixer::Results Fixer::Collect() { return parts_->Collect(); }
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
