#include "host/fixing/packet_path.hpp"

namespace fxfix {
namespace {

FeedOptions WithReading(FeedOptions options, const Rulebook& rules) {
  options.reading = rules.assumptions.feed;
  return options;
}

// One packet can release all those held behind a gap, and a full packet has about 45 entries.
std::size_t TickLogCapacity(const PacketPathOptions& options) noexcept {
  return options.keeps_ticks ? 64 * options.feed.held_packets : 0;
}

}  // namespace

// frames -> feed -> tracker <-> engine, and from the tracker to its outbox.
PacketPath::PacketPath(Calendar& calendar, Engine& engine, const PacketPathOptions& options)
    : schedule(calendar, options.selection),
      tracker(schedule, engine, {options.ledger_capacity, TickLogCapacity(options)}),
      feed(tracker, WithReading(options.feed, calendar.Rules())) {}

// One function from frame to order book: LTO inlines everything that is not marked as rare.
[[gnu::flatten]] void PacketPath::Accept(std::span<const Frame> frames, Timestamp now) noexcept {
  for (const Frame& frame : frames) {
    const auto datagram = TryFindDatagram(frame);
    if (!datagram) [[unlikely]] {
      feed.CountNotUdp();
      continue;
    }
    const CheckResult check = feed.Accept(*datagram, now);
    if (check.defect != Defect::kNone) [[unlikely]] {
      if (check.defect == Defect::kCutShort) ++cut_short;
      if (!first_malformed.Full()) first_malformed.Append({frame.file, frame.number, check});
    }
  }
}

void PacketPath::Finish() noexcept {
  feed.Finish();
  tracker.Finish();
}

}  // namespace fxfix
