#include "host/engine/selftest/streams.hpp"

#include <algorithm>
#include <limits>

#include "host/base/values/random.hpp"
#include "host/engine/event.hpp"
#include "host/engine/xrt/card.hpp"

namespace fxfix {
namespace {

using Limits = std::numeric_limits<std::int64_t>;

class StreamMaker {
 public:
  StreamMaker(std::uint64_t seed, bool any_bits) : random_(seed), any_bits_(any_bits) {}

  std::vector<Event> Make(std::size_t length, std::size_t slot_count) {
    std::vector<Event> opens;
    for (std::size_t i = 0; i < slot_count; ++i)
      opens.push_back(Open(static_cast<Slot>((i * 73 + 511) % kSlotCount)));
    std::vector<Event> events = opens;
    std::vector<std::int64_t> clocks(slot_count, Limits::min());
    for (std::size_t index = 0; length > 0; --length) {
      if (random_.OneIn(3))
        index = random_.Between<std::size_t>(0, slot_count - 1);  // else a run on one slot
      if (random_.OneIn(60)) {
        events.push_back(opens[index] = Open(opens[index].slot));
        clocks[index] = Limits::min();
        continue;
      }
      Event event = RandomEvent(opens[index], clocks[index]);
      if (event.kind == EventKind::kQuote) clocks[index] = event.time_ns;
      events.push_back(event);
    }
    for (const Event& open : opens)
      events.push_back({.time_ns = Limits::max(), .slot = open.slot, .kind = EventKind::kRead});
    return events;
  }

 private:
  std::int64_t OneOf(std::initializer_list<std::int64_t> values) {
    return values.begin()[random_.Between<std::size_t>(0, values.size() - 1)];
  }

  std::int64_t RandomBits() {
    const std::int64_t power = std::int64_t{1} << random_.Between(0, 62);
    return OneOf({0, -1, Limits::max(), Limits::max() - 1, Limits::min(), power, power - 1, -power,
                  random_.Between(Limits::min(), Limits::max()), random_.Between(-power, power)});
  }

  Event Open(Slot slot) {
    const std::int64_t length =
        OneOf({60'000'000'000, 30'000'000'000, 2'500'000'000, 1, 0, kMaxWindowNs});
    return {
        any_bits_ ? RandomBits() : 1'772'809'140'000'000'000, length, 0, 0, slot, EventKind::kOpen};
  }

  std::int64_t TimeNear(const Event& open, std::int64_t last_quote) {
    const std::int64_t second =
        random_.Between<std::int64_t>(0, open.first / 1'000'000'000) * 1'000'000'000;
    const std::int64_t offset = OneOf(
        {0, open.first, second, second, random_.Between<std::int64_t>(-open.first, open.first)});
    const Int128 near = Int128{open.time_ns} + offset + OneOf({-1, 0, 0, 1});
    const auto time =
        static_cast<std::int64_t>(std::clamp<Int128>(near, Limits::min(), Limits::max()));
    if (any_bits_) return random_.OneIn(8) ? RandomBits() : time;
    // Small steps keep a stream inside its window for a while.
    const std::int64_t base = std::max(last_quote, open.time_ns - 2);
    return random_.OneIn(10)
               ? std::max(time, last_quote)
               : base + OneOf({0, 1, random_.Between<std::int64_t>(0, open.first / 20)});
  }

  Event RandomEvent(const Event& open, std::int64_t last_quote) {
    Event event{.time_ns = TimeNear(open, last_quote), .slot = open.slot};
    event.kind = static_cast<EventKind>(OneOf({0, 2, 2, 2, 3, 4, 4, 4, 4, 5}));
    event.fills = static_cast<std::int32_t>(any_bits_ ? RandomBits() : random_.Between(0, 9));
    event.first = any_bits_
                      ? RandomBits()
                      : 10'850'000'000'000 + random_.Between(-9, 9) * std::int64_t{500'000'000};
    if (any_bits_) {
      event.second = RandomBits();
    } else if (event.kind == EventKind::kQuote) {
      event.second = OneOf({event.first + 500'000'000, event.first + 1, event.first + 1,
                            event.first, event.first - 1, kNoPrice});
      if (random_.OneIn(12)) event.first = kNoPrice;
    } else {
      event.second = OneOf({1, random_.Between(1, 500), std::numeric_limits<std::int32_t>::max()});
    }
    return event;
  }

  Random random_;
  bool any_bits_;
};

constexpr Window kEdgeWindow{Timestamp{std::chrono::seconds{1'000}},
                             Timestamp{std::chrono::seconds{1'060}}};

std::vector<Event> InSlots(std::size_t count, const std::vector<Event>& events) {
  std::vector<Event> stream;
  for (std::size_t i = 0; i < count; ++i)
    stream.push_back(OpenEvent(static_cast<Slot>(i), kEdgeWindow));
  stream.insert(stream.end(), events.begin(), events.end());
  for (std::size_t i = 0; i < count; ++i)
    stream.push_back(ReadEvent(static_cast<Slot>(i), kEdgeWindow.end));
  return stream;
}

Event TradeOf(std::int64_t price, std::int64_t size, EventKind kind = EventKind::kTrade,
              std::size_t slot = 0) {
  return {
      kEdgeWindow.start.time_since_epoch().count(), price, size, 1, static_cast<Slot>(slot), kind};
}

std::vector<Event> AtWindowEdges() {
  std::vector<Event> events;
  std::int32_t size = 1;
  for (const Timestamp edge :
       {kEdgeWindow.start, kEdgeWindow.start + std::chrono::seconds{1}, kEdgeWindow.end}) {
    for (const Timestamp time : {edge - Duration{1}, edge, edge + Duration{1}}) {
      size *= 2;
      events.insert(events.end(),
                    {TradeEvent({}, {time, {3}, size, 1}),
                     QuoteEvent({}, time, {{size}, {size + 1}}), ReadEvent({}, time)});
    }
  }
  return InSlots(1, events);
}

// Up and down through zero, so that a carry and a borrow cross every bit.
std::vector<Event> Carries() {
  std::vector<Event> events;
  for (int bit = 0; bit < 63; ++bit) {
    const std::int64_t power = std::int64_t{1} << bit;
    for (const Event& trade : {TradeOf(-1, 1), TradeOf(power, power / 2), TradeOf(1, 1),
                               TradeOf(power, power / 2, EventKind::kRetract)}) {
      events.insert(events.end(), {trade, ReadEvent({}, kEdgeWindow.start)});
    }
  }
  return InSlots(1, events);
}

std::vector<Event> EverySlot() {
  std::vector<Event> events;
  events.reserve(kSlotCount);
  for (std::size_t i = 0; i < kSlotCount; ++i)
    events.push_back(TradeOf(7, static_cast<std::int64_t>(i), EventKind::kTrade, i));
  return InSlots(kSlotCount, events);
}

}  // namespace

std::size_t CountReads(std::span<const Event> events) {
  return static_cast<std::size_t>(
      std::count_if(events.begin(), events.end(),
                    [](const Event& event) { return event.kind == EventKind::kRead; }));
}

std::vector<Event> SeededStream(std::uint64_t seed, bool any_bits, std::size_t length,
                                std::size_t slot_count) {
  return StreamMaker(seed, any_bits).Make(length, slot_count);
}

std::vector<NamedStream> EdgeStreams() {
  const Event huge = TradeOf(Limits::min(), Limits::min());
  std::vector<NamedStream> streams{
      {"window edges", AtWindowEdges()},
      {"carries", Carries()},
      {"overflow", InSlots(1, {huge, ReadEvent({}, kEdgeWindow.end), huge})},
      {"every slot", EverySlot()},
      {"nothing but reads",
       InSlots(1, std::vector(2 * Batch::kMaxAnswers + 1, ReadEvent({}, kEdgeWindow.end)))},
  };
  // Around the length of a burst, of a page and of a batch.
  for (const std::size_t edge : {std::size_t{64}, std::size_t{128}, Batch::kMaxEvents}) {
    for (const std::size_t length : {edge - 1, edge, edge + 1}) {
      streams.push_back({std::to_string(length) + " events on one slot",
                         InSlots(1, std::vector(length - 2, TradeOf(11, 3)))});
    }
  }
  return streams;
}

std::vector<Event> LongStream(std::size_t length) {
  constexpr std::size_t kSlots = 4;
  std::vector<Event> events;
  events.reserve(length);
  for (std::int32_t i = 0; events.size() + 2 * kSlots < length; ++i) {
    const auto slot = static_cast<Slot>(events.size() / 3 % kSlots);
    const Timestamp time = kEdgeWindow.start + Duration{i};
    events.push_back(i % 10 == 0 ? TradeEvent(slot, {time, {i}, 2, 1})
                                 : QuoteEvent(slot, time, {{i}, {i + 1}}));
  }
  return InSlots(kSlots, events);
}

}  // namespace fxfix
