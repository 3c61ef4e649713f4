#include "tests/engine/decoder/reference_steps.hpp"

#include <cstring>

namespace fxfix::test::decoder {
namespace {

using View = std::span<const std::uint8_t>;

struct MalformedPayload {};

void Require(bool condition) {
  if (!condition) throw MalformedPayload{};
}

View Part(View bytes, std::size_t at, std::size_t size) {
  Require(at + size <= bytes.size());
  return bytes.subspan(at, size);
}

template <typename Value>
Value Get(View bytes, std::size_t at) {
  Value value{};
  std::memcpy(&value, Part(bytes, at, sizeof value).data(), sizeof value);
  return value;
}

std::int64_t GetTime(View bytes, std::size_t at) {
  Require(Get<std::uint64_t>(bytes, at) >> 62U == 0);
  return Get<std::int64_t>(bytes, at);
}

Entry ReadEntry(View bytes, const Layout& layout) {
  Entry entry{.size = Get<std::int32_t>(bytes, 8),
              .orders = Get<std::int32_t>(bytes, 20),
              .id = Get<std::uint32_t>(bytes, 12)};
  if (__builtin_mul_overflow(Get<std::int64_t>(bytes, 0), layout.price_factor, &entry.price)) {
    entry.price = kNoPrice;
  }
  if (layout.group == Layout::Group::kBook) {
    entry.level = Get<std::uint8_t>(bytes, 24);
    entry.action = Get<std::uint8_t>(bytes, 25);
    entry.type = Get<char>(bytes, 26);
  } else {
    entry.aggressor = Get<std::uint8_t>(bytes, layout.shortest_entry - 2);
    entry.action = Get<std::uint8_t>(bytes, layout.shortest_entry - 1);
    Require(entry.action <= kDelete && entry.price != kNoPrice);
    Require(entry.size >= 1 || entry.action == kDelete);
  }
  return entry;
}

// The step's offset is that of the groups.
void WalkGroups(View groups, Step step, std::vector<Step>& steps) {
  const Layout::Group group = step.layout.group;
  if (group == Layout::Group::kNone || (group == Layout::Group::kReset && groups.empty())) return;
  const std::size_t length = Get<std::uint16_t>(groups, 0);
  const std::size_t count = Get<std::uint8_t>(groups, 2);
  const View entries = Part(groups, 3, length * count);

  const View orders = groups.subspan(3 + entries.size());
  if (step.layout.has_orders && orders.size() >= 8) {
    Part(orders, 8, std::size_t{Get<std::uint16_t>(orders, 0)} * Get<std::uint8_t>(orders, 7));
  }

  if (group != Layout::Group::kBook && group != Layout::Group::kTrades) return;
  step.what = group == Layout::Group::kBook ? Step::What::kBookEntry : Step::What::kTradeEntry;
  step.offset += 3;
  for (std::size_t i = 0; i < count; ++i, step.offset += length) {
    step.entry = ReadEntry(entries.subspan(i * length, length), step.layout);
    steps.push_back(step);
  }
}

void WalkMessage(View message, Step step, std::vector<Step>& steps) {
  const View block = Part(message, 10, Get<std::uint16_t>(message, 2));
  Require(Get<std::uint16_t>(message, 6) == 1 && Get<std::uint16_t>(message, 8) >= 5);
  step.layout = LayoutOf(Get<std::uint16_t>(message, 4));
  if (step.layout.indicator_at)
    step.indicator = Get<std::uint8_t>(block, *step.layout.indicator_at);
  if (step.layout.has_time) {
    step.transact_time = GetTime(block, 0);
    Require(step.MayBeOld() || step.transact_time - step.sending_time <= 1'000'000'000);
    steps.push_back(step);
  }
  Step end = step;
  end.what = Step::What::kEnd;
  end.offset += message.size() - 1;
  step.offset += 10 + block.size();
  WalkGroups(message.subspan(10 + block.size()), step, steps);
  steps.push_back(end);
}

}  // namespace

std::optional<std::vector<Step>> TryWalk(std::span<const std::uint8_t> payload) try {
  Require(payload.size() > 12 && payload.size() <= stream::kMaxPayloadBytes);
  std::vector<Step> steps;
  for (std::size_t at = 12; at < payload.size(); at += Get<std::uint16_t>(payload, at)) {
    WalkMessage(Part(payload, at, Get<std::uint16_t>(payload, at)),
                {.offset = at, .sending_time = GetTime(payload, 4)}, steps);
  }
  return steps;
} catch (const MalformedPayload&) {
  return std::nullopt;
}

}  // namespace fxfix::test::decoder
