#include "host/exercise/positions/holdings.hpp"

#include <unordered_map>

namespace fxfix {

SeriesKey SeriesKeyOf(const Position& position) {
  return {position.product, position.expiry, position.type,
          position.IsOption() ? position.strike : std::nullopt};
}

HoldingIndex::HoldingIndex(std::span<const Position> positions) {
  const auto hash = [](const HoldingKey& key) {
    const auto& [product, expiry, type, strike] = key.second;
    std::size_t mixed = std::hash<std::string_view>{}(key.first);
    for (const std::size_t part :
         {std::hash<std::string_view>{}(product.View()),
          static_cast<std::size_t>(expiry.time_since_epoch().count()),
          static_cast<std::size_t>(type),
          strike ? static_cast<std::size_t>(strike->Trimmed().Units()) : 0})
      mixed = mixed * 1'000'003 + part;
    return mixed;
  };
  std::unordered_map<HoldingKey, std::uint32_t, decltype(hash)> numbers;
  of_position.reserve(positions.size());
  for (const Position& position : positions) {
    const auto [found, is_new] = numbers.try_emplace({position.account, SeriesKeyOf(position)},
                                                     static_cast<std::uint32_t>(totals.size()));
    if (is_new) {
      totals.push_back(0);
      sizes.push_back(0);
    }
    of_position.push_back(found->second);
    totals[found->second] += position.quantity;
    ++sizes[found->second];
  }
}

}  // namespace fxfix
