#include "sim/exchange/replay_service.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstring>
#include <numeric>
#include <utility>

namespace fxfix::sim {
namespace {

std::uint64_t NumberIn(std::string_view text) {
  std::uint64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// Empty unless its length and its checksum are right.
std::map<int, std::string> ParseFix(std::string_view message, std::size_t trailer_at) {
  std::map<int, std::string> fields;
  for (std::string_view rest = message; !rest.empty();) {
    const std::string_view field = rest.substr(0, rest.find('\x01'));
    fields[static_cast<int>(NumberIn(field))] = field.substr(field.find('=') + 1);
    rest.remove_prefix(std::min(rest.size(), field.size() + 1));
  }
  const auto sum = std::accumulate(message.data(), message.data() + trailer_at, 0) % 256;
  const bool is_valid = message.starts_with("9=") && fields[10] == fmt::format("{:03}", sum) &&
                        NumberIn(fields[9]) == trailer_at - message.find('\x01') - 1;
  return is_valid ? fields : std::map<int, std::string>{};
}

Buffer WithTemplate(Buffer message, std::uint16_t id) {
  std::memcpy(&message.at(4), &id, sizeof id);
  return message;
}

}  // namespace

Buffer ReplayService::Receive(std::string_view bytes) {
  constexpr std::string_view kTrailer = "\00110=";
  constexpr std::size_t kTrailerSize = 8;
  constexpr std::size_t kLongest = 4'096;
  input_ += bytes;
  for (std::size_t at = input_.find(kTrailer);
       !has_closed_ && at != std::string::npos && at + kTrailerSize <= input_.size();
       at = input_.find(kTrailer)) {
    Answer(ParseFix(std::string_view(input_).substr(0, at + kTrailerSize), at + 1));
    input_.erase(0, at + kTrailerSize);
  }
  if (input_.size() > kLongest) LogOut("Message too long");
  return std::exchange(output_, {});
}

void ReplayService::Answer(Fields message) {
  const std::string type = message[35];
  if (type == "A") {
    if (message[553] != kReplayUser || message[554] != kReplayPassword) {
      return LogOut(fmt::format("Invalid login {}/{}", message[553], message[554]));
    }
    is_logged_on_ = true;
    SendOwn(behaviour_ == ReplayBehaviour::kNewSchema ? WithTemplate(Encoder().Logon(), 408)
                                                      : Encoder().Logon());
  } else if (type != "V" || !is_logged_on_ || message[262].empty()) {
    LogOut(type == "5" ? "Goodbye" : "Invalid message");
  } else if (NumberIn(message[1180]) != kChannel) {
    LogOut("Invalid channel");
  } else if (behaviour_ == ReplayBehaviour::kBusy) {
    LogOut("Too many requests");
  } else if (behaviour_ != ReplayBehaviour::kSilent) {
    Replay(NumberIn(message[1182]), NumberIn(message[1183]));
  }
}

void ReplayService::Replay(std::uint64_t first, std::uint64_t last) {
  constexpr std::uint64_t kMostPackets = 2'000;
  if (last < first || last - first >= kMostPackets) return LogOut("Invalid range");
  if (behaviour_ == ReplayBehaviour::kNewSchema) {
    SendOwn(Encoder().Heartbeat());
    SendOwn(WithTemplate(Encoder().Logon(), 410));
  }
  for (const SentPacket& packet : session_.packets) {
    if (packet.feed != FeedKind::kIncremental || packet.number < first || packet.number > last ||
        packet.sent > now_)
      continue;
    const bool is_middle = packet.number == first + (last - first + 1) / 2;
    has_closed_ = is_middle && behaviour_ == ReplayBehaviour::kHangsUp;
    if (has_closed_) return;
    Buffer payload = packet.payload;
    if (is_middle && behaviour_ == ReplayBehaviour::kDamages) payload.push_back({});
    if (behaviour_ == ReplayBehaviour::kRestamps)
      payload = MakePacket(packet.number, now_, {payload.begin() + 12, payload.end()});
    Send(payload);
  }
  LogOut("Request completed");
}

void ReplayService::Send(const Buffer& packet) {
  output_.push_back(static_cast<std::byte>(packet.size()));
  output_.push_back(static_cast<std::byte>(packet.size() >> 8U));
  output_ += packet;
}

void ReplayService::LogOut(std::string_view reason) {
  const Buffer logout = Encoder().Logout(reason);
  SendOwn(behaviour_ == ReplayBehaviour::kNewSchema ? WithTemplate(logout, 409) : logout);
  has_closed_ = true;
}

}  // namespace fxfix::sim
