// The instruments that the listener watches: the security id and channel of each, and whether its
// entries have been received without a break.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "host/base/values/bounded_vector.hpp"
#include "host/market/capture/channel.hpp"
#include "host/market/events/market_listener.hpp"
#include "host/market/mdp/message.hpp"
#include "host/market/mdp/recent_updates.hpp"
#include "host/market/mdp/security_table.hpp"

namespace fxfix {

class CardDecoder;

// To compare with its copy on the other line.
struct LastSnapshot {
  Timestamp sent;
  std::uint64_t fingerprint = 0;
  std::optional<Timestamp> cleared_hole_from;  // the hole that it showed to be harmless
  std::optional<Timestamp> adopted_at;         // if it told anything new of the book
  InlineVector<ReferencePrice, 4> prices;      // that were passed on
};

struct Security {
  Book book;
  std::optional<Quote> reported_top;
  Timestamp last_entry_time;
  std::uint32_t rpt_seq = 0;            // of the last entry; zero if there was none
  std::uint32_t last_entry_packet = 0;  // zero if that was before the numbers restarted
  std::uint32_t complete_after = 0;     // no entry after this packet was missed
  Timestamp survived_hole_at;           // when its RptSeq last ran unbroken through a hole
  InstrumentIndex instrument_index{};
  std::optional<ChannelIndex> channel;
  std::optional<Timestamp>
      unsettled_hole_from;  // the first hole in its channel since the last entry
  bool changed = false;     // by the current event
  bool keeps_recent_updates = false;
  bool defined_late = false;
  bool defined_by_feed = false;
  bool is_status_known = false;
  bool changed_in_hole = false;  // as a snapshot shows, since unsettled_hole_from
  Timestamp definition_sent;
  LastSnapshot last_snapshot;
  Instrument instrument;

  // Whether an entry follows the last one, with nothing to reconcile.
  [[nodiscard]] bool IsNext(ChannelIndex on, std::uint32_t entry_rpt_seq) const noexcept {
    return entry_rpt_seq == rpt_seq + 1 && channel == on && !unsettled_hole_from;
  }
  void NoteEntry(std::uint32_t entry_rpt_seq, Timestamp time, std::uint32_t packet) noexcept {
    rpt_seq = entry_rpt_seq;
    last_entry_time = time;
    last_entry_packet = packet;
  }
};

struct ChannelState {
  static constexpr std::uint32_t kNoSnapshot = 0xffff'ffff;

  // The time since which the books have been unchanged.
  [[nodiscard]] Timestamp Now() const noexcept { return std::max({time, proven, complete_since}); }

  ChannelIndex channel{};
  ChannelId id{};
  std::uint32_t applied = 0;         // the number of the current or last packet
  std::uint32_t complete_after = 0;  // the last packet that was missed, or that held a reset
  Timestamp complete_since;          // when the last join or hole ended
  std::uint32_t next_snapshot = kNoSnapshot;  // the first packet that a snapshot waits for
  bool in_event = false;
  std::optional<Timestamp> joined_at;
  Timestamp time;          // of the current or last event
  Timestamp sent;          // of the current or last packet
  Timestamp last_unended;  // the last event that changed a book, and whose end never came
  Timestamp proven;        // no earlier event can still come
  std::optional<Timestamp> empty_from;  // the last reset, if no hole came after it
  std::optional<Timestamp> first_hole;
  bool reset_after_hole = false;
  bool end_may_be_missed = false;  // the message that ended the event was lost or not understood
  BoundedVector<InstrumentIndex> changed{kMaxInstruments};
};

class Securities {
 public:
  explicit Securities(MarketListener& listener, CardDecoder* card = nullptr)
      : listener_(listener), card_(card) {}

  // Null unless a card decodes the packets too.
  [[nodiscard]] CardDecoder* Card() const noexcept { return card_; }

  // Nothing once there are kMaxChannels.
  [[nodiscard]] std::optional<ChannelIndex> TryFindChannel(ChannelId channel_id) noexcept;
  [[nodiscard]] std::size_t ChannelCount() const noexcept { return channel_count_; }
  [[nodiscard]] ChannelState& operator[](ChannelIndex channel) noexcept {
    return channels_[IndexOf(channel)];
  }
  [[nodiscard]] Security& operator[](InstrumentIndex instrument_index) noexcept {
    return securities_[IndexOf(instrument_index)];
  }

  enum class Source : std::uint8_t { kFile, kFeed };
  // `channel` is the one on which the definition arrived, if that is known.
  void Define(const Instrument& instrument, Source source,
              std::optional<ChannelIndex> channel = {}) noexcept;

  // The watched instrument that an entry belongs to, or null if the entry is to be skipped.
  [[nodiscard]] Security* Admit(const ChannelState& state, SecurityId id, std::uint32_t rpt_seq,
                                const Message& message) noexcept {
    SecurityTable::Cell& cell = table_.Find(id);
    if (cell.state != SecurityTable::State::kWatched) [[unlikely]] {
      if (cell.state != SecurityTable::State::kIgnored)
        NoteUnwatched(cell, id, message.Layout().IsTrade());
      return nullptr;
    }
    Security& security = (*this)[cell.instrument_index];
    if (!security.IsNext(state.channel, rpt_seq)) [[unlikely]] {
      if (!Reconcile(security, state.channel, rpt_seq, message.Indicates(wire::kResent),
                     message.Layout().IsStatistic()))
        return nullptr;
    }
    security.NoteEntry(rpt_seq, state.time, state.applied);
    return &security;
  }

  [[nodiscard]] const SecurityTable& Table() const noexcept { return table_; }

  // For a snapshot: null unless the instrument is watched and on that channel. An instrument with
  // no channel is bound to it.
  [[nodiscard]] Security* FindWatched(SecurityId id, std::optional<ChannelIndex> channel) noexcept;

  [[nodiscard]] RecentUpdates& RecentUpdatesOf(const Security& security) noexcept {
    return recent_updates_[IndexOf(security.instrument_index)];
  }
  void StartRecentUpdates(Security& security, std::uint32_t after_rpt_seq) noexcept;

  void ReportTop(Security& security, Timestamp time, bool with_implieds) noexcept {
    const auto top = with_implieds ? security.book.TopWithImplieds() : security.book.Top();
    if (std::exchange(security.reported_top, top) != top)
      listener_.OnQuote(security.instrument_index, time, top);
  }
  // The book has proved wrong, so its best bid and ask count as unknown since its last entry.
  void InvalidateTop(Security& security) noexcept;

  void MarkChanged(Security& security, ChannelIndex channel) noexcept {
    if (!std::exchange(security.changed, true))
      (*this)[channel].changed.Append(security.instrument_index);
  }

  void MarkMissed(Security& security, Span span) noexcept;
  // Until the feed, or a snapshot taken from now on, makes it known.
  void ForgetBook(Security& security) noexcept;
  // The message that ends the channel's event may have been lost.
  void DoubtEvent(ChannelIndex channel) noexcept;
  void AddHole(ChannelIndex channel, const Hole& hole) noexcept;
  void SettleHoles(Security& security, bool touched) noexcept;

  [[gnu::noinline]] void Reset(ChannelIndex channel) noexcept;

  template <typename Visit>
  void ForEachOn(ChannelIndex channel, Visit visit) noexcept {
    for (Security& security : securities_) {
      if (security.channel == channel) visit(security);
    }
  }

  template <typename Visit>
  void ForEachWatched(Visit visit) noexcept {
    for (Security& security : securities_) {
      const SecurityTable::Cell& cell = table_.Find(security.instrument.id);
      if (cell.state == SecurityTable::State::kWatched &&
          &(*this)[cell.instrument_index] == &security)
        visit(security);
    }
  }

  // Each watched instrument, with the channel on which it is received.
  template <typename Visit>
  void ForEachDefined(Visit visit) noexcept {
    ForEachWatched([&](const Security& security) {
      Instrument instrument = security.instrument;
      if (security.channel) instrument.channel = (*this)[*security.channel].id;
      visit(instrument);
    });
  }
  [[nodiscard]] std::size_t CountOn(ChannelId channel_id) const noexcept;
  // Ids that traded and were never defined, in order.
  [[nodiscard]] std::vector<SecurityId> TradedUndefined() const;
  // Definitions that came after their instrument's first entries, or that contradicted a file's.
  [[nodiscard]] std::vector<Instrument> DefinedLate() const { return {late_.begin(), late_.end()}; }

 private:
  // A hole held a reset, after which any instrument's RptSeq could seem unbroken by chance.
  void NoteLostReset(ChannelIndex channel, Span span) noexcept;
  [[gnu::noinline]] void NoteUnwatched(SecurityTable::Cell& cell, SecurityId id,
                                       bool is_trade) noexcept {
    using State = SecurityTable::State;
    if (cell.state == State::kFree && !table_.TryClaim(cell, id, State::kUndefined)) return;
    if (is_trade && cell.state == State::kUndefined) cell.state = State::kUndefinedAndTraded;
  }

  [[nodiscard, gnu::noinline]] bool Reconcile(Security& security, ChannelIndex channel,
                                              std::uint32_t rpt_seq, bool resent,
                                              bool is_statistic) noexcept;
  [[nodiscard]] bool TryMove(Security& security, ChannelIndex channel) noexcept;
  void StartWatching(SecurityTable::Cell& cell, InstrumentIndex instrument_index,
                     const Instrument& instrument, Source source,
                     std::optional<ChannelIndex> channel) noexcept;
  void Bind(Security& security, ChannelIndex channel) noexcept;

  void Unwatch(SecurityTable::Cell& cell) noexcept;
  [[nodiscard]] Timestamp Latest() const noexcept;

  MarketListener& listener_;
  CardDecoder* card_;
  SecurityTable table_;
  BoundedVector<Security> securities_{kMaxInstruments};
  BoundedVector<RecentUpdates> recent_updates_{
      kMaxInstruments};  // kept separately, because they are large and cold
  BoundedVector<Instrument> late_{kMaxInstruments};
  std::array<ChannelState, kMaxChannels> channels_;
  std::size_t channel_count_ = 0;
};

}  // namespace fxfix
