#include "tests/engine/decoder/reference_decoder.hpp"

#include <algorithm>
#include <cstring>

namespace fxfix::test::decoder {

ReferenceDecoder::ReferenceDecoder(const Stream& stream) {
  for (const stream::FrameView frame : stream.Frames()) {
    if ((frame.Header().user & stream::kIsCommand) == 0) {
      TakePayload(frame);
    } else {
      stream::Command command;
      std::memcpy(static_cast<void*>(&command), frame.Body().data(), sizeof command);
      Obey(command);
    }
  }
}

void ReferenceDecoder::TakePayload(stream::FrameView frame) {
  RunTo(stream::kEndOfPayload);
  const stream::FrameHeader header = frame.Header();
  Payload payload(header.bytes);
  std::memcpy(payload.data(), frame.Body().data(), payload.size());
  const auto steps = TryWalk(payload);
  if (!steps || header.channel >= stream::kChannelCount) {
    ++malformed_;
    return;
  }
  state_.waiting.assign(steps->begin(), steps->end());
  state_.waiting_channel = header.channel;
  if ((header.user & stream::kIsHeld) == 0) RunTo(stream::kEndOfPayload);
}

void ReferenceDecoder::Obey(const stream::Command& command) {
  const auto id = static_cast<std::uint32_t>(command.value);
  const std::pair<unsigned, unsigned> row{command.way, stream::RowOf(id, command.way)};
  if (command.kind < Kind::kStart) return events_.push_back(std::bit_cast<Event>(command));
  switch (command.kind) {
    case Kind::kStart:
      state_ = {.settings = command.flags};
      break;
    case Kind::kWatch:
      state_.rows[row] = {id, command.instrument};
      break;
    case Kind::kUnwatch:
      state_.rows.erase(row);
      break;
    case Kind::kAdvance:
      Advance(command.channel, command.time_ns);
      break;
    case Kind::kDoubt:
      state_.channels[command.channel].is_in_doubt = true;
      break;
    case Kind::kEndEvent:
      EndEvent(command.channel);
      break;
    case Kind::kUnmark:
      for (auto& [instrument, book] : state_.books)
        book.is_marked &= book.channel != command.channel;
      break;
    case Kind::kRunTo:
      RunTo(command.offset);
      break;
    case Kind::kSkipTo:
      RunTo(command.offset, true);
      break;
    default:
      ObeyForInstrument(command, state_.books[command.instrument]);
  }
}

void ReferenceDecoder::ObeyForInstrument(const stream::Command& command, Book& book) {
  switch (command.kind) {
    case Kind::kAssign:
      book.channel = command.channel;
      book.depth = command.depth;
      break;
    case Kind::kAttach:
      book.widest_spreads[command.slot] = static_cast<std::uint64_t>(command.value);
      if ((command.flags & stream::kWithQuote) != 0) SendStanding(book, command.slot);
      break;
    case Kind::kDetach:
      book.widest_spreads.clear();
      break;
    case Kind::kForget:
      book.sides.clear();
      book.standing.is_known = false;
      break;
    case Kind::kEntry:
      Apply(book, {command.value, command.type, command.action, command.level});
      break;
    case Kind::kMark:
      book.is_marked = true;
      break;
    case Kind::kReport:
      Report(book, command.time_ns);
      break;
    default:
      Stand(book, {}, command.time_ns);
  }
}

void ReferenceDecoder::RunTo(std::size_t offset, bool skips) {
  auto& waiting = state_.waiting;
  for (; !waiting.empty() && waiting.front().offset < offset; waiting.pop_front()) {
    if (!skips) Take(waiting.front(), state_.waiting_channel);
  }
}

void ReferenceDecoder::Take(const Step& step, std::uint8_t channel) {
  ChannelEvent& event = state_.channels[channel];
  if (step.what == Step::What::kBeginning) {
    const bool by_sending = (state_.settings & stream::kBySendingTime) != 0;
    const std::int64_t time = by_sending ? step.sending_time : step.transact_time;
    Advance(channel, step.MayBeOld() ? std::max(time, event.time) : time);
  } else if (step.what == Step::What::kEnd) {
    const bool resets = step.layout.group == Layout::Group::kReset;
    for (auto& [instrument, book] : state_.books) {
      if (resets && book.channel == channel) Apply(book, {.type = 'J'});
    }
    event.is_in_doubt |= resets || !step.layout.is_known;
    if ((step.indicator & kEnds) != 0) EndEvent(channel);
  } else if (Book* book = FindWatched(step.entry.id, channel)) {
    if (step.what == Step::What::kBookEntry) {
      Apply(*book, step.entry);
    } else if ((step.indicator & kResent) == 0) {
      Trade(*book, step.entry, event.time);
    }
  }
}

ReferenceDecoder::Book* ReferenceDecoder::FindWatched(std::uint32_t id, std::uint8_t channel) {
  for (unsigned way = 0; way < stream::kWayCount; ++way) {
    const auto row = state_.rows.find({way, stream::RowOf(id, way)});
    if (row == state_.rows.end() || row->second.first != id) continue;
    Book& book = state_.books[row->second.second];
    return book.channel == channel ? &book : nullptr;
  }
  return nullptr;
}

void ReferenceDecoder::Advance(std::uint8_t channel, std::int64_t time) {
  ChannelEvent& event = state_.channels[channel];
  if (event.is_in_doubt && time != event.time) EndEvent(channel);
  event.time = time;
}

void ReferenceDecoder::EndEvent(std::uint8_t channel) {
  state_.channels[channel].is_in_doubt = false;
  for (auto& [instrument, book] : state_.books) {
    if (!book.is_marked || book.channel != channel) continue;
    book.is_marked = false;
    Report(book, state_.channels[channel].time);
  }
}

void ReferenceDecoder::Trade(const Book& book, const Entry& entry, std::int64_t time) {
  const bool counts_all = (state_.settings & stream::kTradesWithoutAggressor) != 0;
  if (entry.action != kNew || (entry.aggressor == 0 && !counts_all)) return;
  const bool has_orders = entry.orders > 0 && entry.orders != INT32_MAX;
  const std::int32_t fills = has_orders ? entry.orders - (entry.aggressor != 0 ? 1 : 0) : 0;
  for (const auto& [slot, widest] : book.widest_spreads) {
    events_.push_back({time, entry.price, entry.size, fills, slot, EventKind::kTrade});
  }
}

void ReferenceDecoder::Apply(Book& book, const Entry& entry) {
  book.is_marked = true;
  if (entry.type == 'J') {
    for (const char type : {'0', '1', 'E', 'F'}) book.sides[type].fill(kNoPrice);
    return;
  }
  auto& side = book.sides[entry.type];
  const std::size_t depth = entry.type == 'E' || entry.type == 'F' ? 2 : book.depth;
  const bool is_understood = entry.action <= kDelete || entry.action == kOverlay;
  if (!is_understood || entry.level == 0 || entry.level > depth) return side.fill(std::nullopt);

  const std::span<Level> levels = std::span(side).first(depth).subspan(entry.level - 1U);
  if (entry.action == kDelete) {
    std::shift_left(levels.begin(), levels.end(), 1);
    levels.back() = kNoPrice;
    return;
  }
  if (entry.action == kNew) std::shift_right(levels.begin(), levels.end(), 1);
  levels.front() = entry.price == kNoPrice || entry.price == INT64_MIN ? Level{} : entry.price;
}

ReferenceDecoder::Top ReferenceDecoder::TopOf(Book& book) const {
  const auto best = [&](char real_type, char implied_type, bool higher_is_better) -> Level {
    const Level real = book.sides[real_type].front();
    const Level implied = book.sides[implied_type].front();
    if ((state_.settings & stream::kImpliedQuotes) == 0) return real;
    if (!real || !implied) return std::nullopt;
    if (real == kNoPrice || implied == kNoPrice) return real == kNoPrice ? implied : real;
    return higher_is_better ? std::max(real, implied) : std::min(real, implied);
  };
  const Level bid = best('0', 'E', true);
  const Level ask = best('1', 'F', false);
  if (bid && ask) return {true, *bid, *ask};
  return {.is_known = bid == kNoPrice || ask == kNoPrice};
}

void ReferenceDecoder::Report(Book& book, std::int64_t time) {
  const Top top = TopOf(book);
  const Top& old = book.standing;
  if (top.is_known != old.is_known ||
      (top.is_known && (top.bid != old.bid || top.ask != old.ask))) {
    Stand(book, top, time);
  }
}

void ReferenceDecoder::Stand(Book& book, const Top& top, std::int64_t time) {
  book.standing = top;
  book.standing_time = std::max(book.standing_time, time);
  for (const auto& [slot, widest] : book.widest_spreads) SendStanding(book, slot);
}

void ReferenceDecoder::SendStanding(const Book& book, Slot slot) {
  Top top = book.standing;
  if (top.ask != kNoPrice && Int128{top.ask} - top.bid > book.widest_spreads.at(slot)) top = {};
  events_.push_back({book.standing_time, top.bid, top.ask, 0, slot, EventKind::kQuote});
}

}  // namespace fxfix::test::decoder
