// The instruments that the listener watches: which id and lane is whose, and whether each has been
// heard without a break.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "host/core/bounded_vector.hpp"
#include "host/core/market_listener.hpp"
#include "host/feed/book.hpp"
#include "host/feed/message.hpp"
#include "host/feed/security_table.hpp"

namespace fxfix {

struct Security {
  Book book;
  std::optional<Quote> told_top;
  Timestamp heard;            // the time of its last entry
  std::uint32_t rpt_seq = 0;  // of that entry; zero if there was none
  Timestamp passed_hole;      // when its RptSeq last ran unbroken through a hole
  Watch watch{};
  std::optional<Lane> lane;
  std::optional<Timestamp> doubt_from;  // the first hole in its lane since that entry
  bool changed = false;                 // by the event under way
  bool defined_late = false;
  bool defined_by_feed = false;
  Instrument instrument;
};

// A port that follows no convention stands for a channel of its own, above all of the exchange's.
inline constexpr ChannelId kFirstUnusualChannel{1'000};

struct LaneState {
  ChannelId channel{};
  std::optional<Timestamp> joined_at;
  Timestamp time;                       // of the event under way, or of the last one
  Timestamp proven;                     // nothing earlier is to come
  std::optional<Timestamp> empty_from;  // the last reset, if no hole came after it
  std::optional<Timestamp> first_hole;
  bool reset_after_hole = false;
  bool end_may_be_missed = false;  // the message that ended the event was lost or not understood
  BoundedVector<Watch> changed{kMaxWatches};
};

class Securities {
 public:
  explicit Securities(MarketListener& listener) : listener_(listener) {}

  // Nothing once there are kMaxLanes.
  [[nodiscard]] std::optional<Lane> TryFindLane(ChannelId channel) noexcept;
  [[nodiscard]] LaneState& operator[](Lane lane) noexcept { return lanes_[IndexOf(lane)]; }
  [[nodiscard]] Security& operator[](Watch watch) noexcept { return securities_[IndexOf(watch)]; }

  enum class Source : std::uint8_t { kFile, kFeed };
  // `lane` is that of the channel which brought the definition, if that is known.
  void Define(const Instrument& instrument, Source source, std::optional<Lane> lane = {}) noexcept;

  // The watched instrument that an entry belongs to, or null if the entry is to be passed over.
  [[nodiscard]] Security* Admit(Lane lane, SecurityId id, std::uint32_t rpt_seq,
                                const Message& message) noexcept {
    SecurityTable::Cell& cell = table_.Find(id);
    if (cell.state != SecurityTable::State::kWatched) [[unlikely]] {
      if (cell.state != SecurityTable::State::kIgnored)
        NoteUnwatched(cell, id, message.Layout().IsTrade());
      return nullptr;
    }
    Security& security = (*this)[cell.watch];
    if (security.lane != lane || security.doubt_from || rpt_seq != security.rpt_seq + 1)
        [[unlikely]] {
      if (!Reconcile(security, lane, rpt_seq, message.Indicates(wire::kResent))) return nullptr;
    }
    security.rpt_seq = rpt_seq;
    security.heard = (*this)[lane].time;
    return &security;
  }

  void MarkChanged(Security& security, Lane lane) noexcept {
    if (!std::exchange(security.changed, true)) (*this)[lane].changed.Append(security.watch);
  }

  void AddHole(Lane lane, const Hole& hole) noexcept;
  [[gnu::noinline]] void Reset(Lane lane) noexcept;

  template <typename Visit>
  void ForEachOn(Lane lane, Visit visit) noexcept {
    for (Security& security : securities_) {
      if (security.lane == lane) visit(security);
    }
  }

  // Ids that traded and were never defined, in order.
  [[nodiscard]] std::vector<SecurityId> TradedUndefined() const;
  // Definitions that came after their instrument's first entries, or that overturned a file's.
  [[nodiscard]] std::vector<Instrument> DefinedLate() const { return {late_.begin(), late_.end()}; }

 private:
  [[gnu::noinline]] void NoteUnwatched(SecurityTable::Cell& cell, SecurityId id,
                                       bool is_trade) noexcept {
    using State = SecurityTable::State;
    if (cell.state == State::kFree && !table_.TryClaim(cell, id, State::kUndefined)) return;
    if (is_trade && cell.state == State::kUndefined) cell.state = State::kUndefinedAndTraded;
  }

  [[nodiscard, gnu::noinline]] bool Reconcile(Security& security, Lane lane, std::uint32_t rpt_seq,
                                              bool resent) noexcept;
  [[nodiscard]] bool TryMove(Security& security, Lane lane) noexcept;
  void StartWatching(SecurityTable::Cell& cell, Watch watch, const Instrument& instrument,
                     Source source, std::optional<Lane> lane) noexcept;
  void Bind(Security& security, Lane lane) noexcept;
  void SettleHoles(Security& security, bool touched) noexcept;
  void Miss(Security& security, Span span) noexcept;
  void Unwatch(SecurityTable::Cell& cell) noexcept;
  [[nodiscard]] Timestamp Latest() const noexcept;

  MarketListener& listener_;
  SecurityTable table_;
  BoundedVector<Security> securities_{kMaxWatches};
  BoundedVector<Instrument> late_{kMaxWatches};
  std::array<LaneState, kMaxLanes> lanes_;
  std::size_t lane_count_ = 0;
};

}  // namespace fxfix
