#include "host/engine/card_failure.hpp"

#include <fmt/core.h>

#include <vector>

#include "host/base/values/text.hpp"
#include "kernels/stream_layout.hpp"

namespace fxfix {
namespace {

std::string DescribeStamp(const card::Stamp& stamp, const card::Stamp& expected) {
  if (stamp.batch != expected.batch) return "the kernel wrote no result";
  if (stamp.layout != expected.layout) {
    return fmt::format("its results have layout {}, and not {}; build the xclbin again",
                       stamp.layout, expected.layout);
  }
  if (stamp.status == 0)
    return fmt::format("it took {} of {} events", stamp.event_count, expected.event_count);
  std::vector<std::string_view> causes;
  if ((stamp.status & card::kStatusRejected) != 0)
    causes.emplace_back("an event or a command that means nothing");
  if ((stamp.status & card::kStatusMalformed) != 0) causes.emplace_back("a malformed payload");
  if ((stamp.status & card::kStatusReadFailed) != 0)
    causes.emplace_back("a failed read of its memory");
  if ((stamp.status & card::kStatusWriteFailed) != 0)
    causes.emplace_back("a failed write to its memory");
  if ((stamp.status & card::kStatusNoRoom) != 0) causes.emplace_back("no room for an answer");
  return fmt::format("its status {:#x} reports {}", stamp.status, Join(causes, " and "));
}

std::string CauseOf(const CardFailure& failure) {
  using Kind = CardFailure::Kind;
  switch (failure.kind) {
    case Kind::kNoAnswer:
      return "it did not answer in time";
    case Kind::kRuntimeError:
      return fmt::format("XRT gave OpenCL error {}", failure.runtime_status);
    case Kind::kWrongStamp:
      return DescribeStamp(failure.stamp, failure.expected);
    case Kind::kWrongCount:
      return "it did not give one answer for each read";
    case Kind::kWrongSlot:
      return "it answered for a slot that was not read";
    case Kind::kMalformed:
      return "its decoder took a payload for malformed";
    case Kind::kLongPayload:
      return fmt::format("its decoder takes no payload of more than {} bytes",
                         stream::kMaxPayloadBytes);
    case Kind::kManyInstruments:
      return fmt::format(
          "its decoder has no room for an instrument with a window; it holds {} at most",
          stream::kInstrumentCount);
    case Kind::kDamagedBatch:
      return "the batch was damaged on its way there";
    case Kind::kDamagedAnswers:
      return "its answers were damaged on their way back";
    case Kind::kWrongSums:
      break;
  }
  return "its sums differ from the processor's in " + Describe(failure.sums);
}

}  // namespace

std::string Describe(const CardFailure& failure) {
  if (failure.expected.batch == 0) return "the card failed: " + CauseOf(failure);
  return fmt::format("the card failed in batch {}: {}", failure.expected.batch, CauseOf(failure));
}

}  // namespace fxfix
