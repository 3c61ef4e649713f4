#include "host/market/mdp/definition.hpp"

namespace fxfix {
namespace {

namespace fields = wire::definition;

Decimal PositiveOrZero(Price price) noexcept {
  if (price.IsNone() || price.billionths <= 0) return {};
  return Decimal(price.billionths, Price::kPlaces).Trimmed();
}

std::uint8_t DepthOf(const Message& message) noexcept {
  const Group feed_types = message.FirstGroup().Next();
  for (std::size_t i = 0; i < feed_types.Count(); ++i) {
    const std::int8_t depth = fields::kDepth.In(feed_types[i]);
    if (wire::View(fields::kFeedType.In(feed_types[i])) == fields::kRealBook && depth > 0 &&
        depth < Instrument::kMaxDepth) {
      return static_cast<std::uint8_t>(depth);
    }
  }
  return Instrument::kMaxDepth;
}

}  // namespace

std::optional<Instrument> TryReadDefinition(const Message& message) noexcept {
  const wire::Kind kind = message.Layout().kind;
  const std::byte* const block = message.Block();
  if (kind == wire::Kind::kOtherDefinition || fields::kAction.In(block) == fields::kDelete) {
    return std::nullopt;
  }
  const Decimal factor =
      PositiveOrZero(message.PriceIn(block, fields::ScaleOf(kind).display_factor));
  const Decimal tick = PositiveOrZero(message.PriceIn(block, fields::ScaleOf(kind).tick));
  const std::int16_t channel = fields::kChannel.In(block);
  return Instrument{
      .id = SecurityId{fields::kSecurityId.In(block)},
      .symbol = Symbol(wire::View(fields::kSymbol.In(block))),
      .group = Symbol(wire::View(fields::kGroup.In(block))),
      .display_factor = factor,
      .tick = (tick * factor).Trimmed(),
      .channel = channel > 0 ? std::optional(static_cast<ChannelId>(channel)) : std::nullopt,
      .depth = DepthOf(message)};
}

std::optional<ListedExpiry> TryReadListedExpiry(const Message& message) noexcept {
  if (message.Layout().kind != wire::Kind::kOption) return std::nullopt;
  const auto instrument = TryReadDefinition(message);
  const Group events = message.FirstGroup();
  const Group underlyings = events.Next().Next().Next().Next();
  if (!instrument || underlyings.Count() != 1) return std::nullopt;
  for (std::size_t i = 0; i < events.Count(); ++i) {
    const std::uint64_t time = fields::kEventTime.In(events[i]);
    if (fields::kEventType.In(events[i]) != fields::kLastTrade || time > wire::kLatestTime)
      continue;
    return ListedExpiry{
        .code = Symbol(wire::View(fields::kAsset.In(message.Block()))),
        .instant = Timestamp{Duration{static_cast<std::int64_t>(time)}},
        .underlying = Symbol(wire::View(fields::kUnderlying.In(underlyings[0]))),
        .premium_tick = instrument->tick.IsZero() ? std::nullopt : std::optional(instrument->tick)};
  }
  return std::nullopt;
}

}  // namespace fxfix
