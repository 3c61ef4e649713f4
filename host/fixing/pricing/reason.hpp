// The reasons why a fixing is not final, and remarks on it, with their codes and notes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "host/rules/assumptions.hpp"
#include "host/rules/future.hpp"

namespace fxfix {

struct Reason {
  // Each has a row in the table of reason.cpp, in this order.
  enum class Code : std::uint8_t {
    kEnginesDiffer,
    kTicksLost,
    kVendorGap,
    kRepeatedRows,
    kFilesDisagree,
    kSilence,
    kNoTrades,
    kNoFills,
    kNoTick,
    kNotInFile,
    kNeverSeen,
    kChannelAbsent,
    kLateStart,
    kEndPending,
    kEndUnproven,
    kPacketsLost,
    kRestarted,
    kMissed,
    kDisorder,
    kUnmatched,
    kDisputedPacket,
    kDroppedTrade,
    kNoQuotes,
    kBookUnknown,
    kSpotOffMarket,
    kSpotUndated,
    kSumOverflow,
    kQuoteDisorder,
    kNoRoom,
    kWrongScale,
    kPriceTooLarge,
    kNoTier,
    kNoPair,
    kNoSpotRate,
    kNoLastTrade,
    kNoPrevious,
    kLacksInput,
    kNotLeadMonth,
    kHoliday,
    kShortDay,
    kLegMissing,
    kLegsIndivisible,
    kSnapLength,
    kTickFile,
    kBorrowedRule,
    kLateCorrections,
    kIgnoredCorrections,
    kHalted,
    kNotOpen,
    kChannelReset,
    kFilesJoined,
    kSpotAtImm,
    kSpotInterpolated,
    kSteepPoints,
    kSpotShared,
    kTickOverridden,
    kPublishedDiffers,
    kUnknown,
  };

  struct TickOverride {
    Decimal defined;
    Decimal in_rulebook;

    friend bool operator==(const TickOverride&, const TickOverride&) = default;
  };

  struct PublishedPrice {
    Decimal price;
    std::vector<Reading> matching;  // the readings that give it
    Reading ours;
    std::vector<std::string> rule_doubts;  // those of the rule's own that give it

    friend bool operator==(const PublishedPrice&, const PublishedPrice&) = default;
  };

  // Text for the note's braces.
  struct Words {
    std::string text;

    friend bool operator==(const Words&, const Words&) = default;
  };

  // A string is the entire note, as loaded from a store.
  using Detail = std::variant<std::monostate, std::int64_t, Timestamp, CurrencyPair, TickOverride,
                              PublishedPrice, Words, std::string>;

  Code code = Code::kUnknown;
  Detail detail;
  std::optional<Symbol> leg;  // set if the reason is about one leg of a cross

  // If not, it is only a remark.
  [[nodiscard]] bool ForbidsFinal() const noexcept;

  friend bool operator==(const Reason&, const Reason&) = default;
};

// Such as "packets_lost". Programs rely on the codes, so they never change.

[[nodiscard]] std::vector<std::string_view> CodesOf(std::span<const Reason> reasons);

// Such as "3 packets lost on every line during the window". For output only: no logic reads it.
[[nodiscard]] std::string NoteOf(const Reason& reason);
[[nodiscard]] std::vector<std::string> NotesOf(std::span<const Reason> reasons);

// A store of format 1 keeps only the note, so the code is recovered from its text.
[[nodiscard]] Reason FromStoredNote(std::string note);

}  // namespace fxfix
