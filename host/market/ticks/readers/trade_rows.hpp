// Tells the single trades of a plain tick file from rows that only look like them: a last
// price repeated beside each quote, and the day's volume in place of a size.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "host/market/ticks/cached_map.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

class TradeRows {
 public:
  struct Finding {
    bool is_trade = true;
    std::optional<Timestamp> missing_from;  // set if the day's volume shows that trades are missing
    std::string objection;
  };

  explicit TradeRows(const CsvTable& table);

  // True if no column could cast doubt on a single trade. Then Count serves in place of Check.
  [[nodiscard]] bool TakesEveryRow() const noexcept {
    return rivals_.empty() && !has_day_volume_ && !has_book_;
  }
  void Count(const Tick& tick) {
    Kept* const kept = last_.Find(tick.symbol);
    if (kept != nullptr) CountStep(kept->last.trade.size, tick.trade.size);
    (kept != nullptr ? *kept : last_[tick.symbol]).last.trade.size = tick.trade.size;
  }

  // For a row with a price and a size. `quote` is the one beside it, unless the row is typed.
  [[nodiscard]] Finding Check(const CsvTable::Row& row, const Tick& tick,
                              const std::optional<Quote>& quote, bool is_typed);
  // For any other row. It may give the day's volume before the first trade, or add a block to it.
  void Skip(const CsvTable::Row& row, const Symbol& symbol);
  // Throws Error if the rows as a whole were no single trades.
  void Finish() const;

 private:
  struct Last {
    Trade trade;
    std::optional<Quote> quote;
    std::optional<std::int64_t> day_volume;
    std::uint64_t serial = 0;
  };
  struct Kept {
    Last last;
    std::string book{};  // the text of every cell beside it that is part of a quote
  };
  // How often something beside the trade changes, and how often it does while the trade does not.
  struct Changes {
    void Count(bool has_changed, bool is_same_trade) noexcept {
      all += has_changed ? 1 : 0;
      alone += has_changed && is_same_trade ? 1 : 0;
    }

    std::int64_t all = 0;
    std::int64_t alone = 0;
  };
  // A column that is not read, although its name has the same meaning as one that is.
  struct Rival {
    std::size_t index = 0;
    const Column* column = nullptr;
  };

  void CountStep(std::int32_t last_size, std::int32_t size) noexcept {
    ++steps_;
    least_size_ = std::min(least_size_, size);
    size_rises_ += size > last_size ? 1 : 0;
    size_falls_ += size < last_size ? 1 : 0;
  }
  void SurveyDayVolume(const CsvTable& table);
  [[nodiscard]] bool IsSizeCumulative() const;
  void ReadBookBeside(const CsvTable::Row& row);
  void Compare(const CsvTable::Row& row, const Last& now, const Kept& kept, Finding& finding);
  [[nodiscard]] std::string CheckRivals(const CsvTable::Row& row) const;

  std::string path_;
  std::string price_heading_;
  std::string size_heading_;
  std::vector<Rival> rivals_;
  std::vector<std::size_t> book_columns_;  // among the others
  bool has_day_volume_ = false;
  bool repeats_day_volume_ = false;
  bool day_volume_has_legs_ = false;  // it adds trades that are rightly not in the file
  bool is_last_price_ = false;
  bool has_book_ = false;  // some column is part of a quote
  CachedMap<Symbol, Kept> last_;
  std::string book_;  // of the row being read
  std::int32_t least_size_ = std::numeric_limits<std::int32_t>::max();
  // Of steps from one of a symbol's rows to its next.
  std::int64_t steps_ = 0;
  std::int64_t size_rises_ = 0;
  std::int64_t size_falls_ = 0;
  Changes quote_changes_;
  Changes book_changes_;
};

}  // namespace fxfix
