#include "host/fixing/packet_path.hpp"

namespace fxfix {
namespace {

FeedOptions WithReading(FeedOptions options, const Rulebook& rules) {
  options.reading = rules.assumptions.feed;
  return options;
}

// One packet can release all that wait behind a gap, and a full one has some 45 entries.
std::size_t TickLogCapacity(const PacketPathOptions& options) noexcept {
  return options.keeps_ticks ? 64 * options.feed.held_packets : 0;
}

}  // namespace

// From the last stage to the first: feed -> tracker -> engine -> outbox.
PacketPath::PacketPath(Calendar& calendar, Engine& engine, const PacketPathOptions& options)
    : schedule_(calendar, options.selection),
      tracker_(schedule_, engine, outbox_, options.ledger_capacity, TickLogCapacity(options)),
      feed_(tracker_, WithReading(options.feed, calendar.Rules())) {}

// One function from frame to book: link-time optimisation inlines all that is not marked as rare.
[[gnu::flatten]] void PacketPath::Accept(std::span<const Frame> frames, Timestamp now) noexcept {
  for (const Frame& frame : frames) {
    const auto datagram = TryFindDatagram(frame);
    if (!datagram) [[unlikely]] {
      feed_.CountNotUdp();
      continue;
    }
    const Verdict verdict = feed_.Accept(*datagram, now);
    if (verdict.defect != Defect::kNone) [[unlikely]] {
      if (verdict.defect == Defect::kCutShort) ++cut_short_;
      if (!malformed_.Full()) malformed_.Append({frame.file, frame.number, verdict});
    }
  }
}

void PacketPath::Need(Date date, Symbol symbol) noexcept {
  if (schedule_.Need(date, symbol)) Windows().Replan();
}

}  // namespace fxfix
