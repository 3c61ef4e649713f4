// MDP 3.0 from datagrams to market events. It takes all its memory when it is made.
#pragma once

#include <vector>

#include "host/core/datagram.hpp"
#include "host/feed/arbiter.hpp"
#include "host/feed/counters.hpp"
#include "host/feed/market.hpp"
#include "host/feed/securities.hpp"

namespace fxfix {

struct FeedOptions {
  FeedReading reading;
  Duration gap_hold = kDefaultGapHold;
  std::size_t held_packets = PacketPool::kDefaultCapacity;
};

class Feed {
 public:
  explicit Feed(MarketListener& listener, const FeedOptions& options = {});

  // An instrument known beforehand. A definition on the feed replaces it.
  void Define(const Instrument& instrument) noexcept {
    securities_.Define(instrument, Securities::Source::kFile);
  }

  // Says what is wrong with a malformed packet, which then counts as missing.
  Verdict Accept(const Datagram& datagram, Timestamp now = kNoClock) noexcept;
  void CountNotUdp() noexcept {
    ++counters_.frames;
    ++counters_.not_udp;
  }
  // No more will come: gaps are given up, and the packets behind them applied.
  void Finish() noexcept;

  [[nodiscard]] const FeedCounters& Counters() const noexcept { return counters_; }
  [[nodiscard]] const Securities& Instruments() const noexcept { return securities_; }

 private:
  // The packets sent to one group and port.
  struct Stream {
    Endpoint endpoint;
    Content content = Content::kNeutral;
    Lane lane{};
  };

  // A heartbeat, kept until its stream shows which feed it is.
  struct Unidentified {
    Endpoint endpoint;
    Packet packet;
  };

  [[nodiscard]] Stream* TryFindStream(Endpoint endpoint) noexcept;
  [[nodiscard, gnu::noinline]] Stream* TryAddStream(Endpoint endpoint) noexcept;
  [[gnu::noinline]] void Identify(Stream& stream, Content content, Timestamp now) noexcept;
  [[gnu::noinline]] void KeepUnidentified(Endpoint endpoint, const Packet& packet) noexcept;
  void Route(const Stream& stream, const Packet& packet, Timestamp now) noexcept;
  [[gnu::noinline]] void Drain(Lane lane, Timestamp now, bool at_end) noexcept;

  static constexpr std::size_t kMaxStreams = 6 * kMaxLanes;
  static constexpr std::size_t kMaxUnidentified = 256;

  FeedCounters counters_;
  Securities securities_;
  Market market_;
  PacketPool pool_;
  std::vector<Arbiter> arbiters_;
  BoundedVector<Stream> streams_{kMaxStreams};
  BoundedVector<Unidentified> unidentified_{kMaxUnidentified};
};

// When a datagram says it was sent; kDawnOfTime if it is no sound MDP packet.
[[nodiscard]] Timestamp SendingTimeOf(const Datagram& datagram) noexcept;

}  // namespace fxfix
