#include "host/record/journal/definition_message.hpp"

#include "host/base/values/ratio.hpp"
#include "host/market/mdp/wire.hpp"

namespace fxfix {
namespace {

template <typename T>
void Put(std::byte* block, wire::Field<T> field, const std::type_identity_t<T>& value) noexcept {
  std::memcpy(block + field.offset, &value, sizeof value);
}

template <std::size_t kLength>
void PutText(std::byte* block, wire::Field<wire::Text<kLength>> field,
             std::string_view text) noexcept {
  std::memcpy(block + field.offset, text.data(), std::min(text.size(), kLength));
}

std::optional<std::int64_t> TryDivide(const Decimal& above, const Decimal& below) noexcept {
  const auto quotient = TryRound({above, below}, Decimal(1, Price::kPlaces));
  if (!quotient || quotient->Units() >= wire::kNullPrice || *quotient * below != above)
    return std::nullopt;
  return static_cast<std::int64_t>(quotient->Units());
}

}  // namespace

std::optional<DefinitionMessage> TryWriteDefinition(const Instrument& instrument) noexcept {
  namespace fields = wire::definition;
  constexpr std::uint16_t kFutureTemplate = 54;
  constexpr std::uint16_t kSchemaVersion = 13;
  constexpr std::uint16_t kBlockLength = 224;
  const auto factor = TryDivide(instrument.display_factor, Decimal(1, 0));
  const auto tick = TryDivide(instrument.tick, instrument.display_factor);
  if (!factor || !tick) return std::nullopt;

  DefinitionMessage message{};
  Put(message.data(), wire::message::kSize, message.size());
  Put(message.data(), wire::message::kBlockLength, kBlockLength);
  Put(message.data(), wire::message::kTemplate, kFutureTemplate);
  Put(message.data(), wire::message::kSchema, wire::message::kSchemaId);
  Put(message.data(), wire::message::kVersion, kSchemaVersion);

  std::byte* const block = message.data() + wire::message::kHeaderSize;
  Put(block, fields::kLoopSize, 1);
  Put(block, fields::kAction, 'A');
  Put(block, fields::kChannel, static_cast<std::int16_t>(instrument.channel.value_or(ChannelId{})));
  PutText(block, fields::kGroup, instrument.group.View());
  PutText(block, fields::kSymbol, instrument.symbol.View());
  Put(block, fields::kSecurityId, static_cast<std::int32_t>(instrument.id));
  Put(block, fields::kFutureScale.tick, *tick);
  Put(block, fields::kFutureScale.display_factor, *factor);

  std::byte* next = block + kBlockLength;
  const auto add_group = [&](std::uint16_t entry_length, std::uint8_t count) {
    Put(next, wire::group::kEntryLength, entry_length);
    Put(next, wire::group::kCount, count);
    std::byte* const entries = next + wire::group::kHeaderSize;
    next = entries + std::size_t{entry_length} * count;
    return entries;
  };
  add_group(9, 0);  // events
  std::byte* const feed_type = add_group(4, 1);
  PutText(feed_type, fields::kFeedType, fields::kRealBook);
  Put(feed_type, fields::kDepth, static_cast<std::int8_t>(instrument.depth));
  add_group(4, 0);  // attributes
  add_group(5, 0);  // lot types
  return message;
}

}  // namespace fxfix
