// An MDP 3.0 packet that has passed every check, and the check itself.
#pragma once

#include <cstdint>
#include <string_view>

#include "host/base/values/bytes.hpp"
#include "host/base/values/time.hpp"
#include "host/market/capture/datagram.hpp"

namespace fxfix {

// The feed that a packet belongs to, as far as its messages show.
enum class Content : std::uint8_t { kNeutral, kIncremental, kSnapshot, kDefinitionLoop };

// A time stamp this far from its neighbours' is not trusted unless confirmed, and a SendingTime
// proves only the time this far before it. CME's SendingTime trails TransactTime by milliseconds.
inline constexpr Duration kClockMargin = std::chrono::seconds{1};

// What is still known of a packet when its messages are gone.
struct PacketSummary {
  std::uint64_t fingerprint = 0;  // of the messages
  Timestamp sent;
  // The earliest and the latest TransactTime. A statistic's is when it was calculated, which may be
  // long before the events around it, so it counts only for the latest.
  Timestamp first_event = kMaxTime;
  Timestamp last_event = kMinTime;
  std::uint32_t number = 0;
  Checksum checksum = Checksum::kAbsent;
  std::uint8_t trade_messages = 0;  // at most 255 are counted
  bool has_definitions = false;
  Content content = Content::kNeutral;
};

struct Packet : PacketSummary {
  Bytes messages;

  // Heartbeats and definitions have no TransactTime, and that of a resent message may be old.
  [[nodiscard]] bool HasEvents() const noexcept { return first_event != kMaxTime; }
  // A TransactTime agrees with the SendingTime, so one wrong stamp cannot explain a jump in time.
  [[nodiscard]] bool IsPrompt() const noexcept { return last_event + kClockMargin >= sent; }
  [[nodiscard]] bool HasOwnTime() const noexcept { return HasEvents() || IsPrompt(); }
};

enum class Defect : std::uint8_t {
  kNone,
  kCutShort,
  kNoMessages,
  kHeaderPastPacket,
  kSizeTooSmall,
  kMessagePastPacket,
  kOtherSchema,
  kVersionTooOld,
  kBlockPastMessage,
  kBlockTooShort,
  kGroupPastMessage,
  kEntryTooShort,
  kImpossibleTime,
  kImpossibleTrade,
  kBadChecksum,
  kNotUdp,
};

[[nodiscard]] std::string_view Describe(Defect defect) noexcept;

struct CheckResult {
  Defect defect = Defect::kNone;
  std::uint16_t at = 0;  // where in the payload the faulty message starts
};

// Checks all of a payload before any of it is used, so that a damaged packet changes nothing. Only
// if there is no defect is `packet` meaningful; its messages can then be read without checks.
[[nodiscard]] CheckResult CheckPacket(Bytes payload, Packet& packet) noexcept;

// The same for a datagram, whose checksum it also verifies. Whether a failure counts depends on
// the group's other packets.
[[nodiscard, gnu::noinline]] CheckResult CheckDatagram(const Datagram& datagram,
                                                       Packet& packet) noexcept;

}  // namespace fxfix
