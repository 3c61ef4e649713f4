#include "host/fixing/packet_path.hpp"

namespace fxfix {
namespace {

FeedOptions CompletedFeedOptions(FeedOptions options, const Rulebook& rules, Engine& engine) {
  options.reading = rules.assumptions.feed;
  options.card = engine.Decoder();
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
      feed(tracker, CompletedFeedOptions(options.feed, calendar.Rules(), engine)),
      reads_journals_(!options.feed.only_listed) {}

void PacketPath::Accept(std::span<const Frame> frames, Timestamp now) noexcept {
  while (!frames.empty()) {
    const auto some = frames.first(std::min(frames.size(), checked_.size()));
    CheckFrames(some, checked_.data());
    Accept(some, checked_.data(), now);
    frames = frames.subspan(some.size());
  }
}

[[gnu::flatten]] void PacketPath::Accept(std::span<const Frame> frames, const CheckedFrame* checked,
                                         Timestamp now) noexcept {
  for (std::size_t at = 0; at != frames.size();) {
    const std::size_t routine = feed.AcceptRoutine({checked + at, frames.size() - at}, now);
    if (routine == 0) AcceptAny(frames[at], checked[at], now);
    at += std::max<std::size_t>(routine, 1);
  }
}

void PacketPath::AcceptAny(const Frame& frame, const CheckedFrame& checked,
                           Timestamp now) noexcept {
  if (checked.check.defect == Defect::kNotUdp) {
    feed.CountNotUdp();
    other_traffic.Add(frame);
    return;
  }
  // The feed then counts it as not MDP.
  if (checked.check.defect != Defect::kNone &&
      checked.heading.Destination() == ContradictionFrame::kDestination)
    Restore(*TryFindDatagram(frame));
  const CheckResult check = feed.Accept(checked, now);
  if (check.defect == Defect::kNone) return;
  if (check.defect == Defect::kCutShort) ++cut_short;
  if (!first_malformed.Full()) first_malformed.Append({frame.file, frame.number, check});
}

void PacketPath::Restore(const Datagram& datagram) noexcept {
  const auto frame = reads_journals_ ? ContradictionFrame::TryFrom(datagram) : std::nullopt;
  if (!frame) return;
  tracker.Restore(frame->key, frame->found);
  if (restored_.Full()) restored_.EraseFirst(1);
  restored_.Append(*frame);
}

void PacketPath::Finish() noexcept {
  feed.Finish();
  for (const auto& [key, found] : restored_) tracker.Restore(key, found);
  tracker.Finish();
}

}  // namespace fxfix
