// Decodes MDP 3.0 from datagrams to market events. It allocates only in its constructor.
#pragma once

#include <vector>

#include "host/base/values/interface.hpp"
#include "host/market/capture/datagram.hpp"
#include "host/market/mdp/arbiter.hpp"
#include "host/market/mdp/checked_frame.hpp"
#include "host/market/mdp/checksum_trust.hpp"
#include "host/market/mdp/feed_counters.hpp"
#include "host/market/mdp/market.hpp"
#include "host/market/mdp/securities.hpp"
#include "host/market/mdp/unused_packets.hpp"

namespace fxfix {

struct FeedOptions {
  FeedReading reading;
  Duration gap_hold = kDefaultGapHold;
  Duration replay_hold{};    // how much longer a gap waits for TCP replay; zero if there is none
  bool is_streamed = false;  // as in Timeouts
  std::size_t held_packets = PacketPool::kDefaultCapacity;
  // Any other group is identified by its port and its content, unless `only_listed` is set.
  std::vector<FeedAddress> listed;
  bool only_listed = false;
  bool takes_short_cuts = true;  // for routine packets; the results are the same
  CardDecoder* card = nullptr;   // that is to decode the same packets; then no short cut is taken
};

// Receives each packet after it has been applied. A channel's incremental packets come in order,
// once each, except that a disputed copy follows the packet that it differs from.
class PacketTap : public Interface {
 public:
  // `time` is the packet's SendingTime, or less where the arbiter does not believe that.
  virtual void OnPacket(ChannelId channel_id, FeedKind feed, const Packet& packet,
                        Timestamp time) noexcept = 0;
};

class Feed final : private UnusedPacketListener {
 public:
  explicit Feed(MarketListener& listener, const FeedOptions& options = {});

  // An instrument known beforehand. A definition on the feed replaces it.
  void Define(const Instrument& instrument) noexcept {
    securities_.Define(instrument, Securities::Source::kFile);
  }

  // Both return the defect of a malformed packet, which then counts as missing.
  CheckResult Accept(const Datagram& datagram, Timestamp now = kNoClock) noexcept;
  [[gnu::noinline]] CheckResult Accept(const CheckedFrame& checked, Timestamp now) noexcept;
  // The short cut: takes the routine packets of one channel from the front, and returns how many.
  // If that is none, the first must go to Accept.
  [[nodiscard]] std::size_t AcceptRoutine(std::span<const CheckedFrame> checked,
                                          Timestamp now) noexcept;
  void CountNotUdp() noexcept {
    ++counters_.frames;
    ++counters_.not_udp;
  }
  // Call when no packet is queued, so that gaps that have timed out are given up.
  void Idle(Timestamp now) noexcept { DrainAll(now, Arbiter::Backlog::kEmpty); }
  // Call at the end of the input: gaps are given up, and the packets after them applied.
  void Finish() noexcept { DrainAll(kNoClock, Arbiter::Backlog::kEndOfInput); }

  // A gap for TCP replay to fill. Its packets go to AcceptReplayed in order, and EndReplay follows
  // whether or not they came. A channel has at most one request pending.
  [[nodiscard]] std::optional<PacketRange> TryTakeRequest() noexcept;
  void AcceptReplayed(ChannelId channel_id, Bytes payload, Timestamp now) noexcept;
  void EndReplay(ChannelId channel_id, Timestamp now,
                 Arbiter::Rest rest = Arbiter::Rest::kGiveUp) noexcept;
  // True if one more held packet would end the wait for a gap.
  [[nodiscard]] bool IsShortOfRoom() const noexcept { return pool_.IsLow(1); }

  void AddTap(PacketTap& tap) noexcept { taps_.Append(&tap); }
  void RemoveTap(PacketTap& tap) noexcept { taps_.Remove(&tap); }
  // A packet that a tap recorded before the program restarted. Only definitions may have no
  // channel.
  void AcceptFromJournal(std::optional<ChannelId> channel_id, FeedKind feed,
                         Bytes payload) noexcept;

  [[nodiscard]] const FeedCounters& Counters() const noexcept { return counters_; }
  [[nodiscard]] const Securities& Instruments() const noexcept { return securities_; }
  [[nodiscard]] Securities& Instruments() noexcept { return securities_; }
  [[nodiscard]] GroupActivity ActivityOf(Endpoint group) const noexcept;

 private:
  // The packets sent to one group and port.
  struct Stream {
    Endpoint endpoint;
    Content content = Content::kNeutral;
    ChannelIndex channel{};
    bool is_listed = false;
    bool names_channel = false;
    ChecksumTrust checksums;
    GroupActivity activity;
    Arbiter* arbiter = nullptr;  // these two are the channel's
    ChannelState* state = nullptr;
  };

  // Routine packets with this heading are of an incremental feed, and their checksum needs no
  // judging.
  struct ShortCut {
    std::uint64_t heading = ~std::uint64_t{0};
    Stream* stream = nullptr;
  };

  // A heartbeat, kept until its stream shows which feed it is.
  struct Unidentified {
    Endpoint endpoint;
    Packet packet;
  };

  void OnDropped(ChannelIndex channel, const Packet& packet) noexcept override {
    unused_.Drop(channel, packet);
  }
  void OnDisputed(ChannelIndex channel, const UsedPacket& used,
                  const Packet* copy) noexcept override;

  [[nodiscard]] ShortCut& ShortCutFor(Heading heading) noexcept;
  [[nodiscard]] Stream* TryFindStream(Endpoint endpoint) noexcept;
  [[nodiscard]] const FeedAddress* FindListed(Endpoint endpoint) const noexcept;
  // These two count the frame, unless a stream is returned for it.
  [[nodiscard, gnu::noinline]] Stream* TryAddStream(Endpoint endpoint) noexcept;
  [[nodiscard, gnu::noinline]] CheckResult Reject(Endpoint endpoint, CheckResult check) noexcept;
  // False if the packet must be rejected.
  [[nodiscard, gnu::noinline]] bool JudgeChecksum(Stream& stream, const Packet& packet) noexcept;
  [[gnu::noinline]] void Identify(Stream& stream, Content content, Timestamp now) noexcept;
  [[gnu::noinline]] void KeepUnidentified(Endpoint endpoint, const Packet& packet) noexcept;
  void Route(const Stream& stream, const Packet& packet, Timestamp now) noexcept;
  [[gnu::noinline]] void Drain(ChannelIndex channel, Timestamp now,
                               Arbiter::Backlog backlog) noexcept;
  void DrainAll(Timestamp now, Arbiter::Backlog backlog) noexcept;
  void NotifyTap(ChannelIndex channel, FeedKind feed, const Packet& packet) noexcept {
    for (PacketTap* const tap : taps_) {
      tap->OnPacket(securities_[channel].id, feed, packet,
                    feed == FeedKind::kIncremental ? arbiters_[IndexOf(channel)].BelievedTime()
                                                   : packet.sent);
    }
  }

  static constexpr std::size_t kMaxStreams = 6 * kMaxChannels;
  static constexpr unsigned kShortCutsLog2 = 10;
  static constexpr std::size_t kMaxUnidentified = 256;

  FeedCounters counters_;
  InlineVector<PacketTap*, 2> taps_;
  Securities securities_;
  Market market_;
  UnusedPackets unused_;
  PacketPool pool_;
  FeedOptions options_;
  std::pmr::monotonic_buffer_resource
      arbiters_memory_;  // a few mappings, instead of one for each arbiter
  std::vector<Arbiter> arbiters_;
  BoundedVector<Stream> streams_{kMaxStreams};
  std::array<ShortCut, 1U << kShortCutsLog2> short_cuts_{};  // by a hash of the heading
  std::array<const CheckedFrame*, FrameSource::kBurst>
      passed_{};  // by the arbiter, and not yet applied
  BoundedVector<Unidentified> unidentified_{kMaxUnidentified};
};

}  // namespace fxfix
