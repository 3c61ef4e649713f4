// Fetches lost packets from the exchange's TCP replay service. It blocks, so a live run gives it a
// thread of its own.
#pragma once

#include <span>
#include <string>

#include "host/base/os/socket.hpp"
#include "host/market/tcp_replay/replay_session.hpp"

namespace fxfix {

struct TcpReplayOptions {
  Duration timeout = std::chrono::seconds{1};   // to connect, and then between any two reads
  int attempts = 8;                             // consecutive ones that bring no packet
  Duration patience = std::chrono::seconds{5};  // the time limit for one gap
};

struct Fetched {
  PacketRange range;
  std::uint32_t packets = 0;
  std::string failure;  // empty if they all came
  bool is_logon_refused = false;
};

[[nodiscard]] std::string Describe(const Fetched& fetched);

class TcpReplay {
 public:
  // If `stop` is signalled, a fetch ends at once.
  TcpReplay(Credentials credentials, TcpReplayOptions options, const Wakeup& stop)
      : credentials_(std::move(credentials)), options_(options), stop_(stop) {}

  // Fetches any number of packets, in order. After a failure it tries the next server, and resumes
  // at the first missing packet.
  [[nodiscard]] Fetched Fetch(std::span<const Endpoint> servers, PacketRange range,
                              const PacketConsumer& consume);

 private:
  // Returns what went wrong, if anything.
  [[nodiscard]] std::string RunSession(Endpoint server, ReplaySession& session,
                                       Timestamp deadline) const;

  Credentials credentials_;
  TcpReplayOptions options_;
  const Wakeup& stop_;
  std::size_t server_index_ = 0;  // stays with the server that answered last
};

}  // namespace fxfix
