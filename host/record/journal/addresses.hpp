// The addresses that a journal gives its packets. The port encodes the channel, so `replay` needs
// no config.xml. The groups are site-local, in case anyone plays the file onto a network.
#pragma once

#include "host/market/capture/channel.hpp"

namespace fxfix {

struct JournalAddress {
  static constexpr std::uint32_t kFirstGroup = 0xefff'0001;  // 239.255.0.1
  static constexpr std::uint16_t kFirstPort = 14'000;
  static constexpr std::uint16_t kPortOfNoChannel = 13'999;

  [[nodiscard]] constexpr Endpoint AsEndpoint() const noexcept {
    return {kFirstGroup + (static_cast<std::uint32_t>(feed) << 8U),
            channel ? static_cast<std::uint16_t>(kFirstPort + static_cast<int>(*channel))
                    : kPortOfNoChannel};
  }

  [[nodiscard]] static constexpr std::optional<JournalAddress> TryFrom(Endpoint endpoint) noexcept {
    const std::uint32_t feed = (endpoint.address - kFirstGroup) >> 8U;
    JournalAddress address{std::nullopt, static_cast<FeedKind>(feed)};
    if (endpoint.port >= kFirstPort)
      address.channel = static_cast<ChannelId>(endpoint.port - kFirstPort);
    if (feed >= NamesOf(FeedKind{}).size() || address.AsEndpoint() != endpoint) return std::nullopt;
    return address;
  }

  std::optional<ChannelId> channel;  // none for the definitions that fxfix itself writes
  FeedKind feed = FeedKind::kDefinition;
};

}  // namespace fxfix
