// The exchange's side of one connection to TCP replay, without the socket. It shares no code with
// the client.
#pragma once

#include <map>
#include <string>

#include "sim/exchange/session.hpp"

namespace fxfix::sim {

inline constexpr std::string_view kReplayUser = "simulated-user";
inline constexpr std::string_view kReplayPassword = "simulated-password";

enum class ReplayBehaviour : std::uint8_t {
  kNormal,
  kRestamps,   // each packet with the time of the replay
  kNewSchema,  // logs on with another template, and sends unknown messages
  kBusy,       // refuses the request
  kSilent,     // after the logon
  kHangsUp,    // half way
  kDamages,    // the middle packet
};

class ReplayService {
 public:
  // It has the packets sent up to `now`.
  ReplayService(const Session& session, Timestamp now, ReplayBehaviour behaviour)
      : session_(session), now_(now), behaviour_(behaviour) {}

  // Takes the client's bytes, split at any point, and returns the answer.
  [[nodiscard]] Buffer Receive(std::string_view bytes);
  [[nodiscard]] bool HasClosed() const { return has_closed_; }

 private:
  using Fields = std::map<int, std::string>;

  void Answer(Fields message);
  void Replay(std::uint64_t first, std::uint64_t last);
  void Send(const Buffer& packet);
  void SendOwn(const Buffer& message) { Send(MakePacket(++own_number_, now_, message)); }
  void LogOut(std::string_view reason);

  const Session& session_;
  Timestamp now_;
  ReplayBehaviour behaviour_;
  std::string input_;
  Buffer output_;
  std::uint32_t own_number_ = 0;
  bool is_logged_on_ = false;
  bool has_closed_ = false;
};

}  // namespace fxfix::sim
