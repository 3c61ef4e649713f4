#include "sim/exchange/lines.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "host/base/values/random.hpp"

namespace fxfix::sim {
namespace {

using std::chrono::milliseconds;

constexpr Duration kMaxUsefulDelay = milliseconds{45};  // a little less than a gap is held open

template <typename T>
void AddAt(Buffer& payload, std::size_t at, T amount) {
  const auto value = static_cast<T>(Load<T>(&payload.at(at)) + amount);
  std::memcpy(&payload.at(at), &value, sizeof value);
}

class Network {
 public:
  Network(const Session& session, std::uint64_t seed) : session_(session), random_(~seed) {
    for (const Line line : {Line::kA, Line::kB}) {
      Timestamp last;
      for (const SentPacket& packet : session.packets) {
        last = std::max(last, packet.sent + Duration{random_.Between(5'000, 40'000)});
        CopiesOn(line).push_back({{last, EndpointOf(packet.feed, line), packet.payload}});
      }
    }
    for (std::size_t i = 0; i < session.packets.size(); ++i) {
      if (session.packets[i].feed == FeedKind::kIncremental) incremental_.push_back(i);
    }
    incremental_.resize(incremental_.size() - Session::kClosingHeartbeats);
  }

  void Inject(Fault fault) {
    if (fault == Fault::kDelay || fault == Fault::kDeadLine) return DisruptLine(AnyLine(), fault);
    if (fault == Fault::kLateJoin) return JoinLate();
    if (fault == Fault::kReset || fault == Fault::kWrongStamp || fault == Fault::kHalt)
      return;  // the exchange injects these
    if (fault == Fault::kBitFlip) AddChecksums();
    for (const std::size_t spot : PickPositions(fault == Fault::kHole ? 2 : 12))
      InjectAt(spot, fault);
  }

  [[nodiscard]] Delivery Finish() && {
    Delivery delivery{std::move(extra_), 0, kMaxTime, kMaxTime, silent_flips_};
    for (const std::size_t i : incremental_) {
      const Timestamp sent = session_.packets[i].sent;
      if (IsGood(i, Line::kA) || IsGood(i, Line::kB)) {
        if (delivery.joined != kMaxTime) delivery.confirmed = std::min(delivery.confirmed, sent);
        delivery.joined = std::min(delivery.joined, sent);
      } else if (sent >= joined_) {
        ++delivery.lost;
      }
    }
    for (auto& line : copies_) {
      for (Copy& copy : line) {
        if (!copy.is_lost) delivery.arrivals.push_back(std::move(copy.arrival));
      }
    }
    std::erase_if(delivery.arrivals,
                  [&](const Arrival& arrival) { return arrival.time < joined_; });
    std::ranges::stable_sort(delivery.arrivals, {}, &Arrival::time);
    return delivery;
  }

 private:
  struct Copy {
    Arrival arrival;
    bool is_lost = false;
    bool is_valid = true;
    bool is_silently_flipped = false;
  };

  std::vector<Copy>& CopiesOn(Line line) { return copies_.at(static_cast<std::size_t>(line)); }
  Copy& CopyOf(std::size_t spot, Line line) { return CopiesOn(line)[incremental_[spot]]; }
  bool IsGood(std::size_t packet, Line line) {
    const Copy& copy = CopiesOn(line)[packet];
    return copy.is_valid && !copy.is_lost && copy.arrival.time >= joined_ &&
           copy.arrival.time - session_.packets[packet].sent < kMaxUsefulDelay;
  }
  Line AnyLine() { return random_.OneIn(2) ? Line::kA : Line::kB; }
  Duration UpTo(Duration longest) {
    return Duration{random_.Between<std::int64_t>(0, longest.count())};
  }

  // The position among the incremental packets of the first one sent at or after that time.
  [[nodiscard]] std::size_t PositionAt(Timestamp time) const {
    const auto is_before = [&](std::size_t i) { return session_.packets[i].sent < time; };
    return static_cast<std::size_t>(
        std::partition_point(incremental_.begin(), incremental_.end() - 1, is_before) -
        incremental_.begin());
  }

  std::vector<std::size_t> PickPositions(int most_anywhere) {
    const Window window = session_.window;
    std::vector<std::size_t> spots{PositionAt(window.start + UpTo(window.end - window.start))};
    for (const Timestamp edge : {window.start, window.end}) {
      const std::size_t spot = PositionAt(edge);
      if (random_.OneIn(2))
        spots.push_back(spot - random_.Between<std::size_t>(0, std::min<std::size_t>(spot, 3)));
    }
    for (int count = random_.Between(0, most_anywhere); count > 0; --count) {
      spots.push_back(random_.Between<std::size_t>(0, incremental_.size() - 1));
    }
    return spots;
  }

  void InjectAt(std::size_t spot, Fault fault) {
    const Line line = AnyLine();
    Copy& copy = CopyOf(spot, line);
    if (fault == Fault::kLoss || fault == Fault::kHole) {
      const std::size_t end =
          std::min(incremental_.size(), spot + random_.Between<std::size_t>(1, 8));
      for (std::size_t i = spot; i < end; ++i) {
        for (const Line affected : {Line::kA, Line::kB}) {
          if (affected == line || fault == Fault::kHole) CopyOf(i, affected).is_lost = true;
        }
      }
    } else if (fault == Fault::kDuplicate) {
      extra_.push_back(copy.arrival);
      extra_.back().time =
          std::max(CopyOf(spot, Line::kA).arrival.time, CopyOf(spot, Line::kB).arrival.time) +
          UpTo(milliseconds{300});
    } else if (fault == Fault::kReorder) {
      for (const Line affected : {Line::kA, Line::kB})
        CopyOf(spot, affected).arrival.time += UpTo(milliseconds{15});
    } else if (fault == Fault::kSilentFlip || fault == Fault::kBitFlip) {
      if (MayFlip(spot, line, fault)) Flip(spot, line, fault);
    } else if (std::exchange(copy.is_valid, false)) {
      fault == Fault::kDamage ? Damage(copy.arrival.payload)
                              : CorruptNumberOrTime(copy.arrival.payload, spot);
    }
  }

  // Nothing can show a silent flip but the other copy. And a failing checksum means something only
  // once its group has had one that passed.
  bool MayFlip(std::size_t spot, Line line, Fault fault) {
    const std::size_t packet = incremental_[spot];
    const Line other = line == Line::kA ? Line::kB : Line::kA;
    if (!IsGood(packet, line) || CopiesOn(other)[packet].is_silently_flipped) return false;
    if (fault == Fault::kSilentFlip) return IsGood(packet, other);
    const auto has_passed = [&](std::size_t earlier) {
      return IsGood(earlier, line) &&
             CopiesOn(line)[earlier].arrival.time < CopyOf(spot, line).arrival.time;
    };
    return std::any_of(incremental_.begin(),
                       incremental_.begin() + static_cast<std::ptrdiff_t>(spot), has_passed);
  }

  void Flip(std::size_t spot, Line line, Fault fault) {
    Copy& copy = CopyOf(spot, line);
    Buffer& payload = copy.arrival.payload;
    // Most of a packet is fields that no fixing reads, so half of the flips go near its start.
    const std::size_t bytes =
        random_.OneIn(2) ? payload.size() : std::min<std::size_t>(payload.size(), 48);
    payload.at(random_.Between<std::size_t>(0, bytes - 1)) ^= std::byte{1}
                                                              << random_.Between(0U, 7U);
    copy.is_valid = false;
    if (fault == Fault::kBitFlip) return;
    copy.is_silently_flipped = true;
    ++silent_flips_;
  }

  // What was corrupted before this has a right checksum, as if the sender had done it.
  void AddChecksums() {
    for (auto& line : copies_) {
      for (Copy& copy : line) copy.arrival.checksum = RightChecksumOf(copy.arrival);
    }
    for (Arrival& arrival : extra_) arrival.checksum = RightChecksumOf(arrival);
  }

  void Damage(Buffer& payload) {
    constexpr std::size_t kFirstSize = 12;
    const int kind = random_.Between(0, 2);
    if (kind == 0) payload.resize(random_.Between<std::size_t>(0, kFirstSize + 9));
    if (kind == 1) payload.pop_back();
    if (kind == 2) payload.at(kFirstSize) = payload.at(kFirstSize + 1) = std::byte{};
  }

  // Two corrupt packets that agreed would confirm each other, so each is corrupted differently.
  void CorruptNumberOrTime(Buffer& payload, std::size_t spot) {
    constexpr std::size_t kSendingTime = 4;
    const auto is_near = [&](std::size_t other) {
      return other < spot + 100 && spot < other + 100;
    };
    if (std::ranges::any_of(corrupted_, is_near)) return Damage(payload);
    corrupted_.push_back(spot);
    const std::uint64_t size = std::uint64_t{1} << random_.Between(4U, 28U);
    const std::uint64_t amount = random_.Between(size, 2 * size);
    const std::uint64_t sign = random_.OneIn(2) ? 1 : ~std::uint64_t{0};
    if (random_.OneIn(2)) {
      AddAt(payload, 0, static_cast<std::uint32_t>(sign * amount));
    } else {
      AddAt(payload, kSendingTime, sign * amount * 1'000'000'000);
    }
  }

  // Delays or drops a stretch of one line, with all of its feeds.
  void DisruptLine(Line line, Fault fault) {
    std::vector<std::size_t> spots = PickPositions(2);
    const std::size_t first = random_.OneIn(4) ? 0 : incremental_[spots.back()];
    const std::size_t last =
        incremental_[random_.OneIn(2) ? incremental_.size() - 1 : spots.front()];
    const Duration delay = UpTo(random_.OneIn(4) ? milliseconds{400} : milliseconds{25});
    for (std::size_t i = std::min(first, last); i <= std::max(first, last); ++i) {
      Copy& copy = CopiesOn(line)[i];
      if (fault == Fault::kDeadLine) copy.is_lost = true;
      if (fault == Fault::kDelay) copy.arrival.time += delay;
    }
  }

  void JoinLate() {
    const Timestamp first = session_.packets.front().sent;
    joined_ = first + UpTo((session_.window.start - first) / 3);
  }

  const Session& session_;
  Random random_;
  std::array<std::vector<Copy>, 2> copies_;  // each in the order of the session's packets
  std::vector<std::size_t> incremental_;     // those that a fault may affect
  std::vector<Arrival> extra_;
  std::vector<std::size_t> corrupted_;
  Timestamp joined_;
  std::size_t silent_flips_ = 0;
};

}  // namespace

Delivery Deliver(const Session& session, std::uint64_t seed, const Faults& faults) {
  Network network(session, seed);
  for (const Fault fault : faults) network.Inject(fault);
  return std::move(network).Finish();
}

}  // namespace fxfix::sim
