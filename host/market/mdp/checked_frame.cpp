#include "host/market/mdp/checked_frame.hpp"

#include "host/base/os/processor.hpp"
#include "host/market/capture/udp.hpp"
#include "host/market/mdp/message.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kHeadersBeforeMessages =
    kMinIpv4Header + kUdpHeader + wire::packet::kHeaderSize;
constexpr std::size_t kRoutineGroupAt = wire::message::kHeaderSize + wire::kUsualBlockLength;
constexpr std::size_t kRoutineEntriesAt = kRoutineGroupAt + wire::group::kHeaderSize;

// The first four fields of a routine message's header, with a size of zero.
constexpr std::uint64_t RoutineStartOf(std::uint64_t template_id) noexcept {
  namespace fields = wire::message;
  return std::uint64_t{wire::kUsualBlockLength} << 8U * fields::kBlockLength.offset |
         template_id << 8U * fields::kTemplate.offset |
         std::uint64_t{fields::kSchemaId} << 8U * fields::kSchema.offset;
}

// Whether the one message's entries, and the orders after them, are long enough and fit.
bool RoutineGroupsFit(const std::byte* header, std::size_t size, std::size_t min_entry) noexcept {
  const Group entries(header + kRoutineGroupAt);
  const std::size_t orders_at = kRoutineGroupAt + entries.Size();
  if (entries.EntryLength() < min_entry) return false;
  if (orders_at + wire::group::kOrderHeaderSize > size) [[unlikely]] {
    return orders_at == size;
  }
  return orders_at + wire::group::kOrderHeaderSize + SizeOfOrders(header + orders_at) <= size;
}

// `size` is that of all the messages, and reaches the first entry.
Routine RoutineOf(const std::byte* header, std::size_t size) noexcept {
  const std::uint64_t start = Load<std::uint64_t>(header) - size;
  const Message book = Message::AsBook(header);
  if (book.Version() < wire::message::kOldestVersion) [[unlikely]] {
    return Routine::kNo;
  }
  const std::uint8_t indicator = book.Layout().indicator.In(book.Block());
  if (start == RoutineStartOf(wire::book::kTemplate) ||
      start == RoutineStartOf(wire::book::kOlderTemplate)) [[likely]] {
    return (indicator & (wire::kEndOfEvent | wire::kResent)) == wire::kEndOfEvent &&
                   RoutineGroupsFit(header, size, book.Layout().min_entry)
               ? Routine::kBook
               : Routine::kNo;
  }
  if (start != RoutineStartOf(wire::trade::kTemplate) &&
      start != RoutineStartOf(wire::trade::kOlderTemplate))
    return Routine::kNo;
  const Message trades = Message::AsTrades(header);
  return (indicator & wire::kResent) == 0 &&
                 RoutineGroupsFit(header, size, trades.Layout().min_entry) &&
                 TradesArePossible(trades, Group(header + kRoutineGroupAt))
             ? Routine::kTrades
             : Routine::kNo;
}

// Both times are possible, and within the margin of each other.
bool AreRoutineTimes(std::uint64_t sent, std::uint64_t transacted) noexcept {
  constexpr auto kMargin = static_cast<std::uint64_t>(kClockMargin.count());
  return sent - kMargin <= wire::kLatestTime - kMargin &&
         transacted - (sent - kMargin) <= 2 * kMargin;
}

// The sum of the UDP datagram and its pseudo-header, given that of the messages.
bool PassesChecksum(const std::byte* ip, WordSum of_messages) noexcept {
  const std::byte* const udp = ip + kMinIpv4Header;
  WordSum sum = of_messages + (WordSum{kUdpProtocol} << 8U) + Load<std::uint16_t>(udp + 4) +
                wire::packet::kNumber.In(udp + kUdpHeader);
  const auto add = [&](std::uint64_t words) {
    sum += words;
    sum += sum < words ? 1 : 0;  // the carry comes round
  };
  add(Load<std::uint64_t>(ip + 12));
  add(Load<std::uint64_t>(udp));
  add(wire::packet::kSendingTime.In(udp + kUdpHeader));
  return sum % 0xffff == 0;
}

struct RoutineFrame {
  Routine routine = Routine::kNo;
  const std::byte* ip = nullptr;
  Bytes messages;
  Timestamp sent;
  Timestamp time;
};

// All but the checksum. It is kNo if the packet is not routine, or its frame is not the usual one.
RoutineFrame ReadRoutine(const Frame& frame) noexcept {
  const Bytes ip = FindUsualUdp(frame, kHeadersBeforeMessages + kRoutineEntriesAt);
  if (ip.empty()) return {};
  const std::size_t ip_size = LoadBig16(ip.data() + kMinIpv4Header + 4) + kMinIpv4Header;
  if (ip_size > ip.size() || ip_size != LoadBig16(ip.data() + 2) ||
      ip_size < kHeadersBeforeMessages + kRoutineEntriesAt)
    return {};

  const Bytes messages = ip.first(ip_size).subspan(kHeadersBeforeMessages);
  const std::uint64_t sent = wire::packet::kSendingTime.In(ip.data() + kMinIpv4Header + kUdpHeader);
  const Timestamp time = Message::AsBook(messages.data()).Time();
  if (!AreRoutineTimes(sent, static_cast<std::uint64_t>(time.time_since_epoch().count())))
    return {};
  return {RoutineOf(messages.data(), messages.size()), ip.data(), messages,
          Timestamp{Duration{static_cast<std::int64_t>(sent)}}, time};
}

bool TryCheckRoutine(const Frame& frame, CheckedFrame& checked) noexcept {
  const RoutineFrame read = ReadRoutine(frame);
  if (read.routine == Routine::kNo) return false;
  const std::byte* const udp = read.ip + kMinIpv4Header;
  Packet& packet = checked.packet;
  packet.messages = read.messages;
  packet.sent = read.sent;
  packet.first_event = packet.last_event = read.time;
  packet.number = wire::packet::kNumber.In(udp + kUdpHeader);
  packet.checksum = Checksum::kPassed;
  packet.trade_messages = 0;
  packet.has_definitions = false;
  packet.content = Content::kIncremental;
  checked.heading = {LoadBig16(udp + 2), Checksum::kPassed, read.routine, LoadBig32(read.ip + 16)};
  checked.check = {};
  if (read.routine == Routine::kTrades) packet.trade_messages = 1;

  const ByteSums sums = SumBytes(read.messages);
  packet.fingerprint = sums.fingerprint;
  if (Load<std::uint16_t>(udp + 6) == 0) [[unlikely]] {
    packet.checksum = checked.heading.checksum = Checksum::kAbsent;
    return true;
  }
  return frame.checksum == Checksum::kUnverified ? PassesChecksum(read.ip, sums.words)
                                                 : frame.checksum == Checksum::kPassed;
}

[[gnu::noinline]] void CheckAnyFrame(const Frame& frame, CheckedFrame& checked) noexcept {
  if (const auto datagram = TryFindDatagram(frame)) return CheckFrame(*datagram, checked);
  checked.heading = {};
  checked.check = {Defect::kNotUdp};
}

}  // namespace

void CheckFrame(const Datagram& datagram, CheckedFrame& checked) noexcept {
  checked.check = CheckDatagram(datagram, checked.packet);
  checked.heading = {.port = datagram.destination.port, .address = datagram.destination.address};
}

[[gnu::flatten]] Timestamp SendingTimeOf(const Frame& frame) noexcept {
  if (const RoutineFrame read = ReadRoutine(frame); read.routine != Routine::kNo) return read.sent;
  const auto datagram = TryFindDatagram(frame);
  Packet packet;
  return datagram && CheckPacket(datagram->payload, packet).defect == Defect::kNone ? packet.sent
                                                                                    : kMinTime;
}

FXFIX_FOR_EACH_PROCESSOR [[gnu::flatten]] void CheckFrames(std::span<const Frame> frames,
                                                           CheckedFrame* checked) noexcept {
  for (const Frame& frame : frames) {
    if (!TryCheckRoutine(frame, *checked)) [[unlikely]] {
      CheckAnyFrame(frame, *checked);
    }
    ++checked;
  }
}

}  // namespace fxfix
