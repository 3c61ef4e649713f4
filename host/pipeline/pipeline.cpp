#include "host/pipeline/pipeline.hpp"

#include "host/core/error.hpp"

namespace fxfix {
namespace {

FeedOptions WithReading(FeedOptions options, const Rulebook& rules) {
  options.reading = rules.assumptions.feed;
  return options;
}

}  // namespace

// From the last stage to the first: feed -> tracker -> engine -> outbox -> board.
Pipeline::Pipeline(Calendar& calendar, const SpotRates& spot, Engines& engines,
                   const PipelineOptions& options)
    : engines_(engines),
      board_(calendar.Rules(), spot),
      schedule_(calendar, options.selection),
      tracker_(schedule_, engines.Active(), outbox_, options.ledger_capacity),
      feed_(tracker_, WithReading(options.feed, calendar.Rules())) {}

// One function from frame to book: link-time optimisation inlines all that is not marked as rare.
[[gnu::flatten]] void Pipeline::Accept(std::span<const Frame> frames, Timestamp now) noexcept {
  for (const Frame& frame : frames) {
    const auto datagram = TryFindDatagram(frame);
    if (!datagram) [[unlikely]] {
      feed_.CountNotUdp();
      continue;
    }
    const Verdict verdict = feed_.Accept(*datagram, now);
    if (verdict.defect != Defect::kNone && !malformed_.Full()) [[unlikely]] {
      malformed_.Append({frame.file, frame.number, verdict});
    }
  }
}

bool Pipeline::Collect() {
  if (outbox_.IsEmpty()) return false;
  engines_.RequireAgreement();
  if (outbox_.HasOverflowed())
    throw Error("one burst of packets closed more windows than can be kept");
  outbox_.MoveTo(board_);
  return true;
}

void Pipeline::Finish() {
  feed_.Finish();
  tracker_.Windows().Finish();
  Collect();
}

}  // namespace fxfix
