#include "sim/exchange/live_exchange.hpp"

#include <array>

#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"

namespace fxfix::sim {

void Broadcast(const std::vector<Arrival>& arrivals, const std::string& interface) {
  const UdpSender sender(interface);
  const Now start = ReadClocks();
  const Duration wait = arrivals.front().time - start.wall;
  const bool is_soon = wait > Duration{} && wait < std::chrono::minutes{10};
  const Timestamp first = start.steady + (is_soon ? wait : Duration{});
  for (const Arrival& arrival : arrivals) {
    std::this_thread::sleep_for(first + (arrival.time - arrivals.front().time) - ReadSteadyClock());
    sender.Send(arrival.destination, arrival.payload);
  }
}

ReplayServer::ReplayServer(const Session& session, std::uint16_t port,
                           std::vector<ReplayBehaviour> behaviours)
    : session_(session),
      behaviours_(std::move(behaviours)),
      listener_({kLoopback, port}),
      thread_([this] {
        while (const auto stream = listener_.TryAccept(stop_)) {
          const std::size_t index = connections_++;
          Serve(*stream,
                index < behaviours_.size() ? behaviours_[index] : ReplayBehaviour::kNormal);
        }
      }) {}

void ReplayServer::Serve(const TcpStream& stream, ReplayBehaviour behaviour) const {
  const Timeout timeout{std::chrono::seconds{5}, &stop_};
  ReplayService service(session_, session_.packets.back().sent, behaviour);
  std::array<char, 1'024> buffer{};
  try {
    // Closing with the client's logout unread would reset the connection, and cut the answer short.
    while (!service.HasClosed() || behaviour != ReplayBehaviour::kHangsUp) {
      const std::size_t count =
          stream.Receive(std::as_writable_bytes(std::span(buffer)), timeout).size();
      if (count == 0) return;
      stream.Send(service.Receive({buffer.data(), count}), timeout);
    }
  } catch (const Error&) {
    // A client that disconnects or falls silent ends only its own connection.
  }
}

}  // namespace fxfix::sim
