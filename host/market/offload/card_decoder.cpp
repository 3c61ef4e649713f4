#include "host/market/offload/card_decoder.hpp"

#include <utility>

namespace fxfix {

static_assert(kMaxChannels <= stream::kChannelCount);

void CardDecoder::Start(const FeedReading& reading) noexcept {
  with_implieds_ = reading.implied_quotes;
  kept_.fill({});
  taken_rows_.fill({});
  const unsigned flags = (reading.clock == EventClock::kSendingTime ? stream::kBySendingTime : 0U) |
                         (reading.trades_without_aggressor ? stream::kTradesWithoutAggressor : 0U) |
                         (reading.implied_quotes ? stream::kImpliedQuotes : 0U);
  frames.Write(stream::Command{.kind = stream::CommandKind::kStart,
                               .flags = static_cast<std::uint8_t>(flags)});
}

void CardDecoder::BeginPayload(ChannelIndex channel, const Packet& packet) noexcept {
  if (!frames.TryBeginPayload(channel, packet)) Exceed(Excess::kPayload);
}

void CardDecoder::Watch(SecurityId id, InstrumentIndex index) noexcept {
  if (!Fits(index)) return;
  Kept& kept = kept_[IndexOf(index)];
  const auto number = static_cast<std::uint32_t>(id);
  for (std::uint8_t way = 0; way < stream::kWayCount; ++way) {
    if (taken_rows_[way][stream::RowOf(number, way)]) continue;
    taken_rows_[way][stream::RowOf(number, way)] = true;
    kept.way = way;
    return Write(index, {.value = number, .way = way, .kind = stream::CommandKind::kWatch});
  }
  kept.has_missed = true;
  if (kept.has_slots) Exceed(Excess::kInstrument);
}

void CardDecoder::Unwatch(SecurityId id, InstrumentIndex index) noexcept {
  const auto way = Fits(index) ? std::exchange(kept_[IndexOf(index)].way, {}) : std::nullopt;
  if (!way) return;
  const auto number = static_cast<std::uint32_t>(id);
  taken_rows_[*way][stream::RowOf(number, *way)] = false;
  frames.Write(
      stream::Command{.value = number, .way = *way, .kind = stream::CommandKind::kUnwatch});
}

void CardDecoder::Assign(InstrumentIndex index, ChannelIndex channel, std::uint8_t depth,
                         const Book& book) noexcept {
  if (!Fits(index)) return;
  Kept& kept = kept_[IndexOf(index)];
  if (kept.channel == channel && kept.depth == depth) return;
  const bool has_grown = kept.channel && depth > kept.depth;
  kept.channel = channel;
  kept.depth = depth;
  Write(index, {.channel = static_cast<std::uint8_t>(channel),
                .depth = depth,
                .kind = stream::CommandKind::kAssign});
  if (has_grown) WriteBook(index, book);
}

void CardDecoder::Open(InstrumentIndex index, const Event& open,
                       std::optional<Price> widest) noexcept {
  frames.Write(open);
  Attach(index, open.slot, widest, stream::kWithQuote);
}

void CardDecoder::Attach(InstrumentIndex index, Slot slot, std::optional<Price> widest,
                         std::uint8_t flags) noexcept {
  if (!Fits(index) || kept_[IndexOf(index)].has_missed) return Exceed(Excess::kInstrument);
  kept_[IndexOf(index)].has_slots = true;
  Write(index, {.value = widest ? widest->billionths : stream::kAnySpread,
                .slot = slot,
                .kind = stream::CommandKind::kAttach,
                .flags = flags});
}

void CardDecoder::Detach(InstrumentIndex index) noexcept {
  if (Fits(index) && std::exchange(kept_[IndexOf(index)].has_slots, false))
    Write(index, {.kind = stream::CommandKind::kDetach});
}

void CardDecoder::Forget(InstrumentIndex index) noexcept {
  Write(index, {.kind = stream::CommandKind::kForget});
}

void CardDecoder::Replace(InstrumentIndex index, const Book& old, const Book& book) noexcept {
  if (old.real != book.real || (with_implieds_ && old.implied != book.implied))
    WriteBook(index, book);
}

void CardDecoder::ReportEmpty(InstrumentIndex index, Timestamp time) noexcept {
  Forget(index);
  Write(index, {.type = wire::book::kEmptyBook, .kind = stream::CommandKind::kEntry});
  Report(index, time);
}

void CardDecoder::Report(InstrumentIndex index, Timestamp time) noexcept {
  Write(index, {.time_ns = time.time_since_epoch().count(), .kind = stream::CommandKind::kReport});
}

void CardDecoder::Withdraw(InstrumentIndex index, Timestamp time) noexcept {
  Write(index,
        {.time_ns = time.time_since_epoch().count(), .kind = stream::CommandKind::kWithdraw});
}

void CardDecoder::Advance(ChannelIndex channel, Timestamp time) noexcept {
  Write(channel,
        {.time_ns = time.time_since_epoch().count(), .kind = stream::CommandKind::kAdvance});
}

void CardDecoder::Doubt(ChannelIndex channel) noexcept {
  Write(channel, {.kind = stream::CommandKind::kDoubt});
}

void CardDecoder::EndEvent(ChannelIndex channel) noexcept {
  Write(channel, {.kind = stream::CommandKind::kEndEvent});
}

void CardDecoder::MarkOnly(ChannelIndex channel, std::span<const InstrumentIndex> marked) noexcept {
  Write(channel, {.kind = stream::CommandKind::kUnmark});
  for (const InstrumentIndex index : marked) Write(index, {.kind = stream::CommandKind::kMark});
}

void CardDecoder::Write(InstrumentIndex index, stream::Command command) noexcept {
  command.instrument = static_cast<std::uint16_t>(index);
  if (Fits(index)) frames.Write(command);
}

void CardDecoder::Write(ChannelIndex channel, stream::Command command) noexcept {
  command.channel = static_cast<std::uint8_t>(channel);
  frames.Write(command);
}

void CardDecoder::WriteBook(InstrumentIndex index, const Book& book) noexcept {
  if (!Fits(index)) return;
  const auto write_sides = [&](const auto& sides, char bid_type, std::uint8_t depth) {
    for (std::uint8_t side = 0; side < Book::kSides; ++side) {
      for (std::uint8_t level = 1; level <= depth; ++level) {
        const Price price = sides[side].At(level);
        if (price.IsNone()) continue;
        Write(index, {.value = price == BookSide::kUnknown ? wire::kNullPrice : price.billionths,
                      .type = static_cast<char>(bid_type + side),
                      .action = static_cast<std::uint8_t>(BookAction::kChange),
                      .level = level,
                      .kind = stream::CommandKind::kEntry});
      }
    }
  };
  Write(index, {.type = wire::book::kEmptyBook, .kind = stream::CommandKind::kEntry});
  write_sides(book.real, wire::book::kBid, kept_[IndexOf(index)].depth);
  if (with_implieds_) write_sides(book.implied, wire::book::kImpliedBid, Book::kImpliedDepth);
}

void CardDecoder::Exceed(Excess excess) noexcept {
  if (excess_ == Excess::kNone) excess_ = excess;
}

}  // namespace fxfix
