// A desk's positions in options and futures.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/base/tables/file_description.hpp"
#include "host/base/values/hash_index.hpp"
#include "host/market/events/instrument.hpp"
#include "host/rules/calendar.hpp"

namespace fxfix {

enum class PositionType : std::uint8_t { kCall, kPut, kFuture };
constexpr auto NamesOf(PositionType /*unused*/) { return NameList("call", "put", "future"); }

// +1 if a long position is long the future, else -1.
[[nodiscard]] constexpr int SideOf(PositionType type) noexcept {
  return type == PositionType::kPut ? -1 : 1;
}

struct Account {
  std::string name;
  std::uint32_t number = 0;  // its place in the catalogue
};

// What a row says of its option or future.
struct PositionTerms {
  Symbol product;  // an option's code in any system, or a future's symbol
  Date expiry{};
  std::optional<Date> other_expiry{};  // if the row gives no day, and the calendar has two
  PositionType type = PositionType::kCall;
  std::optional<Decimal> strike;  // for a future, the price at which it is held, if given
  std::optional<Symbol> underlying;
  std::uint32_t number = 0;  // their place in the catalogue

  [[nodiscard]] bool IsOption() const noexcept { return type != PositionType::kFuture; }
};

// The accounts and the terms that a million positions share. None ever moves. Each name has one
// account, but a series that is spelled in two ways has two terms.
class Catalogue {
 public:
  const Account& AccountNamed(std::string_view name);
  const PositionTerms& Add(const PositionTerms& terms);

  [[nodiscard]] const std::deque<Account>& Accounts() const noexcept { return accounts_; }
  // Some may be only those of rows that were skipped.
  [[nodiscard]] const std::deque<PositionTerms>& Terms() const noexcept { return terms_; }

 private:
  std::deque<Account> accounts_;
  HashIndex names_;
  std::deque<PositionTerms> terms_;
};

// It points into the catalogue of its portfolio.
struct Position {
  // These keep a position's value, and the sum of millions of values, within 128 bits.
  static constexpr std::int32_t kMaxQuantity = 1'000'000'000;
  static constexpr Decimal kMaxStrike{100'000, 0};
  static constexpr int kMaxStrikePlaces = 12;

  const Account* account = nullptr;
  const PositionTerms* terms = nullptr;
  std::int32_t quantity = 0;  // short is negative
  std::uint32_t line = 0;

  [[nodiscard]] bool IsOption() const noexcept { return terms->IsOption(); }
};

// Why a row of a file is no position.
enum class SkippedRow : std::uint8_t {
  kEarlierReport,
  kLot,
  kTotal,
  kClosed,
  kHeader,
  kOtherInstrument,
  kOtherSection
};
inline constexpr std::size_t kSkippedRowKinds = 7;

// How a file was read, to be shown so that a misreading meets the eye.
struct PositionsRead {
  static constexpr std::size_t kMaxOtherNames = 8;
  // A year of one digit lies in the ten that start so long before `decade_around`.
  static constexpr int kYearsBehind = 4;

  std::int64_t long_contracts = 0;
  std::int64_t short_contracts = 0;
  std::vector<std::string> side_columns;
  std::optional<Date> report_date;
  std::array<std::int64_t, kSkippedRowKinds> skipped{};
  std::vector<std::string> other_names;  // of the first instruments that were skipped
  std::int64_t scaled_strikes = 0;
  std::optional<std::chrono::year> decade_around;  // if an expiry's year has one digit
  // Days on which options expired that only the earlier reports hold.
  std::set<Date> lost_expiries;
  FileDescription description;

  void Skip(SkippedRow why) noexcept { ++skipped[static_cast<std::size_t>(why)]; }
};

struct Portfolio {
  std::string path;
  std::vector<Position> positions;
  PositionsRead read{};
  std::shared_ptr<Catalogue> catalogue = std::make_shared<Catalogue>();

  // In the file's order. What holds for these holds for all, if it depends only on the terms.
  [[nodiscard]] std::vector<const Position*> FirstOfEachTerms() const;

  // "positions.csv:12"
  [[nodiscard]] std::string PlaceOf(const Position& position) const {
    return path + ":" + std::to_string(position.line);
  }
};

}  // namespace fxfix
