// CME's config.xml: the addresses of each channel's feeds.
#pragma once

#include <string>
#include <vector>

#include "host/market/capture/channel.hpp"

namespace fxfix {

// Feeds that fxfix has no use for, such as snapshots by order, are left out.
[[nodiscard]] std::vector<Channel> ReadChannels(const std::string& path);

}  // namespace fxfix
