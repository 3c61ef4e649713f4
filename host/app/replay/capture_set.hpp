// Opens the captures of one replay as one source of frames.
#pragma once

#include <vector>

#include "host/base/files/input.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"
#include "host/market/capture/merged_source.hpp"

namespace fxfix {

// When its first packet was sent; kMinTime if none is found near its start.
[[nodiscard]] Timestamp StartOf(const Input& input);

// Through DPDK if there is a runtime, and else by our own reader. The inputs must outlive the
// source.
[[nodiscard]] std::unique_ptr<MergedSource> OpenCaptures(const std::vector<Input>& inputs,
                                                         const Dpdk* dpdk);

}  // namespace fxfix
