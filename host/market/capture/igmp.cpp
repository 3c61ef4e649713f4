#include "host/market/capture/igmp.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "host/market/capture/udp.hpp"

namespace fxfix {
namespace {

constexpr std::uint8_t kIgmp = 2;
constexpr std::uint8_t kQuery = 0x11;
constexpr std::uint8_t kReport = 0x16;
constexpr std::uint8_t kLeave = 0x17;
constexpr std::uint32_t kAllRouters = 0xe000'0002;
constexpr std::size_t kIgmpSize = 8;

// A join is sent twice, in case one is lost, and then periodically for switches that have no
// querier.
constexpr Duration kRepeatJoin = std::chrono::seconds{1};
constexpr Duration kRefresh = std::chrono::seconds{60};
// So that a storm of queries causes no storm of reports.
constexpr Duration kMinReportInterval = std::chrono::milliseconds{100};

// The group that is queried; zero means all.
std::optional<std::uint32_t> TryReadQuery(const Frame& frame) noexcept {
  const Bytes ip = FindIpv4(frame);
  if (ip.empty() || Load<std::uint8_t>(&ip[9]) != kIgmp) return std::nullopt;
  const std::size_t header = Ipv4HeaderSize(ip);
  const std::size_t total = LoadBig16(&ip[2]);
  if (total > ip.size() || total < header + kIgmpSize) return std::nullopt;
  const Bytes message = ip.subspan(header, total - header);
  if (Load<std::uint8_t>(message.data()) != kQuery || InternetChecksum(message) != 0)
    return std::nullopt;
  return LoadBig32(&message[4]);
}

}  // namespace

IgmpMember::IgmpMember(const PortIdentity& identity, std::span<const Endpoint> groups)
    : identity_(identity) {
  for (const Endpoint group : groups) {
    const auto is_same = [&](const Membership& other) { return other.group == group.address; };
    if (group.IsMulticast() && std::none_of(memberships_.begin(), memberships_.end(), is_same)) {
      memberships_.push_back({.group = group.address});
    }
  }
}

void IgmpMember::Receive(const Frame& frame, Timestamp now) noexcept {
  const auto asked = TryReadQuery(frame);
  if (!asked) [[likely]] {
    return;
  }
  for (Membership& membership : memberships_) {
    if ((*asked != 0 && *asked != membership.group) || !membership.reported) continue;
    membership.due =
        std::min(membership.due, std::max(now, *membership.reported + kMinReportInterval));
    next_due_ = std::min(next_due_, membership.due);
  }
}

std::optional<IgmpMember::Message> IgmpMember::TryTakeReport(Timestamp now) noexcept {
  if (now < next_due_) [[likely]] {
    return std::nullopt;
  }
  Timestamp earliest = kMaxTime;
  for (Membership& membership : memberships_) {
    if (membership.due <= now) {
      membership.due = now + (membership.reported ? kRefresh : kRepeatJoin);
      membership.reported = now;
      return Compose(kReport, membership.group, membership.group);
    }
    earliest = std::min(earliest, membership.due);
  }
  next_due_ = earliest;
  return std::nullopt;
}

std::vector<IgmpMember::Message> IgmpMember::Leaves() const {
  std::vector<Message> leaves;
  for (const Membership& membership : memberships_) {
    if (membership.reported) leaves.push_back(Compose(kLeave, membership.group, kAllRouters));
  }
  return leaves;
}

IgmpMember::Message IgmpMember::Compose(std::uint8_t type, std::uint32_t group,
                                        std::uint32_t destination) const noexcept {
  Message message{};
  std::byte* at = message.data();
  const auto put16 = [&](std::size_t value) { StoreBig16(std::exchange(at, at + 2), value); };
  const auto put32 = [&](std::uint32_t value) { StoreBig32(std::exchange(at, at + 4), value); };

  put16(0x0100);
  put32(0x5e00'0000U | (destination & 0x7f'ffffU));
  std::memcpy(std::exchange(at, at + identity_.mac.size()), identity_.mac.data(),
              identity_.mac.size());
  if (identity_.vlan) put32(0x8100'0000U | *identity_.vlan);
  put16(0x0800);

  std::byte* const ip = at;
  put32(0x46c0'0020);  // six words of header, network control, 32 bytes
  put32(0x0000'4000);  // don't fragment
  put32(0x0102'0000);  // one hop, IGMP
  put32(identity_.address);
  put32(destination);
  put32(0x9404'0000);  // router alert
  StoreBig16(ip + 10, InternetChecksum({ip, at}));

  std::byte* const igmp = at;
  put32(std::uint32_t{type} << 24U);
  put32(group);
  StoreBig16(igmp + 2, InternetChecksum({igmp, at}));
  return message;
}

}  // namespace fxfix
