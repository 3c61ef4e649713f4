#include "host/market/tcp_replay/replay_session.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "host/base/values/assert.hpp"
#include "host/market/mdp/packet.hpp"
#include "host/market/mdp/wire.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kLengthSize = sizeof(std::uint16_t);
constexpr std::size_t kFirstBlock = wire::packet::kHeaderSize + wire::message::kHeaderSize;

// The second of each is reported for the service's schema of November 2024.
bool IsLogon(std::uint16_t id) noexcept { return id == 15 || id == 408; }
bool IsLogout(std::uint16_t id) noexcept { return id == 16 || id == 409; }

std::string FixField(int tag, const auto& value) { return fmt::format("{}={}\x01", tag, value); }

}  // namespace

ReplaySession::ReplaySession(const Credentials& credentials, PacketRange range,
                             PacketConsumer consume)
    : credentials_(credentials), range_(range), consume_(std::move(consume)) {
  FXFIX_ASSERT(range.first <= range.last && range.last - range.first < kMaxPackets);
  Send(FixField(35, 'A') + FixField(553, credentials.user) + FixField(554, credentials.password));
}

void ReplaySession::Send(const std::string& fields) {
  const std::string message = FixField(9, fields.size()) + fields;
  const int sum = std::accumulate(message.begin(), message.end(), 0);
  output_ += message + FixField(10, fmt::format("{:03}", sum % 256));
}

std::string ReplaySession::TakeOutput() { return std::exchange(output_, {}); }

void ReplaySession::Receive(Bytes bytes) {
  input_.insert(input_.end(), bytes.begin(), bytes.end());
  Bytes rest = input_;
  while (!IsOver() && rest.size() >= kLengthSize) {
    const std::size_t length = Load<std::uint16_t>(rest.data());
    if (length < kFirstBlock || length > kMaxPacketBytes) {
      End(State::kFailed,
          fmt::format("it announced a packet of {} bytes, so may be no replay server", length));
    } else if (rest.size() < kLengthSize + length) {
      break;
    } else {
      OnPacket(rest.subspan(kLengthSize, length));
      rest = rest.subspan(kLengthSize + length);
    }
  }
  input_.erase(input_.begin(), input_.end() - (IsOver() ? std::ssize(input_) : std::ssize(rest)));
}

void ReplaySession::OnPacket(Bytes payload) {
  const std::byte* const header = payload.data() + wire::packet::kHeaderSize;
  const std::uint16_t id = wire::message::kTemplate.In(header);
  if (IsLogout(id)) {
    OnLogout(payload);
  } else if (state_ == State::kLoggingOn) {
    // Any answer except a logout accepts the logon, whatever template a later schema gives it.
    state_ = State::kReceiving;
    Send(FixField(35, 'V') + FixField(1180, static_cast<int>(range_.channel)) +
         FixField(262, range_.first) + FixField(1182, range_.first) + FixField(1183, range_.last));
  } else if (!IsLogon(id) && wire::message::kSchema.In(header) == wire::message::kSchemaId) {
    OnData(payload);
  }
}

void ReplaySession::OnLogout(Bytes payload) {
  const std::string_view field = TextOf(payload.subspan(kFirstBlock));
  const std::string text(field.substr(0, field.find('\0')));
  const std::string reason = Printable(credentials_.Redact(text));
  if (state_ == State::kLoggingOn) {
    End(State::kLogonRefused, fmt::format("it refused the logon: \"{}\"", reason));
  } else {
    End(State::kFailed,
        fmt::format("it logged out before packet {}: \"{}\"", range_.first + received_, reason));
  }
}

void ReplaySession::OnData(Bytes payload) {
  const std::uint32_t wanted = range_.first + received_;
  Packet packet;
  const Defect defect = CheckPacket(payload, packet).defect;
  if (defect != Defect::kNone) {
    End(State::kFailed, fmt::format("packet {} came damaged: {}", wanted, Describe(defect)));
  } else if (packet.number == wanted) {
    consume_(payload);
    ++received_;
    if (wanted == range_.last) End(State::kDone, "");
  } else if (packet.number > wanted && packet.content != Content::kNeutral) {
    // A heartbeat with another number belongs to the connection, not to the feed.
    End(State::kFailed, fmt::format("it skipped packet {}", wanted));
  }
}

void ReplaySession::End(State state, std::string failure) {
  state_ = state;
  failure_ = std::move(failure);
  if (state == State::kDone) Send(FixField(35, '5'));
}

}  // namespace fxfix
