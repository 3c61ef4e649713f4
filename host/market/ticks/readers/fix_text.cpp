// MDP 3.0 as FIX text, a message to a line: CME DataMine's market depth, and secdef.dat.
#include <algorithm>
#include <utility>

#include "host/base/tables/csv_stream.hpp"
#include "host/base/values/error.hpp"
#include "host/market/mdp/book.hpp"
#include "host/market/mdp/reference_price.hpp"
#include "host/market/mdp/trading_status.hpp"
#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/fix_fields.hpp"
#include "host/market/ticks/readers/readers.hpp"
#include "host/market/ticks/readers/recent_time.hpp"
#include "host/market/ticks/readers/time_text.hpp"

namespace fxfix {
namespace {

class FixReader {
 public:
  explicit FixReader(TickReading& reading) : reading_(reading), rules_(reading.options.reading) {}

  void Read() {
    reading_.facts.needs_display_factor = reading_.facts.has_fills = true;
    const auto split = [](Piece& next) {
      next.lines.Split(next.piece.text, next.piece.first_line);
    };
    TextPieces(reading_.stream, reading_.options.pieces).Pass(Piece(), split, [&](Piece& next) {
      for (std::size_t i = 0; i < next.lines.size(); ++i) {
        next.lines.Get(i, fields_);
        ReadMessage();
      }
      reading_.visitor.progress(next.piece.position);
      return true;
    });
    EndEvent();
    reading_.facts.messages = {first_message_, last_message_};
    FileDescription& description = reading_.facts.description;
    description.layout = fmt::format(
        "CME's FIX text of {}, with {} between its fields",
        reading_.facts.records == 0 ? "definitions" : "market data",
        fields_.separator == FixFields::kSeparators.front() ? "SOH" : fields_.separator);
    description.zone = "UTC, as FIX has it";
  }

 private:
  static constexpr std::size_t kMaxInstruments = 250'000;

  struct Piece {
    TextPiece piece;
    FixLines lines;
  };

  struct InstrumentState {
    Tick tick;  // with its id, symbol and last RptSeq
    bool has_changed = false;
    std::unique_ptr<Book> book;
  };

  void ReadMessage() {
    const auto& fields = fields_.message;
    if (fields.type.empty()) Fail("this is no FIX message: it has no type (35)");
    if (fields.type == "d") {
      if (fields.action != "D") ReadDefinition();
      return;
    }
    last_message_ = TryReadWhole<std::uint64_t>(fields.number).value_or(0);
    if (first_message_ == 0) first_message_ = last_message_;
    if (fields.type == "X") return ReadUpdate();
    if (fields.type == "f") return ReadStatus();
    reading_.facts.description.Skip("messages of other types");
  }

  // Zero if it is left out, as the tick of some options is.
  [[nodiscard]] Decimal Number(std::string_view text, std::string_view name) const {
    const auto number = text.empty() ? Decimal() : Decimal::TryParse(text);
    if (!number) Fail(fmt::format("the {} is no number", name));
    return number->Trimmed();
  }

  void ReadDefinition() {
    const auto& fields = fields_.message;
    ++reading_.facts.definitions;
    const auto id = TryParseInteger<std::int32_t>(fields.id);
    if (!id || fields.symbol.empty())
      Fail("the definition has no security id (48) or no symbol (55)");
    const Decimal factor = Number(fields.factor, "display factor (9787)");
    Instrument instrument{.id = SecurityId{*id},
                          .symbol = Symbol(fields.symbol),
                          .group = Symbol(fields.group),
                          .display_factor = factor,
                          .tick = (Number(fields.tick, "tick (969)") * factor).Trimmed()};
    if (const auto depth = TryParseInteger<std::uint8_t>(fields.depth);
        depth > 0 && depth < Instrument::kMaxDepth)
      instrument.depth = *depth;
    if (const auto channel = TryParseInteger<std::uint16_t>(fields.channel))
      instrument.channel = ChannelId{*channel};
    reading_.visitor.instrument(instrument);

    if (fields.underlying.empty() || fields.last_trade.empty()) return;
    const auto instant = TryReadFixTime(fields.last_trade);
    if (!instant) Fail("the last trade time (1145) is no time");
    reading_.visitor.expiry(
        {Symbol(fields.asset), *instant, Symbol(fields.underlying),
         instrument.tick.IsPositive() ? std::optional(instrument.tick) : std::nullopt});
  }

  [[nodiscard]] std::optional<Timestamp> TryReadTime() {
    const auto& fields = fields_.message;
    return TryReadFixTime(
        rules_.clock == EventClock::kSendingTime ? fields.sent : fields.transacted, recent_time_);
  }

  void ReadStatus() {
    const auto& fields = fields_.message;
    const auto status = TryReadTradingStatus(TryParseInteger<unsigned>(fields.status).value_or(0));
    const auto time = TryReadTime();
    if (!status || !time) return;
    const auto id = TryParseInteger<std::int32_t>(fields.id);
    reading_.visitor.state({*time, status, id ? SecurityId{*id} : SecurityId::kNone,
                            Symbol(fields.symbol), Symbol(fields.group), Symbol(fields.asset)});
  }

  void ReadUpdate() {
    const auto& fields = fields_.message;
    ++reading_.facts.records;
    const auto stamp = TryReadTime();
    if (!stamp)
      Fail("the update has no TransactTime (60); files from before MDP 3.0 cannot be read");
    stamp_ = *stamp;
    // The highest bit is written first. Bit 7 ends the event, and bit 5 marks a resent message.
    is_resent_ =
        fields.duplicate == "Y" || (fields.indicator.size() == 8 && fields.indicator[2] == '1');
    const auto is_statistic = [](const FixEntry& entry) {
      return entry.type.find_first_of("012EFJ") == std::string_view::npos;
    };
    // A statistic has the time of its calculation, and a resent message that of the original.
    Timestamp time = stamp_;
    if (time < time_ && (is_resent_ || std::ranges::all_of(fields_.entries, is_statistic)))
      time = std::clamp(TryReadFixTime(fields.sent).value_or(time_), stamp_, time_);
    if (time != time_) EndEvent();
    time_ = time;
    for (const FixEntry& entry : fields_.entries) ReadEntry(entry);
    if (fields_.entries.empty()) reading_.visitor.tick({.trade = {time_}});
    if (!fields.indicator.starts_with('0')) EndEvent();
  }

  // False for a resent entry whose place in the sequence has passed.
  bool Follow(const FixEntry& entry, InstrumentState& state) {
    const auto rpt_seq = TryReadWhole<std::uint32_t>(entry.rpt_seq);
    if (!rpt_seq) return true;
    // If the numbers are unbroken, no trade was left out.
    reading_.facts.has_trades = true;
    const std::uint32_t last = state.tick.rpt_seq;
    if (is_resent_ && *rpt_seq <= last) return false;
    state.tick.rpt_seq = *rpt_seq;
    if (last != 0 && *rpt_seq != last + 1) {
      Report(state, Tick::Kind::kGap);
      ForgetBook(state);
    }
    return true;
  }

  void ForgetBook(InstrumentState& state) {
    state.book.reset();
    MarkChanged(state);
  }

  void ReadEntry(const FixEntry& entry) {
    if (entry.type == "J" && entry.id.empty()) return Reset();
    // The orders after an entry start with the same tag, but have no type and no instrument.
    if (entry.type.size() != 1 || (entry.id.empty() && entry.symbol.empty())) return;
    InstrumentState& state = Find(entry);
    const bool is_new = Follow(entry, state);
    const auto action = TryParseInteger<std::uint8_t>(entry.action);
    if (!action) Fail("an entry's action (279) is no number");
    const char type = entry.type.front();
    if (!is_new && (type != '2' || *action != wire::trade::kNew)) return;
    if (type == '2') {
      if (IsGlobexMatch(entry, state)) ReadTrade(entry, *action, state);
    } else if (is_resent_ && !entry.level.empty()) {
      ForgetBook(state);  // it may have been applied already
    } else if (!entry.level.empty() || type == wire::book::kEmptyBook) {
      const BookUpdate update{ReadPrice(entry), 0, type, BookAction{*action},
                              TryParseInteger<std::uint8_t>(entry.level).value_or(0)};
      reading_.facts.has_quotes = true;
      if (!state.book) state.book = std::make_unique<Book>();
      if (state.book->Apply(update, Instrument::kMaxDepth, rules_.implied_quotes))
        MarkChanged(state);
    } else if (*action != wire::statistic::kDelete) {
      ReadStatistic(entry, state);
    }
    if (is_new) Report(state, Tick::Kind::kOther);
  }

  InstrumentState& Find(const FixEntry& entry) {
    const auto id = static_cast<SecurityId>(TryReadWhole<std::int32_t>(entry.id).value_or(
        static_cast<std::int32_t>(SecurityId::kNone)));
    const Symbol symbol(entry.symbol);
    if (instruments_.size() > kMaxInstruments)
      Fail(fmt::format("over the limit of {} instruments", Grouped(kMaxInstruments)));
    InstrumentState& state = instruments_[{id, id == SecurityId::kNone ? symbol : Symbol()}];
    state.tick.id = id;
    if (!entry.symbol.empty()) state.tick.symbol = symbol;
    return state;
  }

  [[nodiscard]] Price ReadPrice(const FixEntry& entry) const {
    if (const std::uint64_t plain = BillionthsOf(entry.price, '.'); plain != kNotDigits)
      return {static_cast<std::int64_t>(plain)};
    const Price price = entry.price.empty() ? Price{} : ToPrice(Number(entry.price, "price (270)"));
    if (price.IsNone() && !entry.price.empty())
      Fail("the price (270) is too large, or has more than nine decimals");
    return price;
  }

  // By its TrdType. A type that is not known must not decide a fixing either way.
  bool IsGlobexMatch(const FixEntry& entry, const InstrumentState& state) const {
    // Blocks, transfers, exchanges for related positions, and other privately negotiated trades.
    constexpr std::string_view kOffTheBook = "1 2 3 11 12 13 14 22 23 38 54 55 58";
    if (entry.trade_type.empty() || entry.trade_type == "0") return true;
    reading_.facts.description.Skip("blocks and other trades of a special type (828)");
    if (IsOnList(entry.trade_type, kOffTheBook)) return false;
    const std::string objection = fmt::format(
        "{}:{}: the trade type (828) \"{}\" is not understood; remove such entries if they are no "
        "Globex trades, or else the tag",
        reading_.stream.Name(), fields_.line, Printable(entry.trade_type.substr(0, 20)));
    Tick tick = state.tick;
    tick.kind = Tick::Kind::kUnclear;
    tick.trade = {stamp_};
    tick.objection = objection;
    reading_.visitor.tick(tick);
    return false;
  }

  void ReadTrade(const FixEntry& entry, std::uint8_t action, const InstrumentState& state) const {
    constexpr std::array kKinds{Tick::Kind::kTrade, Tick::Kind::kAdjust, Tick::Kind::kCancel};
    const bool has_aggressor = entry.aggressor != "0";
    const std::int32_t orders = TryParseInteger<std::uint16_t>(entry.orders).value_or(0);
    Tick tick = state.tick;
    tick.trade = {stamp_, ReadPrice(entry), TryParseInteger<std::int32_t>(entry.size).value_or(0),
                  std::max(0, orders - (has_aggressor ? 1 : 0))};
    tick.trade_id = TradeId{TryParseInteger<std::uint32_t>(entry.trade_id)
                                .value_or(static_cast<std::uint32_t>(TradeId::kNone))};
    if (action >= kKinds.size() || tick.trade.price.IsNone() ||
        (tick.trade.size <= 0 && action != wire::trade::kCancel)) {
      Fail("a trade has no price, no size or an unknown action");
    }
    tick.kind = is_resent_ ? Tick::Kind::kResent : kKinds.at(action);
    tick.serial = tick.rpt_seq != 0 ? tick.rpt_seq
                                    : TryParseInteger<std::uint32_t>(entry.trade_id).value_or(0);
    if (is_resent_ && action != wire::trade::kNew) tick.trade_id = TradeId::kNone;
    reading_.facts.has_trades = true;
    if (has_aggressor || rules_.trades_without_aggressor || action != wire::trade::kNew)
      reading_.visitor.tick(tick);
  }

  void ReadStatistic(const FixEntry& entry, const InstrumentState& state) const {
    std::uint8_t flags = 0;
    std::from_chars(entry.settlement_flags.begin(), entry.settlement_flags.end(), flags, 2);
    auto price =
        TryMakeReferencePrice(entry.type.front(), flags, ReadPrice(entry), wire::kNullDate);
    if (!price) return;
    price->time = stamp_;
    price->sent = std::max(time_, TryReadFixTime(fields_.message.sent).value_or(time_));
    price->date = TryReadDate(entry.date, DateOrder::kDayFirst);
    if (price->kind != ReferencePrice::Kind::kFixing)
      return reading_.visitor.settlement(state.tick.symbol, *price);
    Tick tick = state.tick;
    tick.kind = Tick::Kind::kFixing;
    tick.trade = {time_};
    tick.published = &*price;
    reading_.visitor.tick(tick);
  }

  void Reset() {
    reading_.visitor.state({.time = time_});
    for (auto& [key, state] : instruments_) {
      state.tick.rpt_seq = 0;
      state.book = std::make_unique<Book>();
      state.book->Clear();
      MarkChanged(state);
    }
  }

  void MarkChanged(InstrumentState& state) {
    if (!std::exchange(state.has_changed, true)) changed_.push_back(&state);
  }

  void EndEvent() {
    for (InstrumentState* const state : changed_) {
      state->has_changed = false;
      const auto top = !state->book            ? std::nullopt
                       : rules_.implied_quotes ? state->book->TopWithImplieds()
                                               : state->book->Top();
      state->tick.quote = top.value_or(Quote{});
      Report(*state, top ? Tick::Kind::kQuote : Tick::Kind::kNoQuote);
    }
    changed_.clear();
  }

  void Report(InstrumentState& state, Tick::Kind kind) const {
    state.tick.kind = kind;
    state.tick.trade.time = time_;
    reading_.visitor.tick(state.tick);
  }

  [[noreturn]] void Fail(std::string_view cause) const {
    throw Error("{}:{}: {}", reading_.stream.Name(), fields_.line, cause);
  }

  TickReading& reading_;
  const FeedReading& rules_;
  FixFields fields_;
  RecentTime recent_time_;
  std::uint64_t first_message_ = 0;  // by MsgSeqNum
  std::uint64_t last_message_ = 0;
  Timestamp stamp_;  // of the message being read
  Timestamp time_;   // its place among the others
  bool is_resent_ = false;
  CachedMap<std::pair<SecurityId, Symbol>, InstrumentState> instruments_;
  std::vector<InstrumentState*> changed_;
};

}  // namespace

void ReadFix(TickReading& reading) { FixReader(reading).Read(); }

}  // namespace fxfix
