// One simulated futures contract: its traders, its book, and the messages that they cause.
#pragma once

#include <optional>
#include <vector>

#include "host/base/values/random.hpp"
#include "host/rules/calendar.hpp"
#include "sim/exchange/order_book.hpp"
#include "sim/exchange/plain.hpp"

namespace fxfix::sim {

// The messages of one event, in order. The last one ends the event.
using EventMessages = std::vector<Buffer>;

class Contract {
 public:
  // The contract on which that day's options expire, or else the nearby one; or one so much later.
  Contract(const Rulebook& rules, const Profile& profile, Date date, SecurityId id, Random& random,
           std::chrono::months later = {}, Encoder encoder = Encoder());

  [[nodiscard]] const Profile& Traits() const { return profile_; }
  [[nodiscard]] const Definition& Defined() const { return definition_; }
  [[nodiscard]] const History& Past() const { return history_; }
  // Nothing if the contract has no fixing on its date.
  [[nodiscard]] std::optional<Answer> Fix(Window window) const;

  // As a subscriber should have it now.
  [[nodiscard]] SnapshotOf State() const;

  // The whole book, as it is sent after a channel reset.
  EventMessages Rebuild(Timestamp time);
  // An order comes or goes. There may be no message, if that happened out of view.
  EventMessages Requote(Timestamp time);
  // A market order takes up to three levels.
  EventMessages Sweep(Timestamp time);
  // The exchange cancels or adjusts one of the last trades.
  EventMessages Correct(Timestamp time);
  EventMessages PublishFixing(Timestamp time, const Decimal& price);

  // For load: one message with exactly this many book entries, or with one trade.
  Buffer JustQuotes(Timestamp time, std::size_t count);
  Buffer JustATrade(Timestamp time);

 private:
  [[nodiscard]] Price ToWire(const Decimal& price) const;
  [[nodiscard]] Price Away(Price price, const Ladder& side, int ticks) const;
  [[nodiscard]] Ladder& Opposite(const Ladder& side) { return &side == &bids_ ? asks_ : bids_; }
  [[nodiscard]] Ladder& SideToPress();
  Tag NextTag() { return {definition_.id, ++rpt_seq_}; }

  void PlaceOrder(Ladder& side);
  void PullOrder(Ladder& side);
  void MoveImplieds();
  TradeEntry Match(Ladder& side, bool whole_level, std::vector<std::int32_t>& order_sizes);
  void Record(Timestamp time, TradeEntry& entry);
  [[nodiscard]] std::vector<BookEntry> Changes(Ladder& bids, Ladder& asks);
  void RecordTop(Timestamp time);
  // Adds the book's messages, and then whatever else ends the event.
  EventMessages Conclude(Timestamp time, EventMessages messages, std::uint8_t indicator = 0);

  const Rulebook& rules_;
  const Profile& profile_;
  const Future& future_;
  Date date_;
  Random& random_;
  Encoder encoder_;
  Definition definition_;
  Price anchor_;
  Ladder bids_{EntryType::kBid, 10};
  Ladder asks_{EntryType::kAsk, 10};
  Ladder implied_bids_{EntryType::kImpliedBid, 2};
  Ladder implied_asks_{EntryType::kImpliedAsk, 2};
  std::uint32_t rpt_seq_ = 0;
  std::uint32_t trade_id_ = 0;
  std::int32_t volume_ = 0;
  Price high_{0};
  Timestamp last_event_;
  std::vector<StatisticEntry> published_;
  History history_;
  std::vector<TradeEntry> sent_trades_;  // in step with the history's matches
};

}  // namespace fxfix::sim
