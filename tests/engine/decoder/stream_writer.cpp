#include "tests/engine/decoder/stream_writer.hpp"

#include <algorithm>
#include <cstring>

namespace fxfix::test::decoder {
namespace {

// In every byte that should not matter. As an indicator it would end the event, and mark it resent.
constexpr std::uint8_t kFiller = 0xa5;

template <typename Value>
void Put(Payload& bytes, std::size_t at, Value value) {
  if (at + sizeof value <= bytes.size()) std::memcpy(&bytes[at], &value, sizeof value);
}

Payload Filler(std::size_t least, int more = 0) {
  Payload bytes(static_cast<std::size_t>(static_cast<int>(least) + more), kFiller);
  return bytes;
}

void Append(Payload& bytes, const Payload& more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

Payload EncodeEntry(const Entry& entry, const Layout& layout, int longer) {
  Payload bytes = Filler(layout.shortest_entry, longer);
  Put(bytes, 0, entry.price);
  Put(bytes, 8, entry.size);
  Put(bytes, 12, entry.id);
  Put(bytes, 20, entry.orders);
  if (layout.group == Layout::Group::kBook) {
    Put(bytes, 24, entry.level);
    Put(bytes, 25, entry.action);
    Put(bytes, 26, entry.type);
  } else if (layout.group == Layout::Group::kTrades) {
    Put(bytes, layout.shortest_entry - 2, entry.aggressor);
    Put(bytes, layout.shortest_entry - 1, entry.action);
  }
  return bytes;
}

Payload EncodeMessage(const Message& message) {
  const Layout layout = LayoutOf(message.template_id);
  Payload block = Filler(layout.indicator_at ? *layout.indicator_at + 1 : 0, message.longer_block);
  if (layout.has_time) Put(block, 0, message.time);
  if (layout.indicator_at) Put(block, *layout.indicator_at, message.indicator);

  Payload bytes = Filler(10);
  Append(bytes, block);
  if (layout.group != Layout::Group::kNone) {
    Payload header = Filler(3);
    Put(header, 0,
        static_cast<std::uint16_t>(static_cast<int>(layout.shortest_entry) +
                                   message.longer_entries));
    Put(header, 2, static_cast<std::uint8_t>(message.entries.size()));
    Append(bytes, header);
    for (const Entry& entry : message.entries) {
      Append(bytes, EncodeEntry(entry, layout, message.longer_entries));
    }
  }
  if (message.orders) {
    Payload orders = Filler(8 + std::size_t{*message.orders} * message.order_length);
    Put(orders, 0, message.order_length);
    Put(orders, 7, *message.orders);
    Append(bytes, orders);
  }
  bytes.resize(Filler(bytes.size(), message.longer_message).size(), kFiller);
  Put(bytes, 0, static_cast<std::uint16_t>(bytes.size()));
  Put(bytes, 2, static_cast<std::uint16_t>(block.size()));
  Put(bytes, 4, message.template_id);
  Put(bytes, 6, message.schema);
  Put(bytes, 8, message.version);
  return bytes;
}

template <typename Value>
Payload BytesOf(const Value& value) {
  Payload bytes(sizeof value);
  Put(bytes, 0, value);
  return bytes;
}

}  // namespace

Layout LayoutOf(std::uint16_t template_id) {
  using Group = Layout::Group;
  const auto is = [&](std::initializer_list<int> ids) {
    return std::find(ids.begin(), ids.end(), template_id) != ids.end();
  };
  const std::int64_t factor = is({32, 36, 42}) ? 100 : 1;
  if (is({32, 46}))
    return {
        .group = Group::kBook, .shortest_entry = 27, .has_orders = true, .price_factor = factor};
  if (is({42, 48}))
    return {
        .group = Group::kTrades, .shortest_entry = 26, .has_orders = true, .price_factor = factor};
  if (is({36})) return {.group = Group::kTrades, .shortest_entry = 30, .price_factor = factor};
  if (is({33, 34, 35, 37, 49, 50, 51})) return {.group = Group::kStatistics};
  if (is({4})) return {.group = Group::kReset};
  if (is({43, 47, 62, 64, 65, 66, 67})) return {};
  if (is({30})) return {.indicator_at = 26};
  if (is({39})) return {.indicator_at = 31};
  if (is({60})) return {.indicator_at = 20};
  if (is({27, 29, 41, 54, 55, 56, 57, 58, 63})) return {.has_time = false, .indicator_at = 0};
  return {.is_known = is({12, 15, 16, 38, 44, 52, 53, 59, 61, 68, 69}),
          .has_time = false,
          .indicator_at = std::nullopt};
}

Payload Packet(const std::vector<Message>& messages, std::int64_t sending_time) {
  Payload bytes = Filler(12);
  Put(bytes, 4, sending_time);
  for (const Message& message : messages) Append(bytes, EncodeMessage(message));
  return bytes;
}

Stream& Stream::Frame(const Payload& bytes, std::uint8_t user, std::uint8_t channel) {
  const stream::FrameHeader header{
      .bytes = static_cast<std::uint16_t>(bytes.size()), .user = user, .channel = channel};
  words_.push_back(std::bit_cast<stream::Word>(header));
  const std::size_t body = words_.size();
  words_.resize(body + header.Words(), kFiller * 0x0101'0101'0101'0101U);
  if (!bytes.empty()) std::memcpy(&words_[body], bytes.data(), bytes.size());
  return *this;
}

Stream& Stream::Send(const std::vector<Message>& messages, std::uint8_t channel) {
  return Frame(Packet(messages), 0, channel);
}

Stream& Stream::Hold(const std::vector<Message>& messages) {
  return Frame(Packet(messages), stream::kIsHeld);
}

Stream& Stream::Do(const stream::Command& command) {
  return Frame(BytesOf(command), stream::kIsCommand);
}

Stream& Stream::Pass(const Event& event) { return Frame(BytesOf(event), stream::kIsCommand); }

Stream& Stream::Watch(std::uint32_t id, std::uint16_t instrument, std::uint8_t channel,
                      std::uint8_t way) {
  Do({.value = id, .instrument = instrument, .way = way, .kind = Kind::kWatch});
  return Do({.instrument = instrument, .channel = channel, .depth = 10, .kind = Kind::kAssign});
}

Stream& Stream::Attach(std::uint16_t instrument, std::uint16_t slot, std::int64_t widest,
                       std::uint8_t flags) {
  return Do({.value = widest,
             .instrument = instrument,
             .slot = Slot{slot},
             .kind = Kind::kAttach,
             .flags = flags});
}

Stream& Stream::Then(const Stream& more) {
  words_.insert(words_.end(), more.words_.begin(), more.words_.end());
  return *this;
}

std::vector<stream::FrameView> Stream::Frames() const {
  std::vector<stream::FrameView> frames;
  for (std::span<const stream::Word> rest = words_; !rest.empty();) {
    rest = rest.subspan(frames.emplace_back(rest).Whole().size());
  }
  return frames;
}

}  // namespace fxfix::test::decoder
