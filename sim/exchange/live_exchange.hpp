// Sends a session over real sockets, in real time.
#pragma once

#include <atomic>
#include <thread>
#include <vector>

#include "host/base/os/socket.hpp"
#include "sim/exchange/replay_service.hpp"

namespace fxfix::sim {

// Sends at the arrivals' own times if the first is in the next few minutes; otherwise starts now,
// with the same spacing.
void Broadcast(const std::vector<Arrival>& arrivals, const std::string& interface);

// A TCP replay server on loopback. It serves one connection at a time, until it is destroyed.
class ReplayServer {
 public:
  // Port 0 picks a free port. The first connections get these behaviours, and the rest kNormal.
  ReplayServer(const Session& session, std::uint16_t port,
               std::vector<ReplayBehaviour> behaviours = {});
  ReplayServer(const ReplayServer&) = delete;
  ReplayServer& operator=(const ReplayServer&) = delete;
  ~ReplayServer() { stop_.Signal(); }

  [[nodiscard]] Endpoint Address() const { return listener_.Address(); }
  [[nodiscard]] std::size_t Connections() const { return connections_; }

 private:
  void Serve(const TcpStream& stream, ReplayBehaviour behaviour) const;

  const Session& session_;
  std::vector<ReplayBehaviour> behaviours_;
  TcpListener listener_;
  Wakeup stop_;
  std::atomic<std::size_t> connections_ = 0;
  std::jthread thread_;
};

}  // namespace fxfix::sim
