#include "host/app/live/second_pass.hpp"

#include "host/base/features/features.hpp"
#include "host/engine/engines.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/record/journal/addresses.hpp"

namespace fxfix {
namespace {

PacketPathOptions SecondPassOptions(const Settings& settings, const WantedWindows& wanted) {
  PacketPathOptions options{.selection = settings.fixing.selection,
                            .ledger_capacity = settings.fixing.kept_trades,
                            .keeps_ticks = true};
  options.selection.needed.insert(options.selection.needed.end(), wanted.needed.begin(),
                                  wanted.needed.end());
  // There is no other line to wait for, and every request is answered at once.
  options.feed.gap_hold = {};
  options.feed.replay_hold = std::chrono::days{1};
  options.feed.held_packets = 256;
  for (const Channel& channel : settings.channels) {
    for (const FeedKind feed : {FeedKind::kIncremental, FeedKind::kSnapshot, FeedKind::kDefinition})
      options.feed.listed.push_back(
          {JournalAddress{channel.id, feed}.AsEndpoint(), channel.id, feed});
  }
  return options;
}

// The card is busy with the live feed, so its decoder is verified in simulation, if that is built.
EngineChoice SecondPassEngine(const EngineChoice& live) {
  if (!live.verify || !live.TakesPackets() || !IsBuiltIn(Feature::kVerilator)) return {};
  return {.kind = EngineKind::kRtl, .verify = true, .card = {.offload = Offload::kPackets}};
}

class SecondPass {
 public:
  SecondPass(Recording& recording, const WantedWindows& wanted, const Settings& settings,
             const Rulebook& rules)
      : recording_(recording),
        wanted_(wanted),
        calendar_(rules),
        engines_(SecondPassEngine(settings.engine)),
        path_(calendar_, engines_.Active(), SecondPassOptions(settings, wanted)) {
    for (const ListedExpiry& listed : wanted.listed) calendar_.Learn(listed);
  }

  void Accept(const JournalEntry& entry, Bytes payload) {
    const JournalAddress address = *JournalAddress::TryFrom(entry.destination);
    if (!address.channel) return path_.feed.AcceptFromJournal(std::nullopt, address.feed, payload);
    // The first pass believed these times, so they can serve as the clock.
    if (address.feed == FeedKind::kIncremental) now_ = std::max(now_, entry.time);
    path_.feed.Accept({entry.destination, payload}, now_);
    path_.feed.Idle(now_);
    while (const auto range = path_.feed.TryTakeRequest()) {
      Answer(*range);
      path_.feed.Idle(now_);
    }
    ticks_.Add(path_.tracker.tick_log);
  }

  std::vector<RecoveredWindow> Finish() {
    path_.Finish();
    ticks_.Add(path_.tracker.tick_log);
    std::vector<RecoveredWindow> recovered;
    if (path_.tracker.tick_log.HasOverflowed()) return recovered;
    path_.tracker.outbox.HandOver([&](const Finding& finding) {
      const auto* const evidence = std::get_if<Evidence>(&finding);
      if (evidence != nullptr && wanted_.keys.contains(evidence->plan.Key()))
        recovered.push_back({*evidence, ticks_.SnapshotFor(*evidence)});
      return true;
    });
    for (RecoveredWindow& window : recovered)
      window.evidence.flaws.engines_differ = engines_.HaveDiffered();
    return recovered;
  }

 private:
  void Answer(PacketRange range) {
    Feed& feed = path_.feed;
    recording_.OfferFetched(range, [&](Bytes payload) {
      const std::uint64_t before = feed.Counters().recovered;
      feed.AcceptReplayed(range.channel, payload, now_);
      ticks_.Add(path_.tracker.tick_log);
      return feed.Counters().recovered != before;
    });
    feed.EndReplay(range.channel, now_);
  }

  Recording& recording_;
  const WantedWindows& wanted_;
  Calendar calendar_;
  Engines engines_;
  PacketPath path_;
  TickHistory ticks_;
  Timestamp now_;
};

}  // namespace

std::vector<RecoveredWindow> RunSecondPass(Recording& recording, const WantedWindows& wanted,
                                           const Settings& settings, const Rulebook& rules,
                                           const std::stop_token& stop) {
  const auto pass = std::make_unique<SecondPass>(recording, wanted, settings, rules);
  ForEachJournalEntry(recording.Entries(), [&](const JournalEntry& entry, Bytes payload) {
    if (!stop.stop_requested()) pass->Accept(entry, payload);
  });
  return stop.stop_requested() ? std::vector<RecoveredWindow>{} : pass->Finish();
}

}  // namespace fxfix
