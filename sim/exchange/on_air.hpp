// A session on real sockets and in real time.
#pragma once

#include <atomic>
#include <thread>
#include <vector>

#include "host/base/os/socket.hpp"
#include "sim/exchange/replay_service.hpp"

namespace fxfix::sim {

// At their own times if the first lies in the next few minutes, and else at their own pace from
// now.
void Broadcast(const std::vector<Arrival>& arrivals, const std::string& interface);

// TCP replay on loopback, one connection at a time, until it goes.
class ReplayServer {
 public:
  // Port 0 is any free one. The first connections find it in these moods, and the rest willing.
  ReplayServer(const Session& session, std::uint16_t port, std::vector<Mood> moods = {});
  ReplayServer(const ReplayServer&) = delete;
  ReplayServer& operator=(const ReplayServer&) = delete;
  ~ReplayServer() { stop_.Signal(); }

  [[nodiscard]] Endpoint Address() const { return listener_.Address(); }
  [[nodiscard]] std::size_t Connections() const { return connections_; }

 private:
  void Serve(const TcpStream& stream, Mood mood) const;

  const Session& session_;
  std::vector<Mood> moods_;
  TcpListener listener_;
  Wakeup stop_;
  std::atomic<std::size_t> connections_ = 0;
  std::jthread thread_;
};

}  // namespace fxfix::sim
