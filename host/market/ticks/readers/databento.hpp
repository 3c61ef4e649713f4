// What Databento's records mean, in any encoding.
#pragma once

#include <set>
#include <unordered_map>

#include "host/market/ticks/readers/databento_books.hpp"
#include "host/market/ticks/readers/databento_serials.hpp"
#include "host/market/ticks/readers/readers.hpp"

namespace fxfix::databento {

[[noreturn]] void RefuseSchema(const std::string& file, std::string_view what);
[[noreturn]] void RefuseBars(const std::string& file);

// A name with a dot, such as 6E.c.0, is not a contract's own symbol.
[[nodiscard]] inline bool IsContract(std::string_view name) noexcept {
  return name.size() <= Symbol::kMaxLength && name.find('.') == std::string_view::npos;
}

// Passes one file's records on to the visitor, and keeps its facts.
class Reporter {
 public:
  explicit Reporter(TickReading& reading) : reading_(reading) {}

  // False for a trade that has no price or no size.
  [[nodiscard]] bool TryReport(const Record& record);
  void Report(const Statistic& statistic);
  void Report(const Definition& definition);
  void ReportStatus(const Header& header, std::uint16_t action);
  // From a live session, which names its instruments as it goes.
  void ReportName(SecurityId id, std::string_view name) const;
  // `place` is such as "file: byte 12". The code is zero if there is none.
  void ReportError(std::string_view place, std::string_view text, int code);
  // A record that a column of the user's marks as no match, or with an objection as in doubt.
  void ReportLeftOut(const Header& header, std::string_view objection);

  // `encoding` is such as "CSV".
  void Finish(std::string_view encoding);

 private:
  struct InstrumentState {
    TradeSerials serials;
    Timestamp last_trade = kMinTime;
    bool is_in_snapshot = false;
    bool was_cleared = false;
    bool has_orders = false;
    // A live session may give the same events by price and by order.
    bool has_trades_by_price = false;
    bool has_quotes_by_price = false;
  };

  // Databento builds every schema from CME's orders, and implied prices have none.
  [[nodiscard]] bool BooksSuffice() const noexcept {
    return !reading_.options.reading.implied_quotes;
  }
  [[nodiscard]] InstrumentState& StateOf(SecurityId id);
  [[nodiscard]] Tick TickOf(const Record& record) const;
  void Pass(Tick& tick, Tick::Kind kind) const;
  void Pass(Tick&& tick, Tick::Kind kind) const { Pass(tick, kind); }
  void ReportGaps(const Record& record);
  void ReportByPrice(const Record& record, Tick& tick, InstrumentState& state);
  void ReportByOrder(const Record& record, Tick& tick, InstrumentState& state);
  void ChangeBook(const Record& record, InstrumentState& state);
  // False if the rulebook does not count it.
  bool TryReportTrade(const Record& record, std::uint64_t filled);
  void ReleaseTrade(std::uint64_t filled = 0);

  TickReading& reading_;
  std::unordered_map<SecurityId, InstrumentState> instruments_;
  OrderBooks books_;
  std::optional<Record> held_trade_;  // of mbo, until the next record shows what it filled
  Timestamp last_event_ = kMinTime;
  std::optional<Timestamp> missing_from_;  // after an error, until the next tick
  std::set<std::string_view> contents_;
};

}  // namespace fxfix::databento
