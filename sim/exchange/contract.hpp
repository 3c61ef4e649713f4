// One simulated futures contract: its traders, its book, and the messages that they cause.
#pragma once

#include <optional>
#include <vector>

#include "host/base/values/random.hpp"
#include "host/rules/calendar.hpp"
#include "sim/exchange/order_book.hpp"
#include "sim/exchange/reference_fixing.hpp"

namespace fxfix::sim {

// The messages of one match event, in order. The last one ends the event.
using EventMessages = std::vector<Buffer>;

class Contract {
 public:
  // The contract on which that day's options expire, or else the nearby one. `later` shifts its
  // month.
  Contract(const Rulebook& rules, const Profile& profile, Date date, SecurityId id, Random& random,
           std::chrono::months later = {}, Encoder encoder = Encoder());

  [[nodiscard]] const Profile& GetProfile() const { return profile_; }
  [[nodiscard]] const Definition& GetDefinition() const { return definition_; }
  [[nodiscard]] const History& GetHistory() const { return history_; }
  // Nothing if the contract has no fixing on its date.
  [[nodiscard]] std::optional<Answer> Fix(Window window) const;

  // The state that a subscriber should have now.
  [[nodiscard]] SnapshotState State() const;

  // The whole book, as it is sent after a channel reset.
  EventMessages Rebuild(Timestamp time);
  // An order is placed or cancelled. There is no message if that is beyond the published depth.
  EventMessages Requote(Timestamp time);
  // A market order takes up to three levels.
  EventMessages MarketOrder(Timestamp time);
  // The exchange cancels or adjusts one of the last trades.
  EventMessages Correct(Timestamp time);
  // The message is stamped with that time.
  EventMessages PublishFixing(Timestamp calculated, const Decimal& price);
  EventMessages SetStatus(Timestamp time, std::uint8_t trading_status);
  [[nodiscard]] bool IsTrading() const { return trading_status_ == kReadyToTrade; }

  // For load: one message with exactly this many book entries, or with one trade.
  Buffer QuotesMessage(Timestamp time, std::size_t count);
  Buffer TradeMessage(Timestamp time);

 private:
  [[nodiscard]] Price ToWire(const Decimal& price) const;
  [[nodiscard]] Price WorseBy(Price price, const Ladder& side, int ticks) const;
  [[nodiscard]] Ladder& Opposite(const Ladder& side) { return &side == &bids_ ? asks_ : bids_; }
  [[nodiscard]] Ladder& PickWeakSide();
  Tag NextTag() { return {definition_.id, ++rpt_seq_}; }

  void PlaceOrder(Ladder& side);
  void PullOrder(Ladder& side);
  void MoveImplieds();
  TradeEntry Match(Ladder& side, bool whole_level, std::vector<std::int32_t>& order_sizes);
  void Record(Timestamp time, TradeEntry& entry);
  [[nodiscard]] std::vector<BookEntry> Changes(Ladder& bids, Ladder& asks);
  void RecordTop(Timestamp time);
  // Adds the book's messages, and then any others that end the event.
  EventMessages EndEvent(Timestamp time, EventMessages messages, std::uint8_t indicator = 0);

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
  std::uint8_t trading_status_ = kReadyToTrade;
  Price high_{0};
  Timestamp last_event_;
  std::vector<StatisticEntry> published_;
  History history_;
  std::vector<TradeEntry> sent_trades_;  // in step with the history's matches
};

}  // namespace fxfix::sim
