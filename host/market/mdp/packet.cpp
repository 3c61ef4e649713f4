#include "host/market/mdp/packet.hpp"

#include <algorithm>

#include "host/market/mdp/message.hpp"

namespace fxfix {
namespace {

using wire::Kind;

// `room` is the bytes left in the message from the group on. The group's size is subtracted from
// it.
Defect CheckGroup(const std::byte* header, std::size_t min_entry, std::size_t& room) noexcept {
  if (room < wire::group::kHeaderSize) return Defect::kGroupPastMessage;
  const Group group(header);
  if (group.Size() > room) return Defect::kGroupPastMessage;
  if (group.EntryLength() < min_entry && group.Count() != 0) return Defect::kEntryTooShort;
  room -= group.Size();
  return Defect::kNone;
}

// Nothing is read from the orders, and older versions lack them. If they are there they must fit.
bool OrdersFit(const std::byte* header, std::size_t room) noexcept {
  return room < wire::group::kOrderHeaderSize ||
         SizeOfOrders(header) <= room - wire::group::kOrderHeaderSize;
}

Defect CheckEntries(const Message& message, std::size_t room, Packet& packet) noexcept {
  const Kind kind = message.Layout().kind;
  const std::byte* const header = message.Block() + message.BlockLength();
  const Defect defect = CheckGroup(header, message.Layout().min_entry, room);
  if (defect != Defect::kNone) return defect;

  const Group entries(header);
  if ((kind == Kind::kBook || kind == Kind::kTradeSummary) &&
      !OrdersFit(header + entries.Size(), room)) {
    return Defect::kGroupPastMessage;
  }
  if (!message.Layout().IsTrade()) return Defect::kNone;
  if (packet.trade_messages != 255) ++packet.trade_messages;
  return TradesArePossible(message, entries) ? Defect::kNone : Defect::kImpossibleTrade;
}

[[gnu::noinline]] Defect CheckDefinition(const Message& message, std::size_t room) noexcept {
  if (message.Layout().kind == Kind::kOtherDefinition) return Defect::kNone;
  namespace fields = wire::definition;
  constexpr std::array<std::size_t, 5> kMinEntries{fields::kEventTime.End(), fields::kDepth.End(),
                                                   0, 0, fields::kUnderlying.End()};
  const std::size_t groups_read = message.Layout().kind == Kind::kOption ? kMinEntries.size() : 2;
  const std::byte* header = message.Block() + message.BlockLength();
  for (std::size_t i = 0; i < groups_read; ++i) {
    const Defect defect = CheckGroup(header, kMinEntries[i], room);
    if (defect != Defect::kNone) return defect;
    header += Group(header).Size();
  }
  return Defect::kNone;
}

Content ContentOfDefinition(const Message& message) noexcept {
  const std::uint32_t loop_size = wire::definition::kLoopSize.In(message.Block());
  return loop_size == 0 || loop_size == wire::kNullUint32 ? Content::kIncremental
                                                          : Content::kDefinitionLoop;
}

Defect CheckHeader(const Message& message, std::size_t room) noexcept {
  if (message.Size() < wire::message::kHeaderSize) return Defect::kSizeTooSmall;
  if (message.Size() > room) return Defect::kMessagePastPacket;
  if (message.Schema() != wire::message::kSchemaId) return Defect::kOtherSchema;
  if (message.Version() < wire::message::kOldestVersion) return Defect::kVersionTooOld;
  if (wire::message::kHeaderSize + message.BlockLength() > message.Size()) {
    return Defect::kBlockPastMessage;
  }
  if (message.BlockLength() < message.Layout().min_block) return Defect::kBlockTooShort;
  return Defect::kNone;
}

Defect CheckBody(const Message& message, Packet& packet) noexcept {
  const wire::Template& layout = message.Layout();
  std::size_t room = message.Size() - wire::message::kHeaderSize - message.BlockLength();
  if (layout.time.Exists()) [[likely]] {
    const Timestamp time = message.Time();
    if (time < kMinTime || time > packet.sent + kClockMargin) return Defect::kImpossibleTime;
    if (!message.Indicates(wire::kResent)) [[likely]] {
      if (!layout.IsStatistic()) packet.first_event = std::min(packet.first_event, time);
      packet.last_event = std::max(packet.last_event, time);
    }
    packet.content = Content::kIncremental;

    if (layout.HasEntries()) return CheckEntries(message, room, packet);
    // A reset's entries are not read, but a damaged reset must not be applied.
    if (layout.kind == Kind::kReset && room != 0) {
      return CheckGroup(message.Block() + message.BlockLength(), 0, room);
    }
  } else if (layout.IsDefinition()) {
    if (packet.content == Content::kNeutral) packet.content = ContentOfDefinition(message);
    packet.has_definitions = true;
    return CheckDefinition(message, room);
  } else if (layout.IsSnapshot()) {
    if (packet.content == Content::kNeutral) packet.content = Content::kSnapshot;
    if (layout.kind == Kind::kSnapshot) {
      return CheckGroup(message.Block() + message.BlockLength(), layout.min_entry, room);
    }
  }
  return Defect::kNone;
}

Defect CheckMessage(const Message& message, std::size_t room, Packet& packet) noexcept {
  const Defect defect = CheckHeader(message, room);
  return defect != Defect::kNone ? defect : CheckBody(message, packet);
}

CheckResult CheckMessages(Packet& packet) noexcept {
  const Bytes messages = packet.messages;
  for (std::size_t at = 0; at != messages.size();) {
    const std::byte* const header = messages.data() + at;
    const std::size_t room = messages.size() - at;
    Defect defect = Defect::kHeaderPastPacket;
    if (room >= wire::message::kHeaderSize) [[likely]] {
      defect = Message::Dispatch(
          header, [&](const Message& message) { return CheckMessage(message, room, packet); });
    }
    if (defect != Defect::kNone) [[unlikely]] {
      return {defect, static_cast<std::uint16_t>(wire::packet::kHeaderSize + at)};
    }
    at += wire::message::kSize.In(header);
  }
  return {};
}

// Gives the number, the SendingTime and the fingerprint. `words` is the messages' share of the
// checksum.
CheckResult CheckPacketHeader(Bytes payload, Packet& packet, WordSum& words) noexcept {
  if (payload.size() <= wire::packet::kHeaderSize) return {Defect::kNoMessages};
  const std::uint64_t sent = wire::packet::kSendingTime.In(payload.data());
  if (sent > wire::kLatestTime) return {Defect::kImpossibleTime};
  packet = {{.sent = Timestamp{Duration{static_cast<std::int64_t>(sent)}},
             .number = wire::packet::kNumber.In(payload.data())},
            payload.subspan(wire::packet::kHeaderSize)};

  if (packet.messages.size() < wire::message::kHeaderSize)
    return {Defect::kHeaderPastPacket, wire::packet::kHeaderSize};
  const ByteSums sums = SumBytes(packet.messages);
  packet.fingerprint = sums.fingerprint;
  words = sums.words;
  return {};
}

Checksum ChecksumOf(const Datagram& datagram, WordSum of_messages) noexcept {
  Checksum checksum = datagram.checksum;
  if (checksum == Checksum::kUnverified) {
    const std::byte* const header = datagram.payload.data();
    checksum = datagram.Verify(Load<std::uint32_t>(header) +
                               SumOfWords(Load<std::uint64_t>(header + 4)) + of_messages);
  }
  return checksum == Checksum::kFailed && datagram.IsChecksumOffloaded() ? Checksum::kAbsent
                                                                         : checksum;
}

}  // namespace

CheckResult CheckPacket(Bytes payload, Packet& packet) noexcept {
  return CheckDatagram({.payload = payload}, packet);
}

[[gnu::flatten]] CheckResult CheckDatagram(const Datagram& datagram, Packet& packet) noexcept {
  if (datagram.cut_short) return {Defect::kCutShort};
  WordSum words = 0;
  const CheckResult check = CheckPacketHeader(datagram.payload, packet, words);
  if (check.defect != Defect::kNone) return check;
  packet.checksum = ChecksumOf(datagram, words);
  return CheckMessages(packet);
}

std::string_view Describe(Defect defect) noexcept {
  switch (defect) {
    case Defect::kNone:
      break;
    case Defect::kCutShort:
      return "only the start of the packet was captured";
    case Defect::kNoMessages:
      return "the packet is too short to hold a message";
    case Defect::kHeaderPastPacket:
      return "the packet ends inside a message header";
    case Defect::kSizeTooSmall:
      return "a message's size is zero, or less than its header";
    case Defect::kMessagePastPacket:
      return "a message runs past its packet";
    case Defect::kOtherSchema:
      return "a message's schema is not that of MDP 3.0";
    case Defect::kVersionTooOld:
      return "a message's schema version is older than 5";
    case Defect::kBlockPastMessage:
      return "a block runs past its message";
    case Defect::kBlockTooShort:
      return "a block is too short for its template";
    case Defect::kGroupPastMessage:
      return "a group runs past its message";
    case Defect::kEntryTooShort:
      return "a group's entries are too short for its template";
    case Defect::kImpossibleTime:
      return "a time stamp is impossible, or an event is stamped later than its packet";
    case Defect::kImpossibleTrade:
      return "a trade has no price, no size or an unknown action";
    case Defect::kBadChecksum:
      return "its UDP checksum fails";
    case Defect::kNotUdp:
      return "the frame holds no UDP datagram";
  }
  return "nothing is wrong";
}

}  // namespace fxfix
