#include "host/market/tcp_replay/tcp_replay.hpp"

#include <algorithm>
#include <array>

#include "host/base/os/clocks.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

std::string Describe(const Fetched& fetched) {
  const auto [channel, first, last] = fetched.range;
  const std::string packets = first == last ? fmt::format("packet {}", first)
                                            : fmt::format("packets {} to {}", first, last);
  return fmt::format(
      "TCP replay {} {} of channel {}{}", fetched.failure.empty() ? "gave" : "failed for", packets,
      static_cast<int>(channel), fetched.failure.empty() ? "" : ": " + fetched.failure);
}

Fetched TcpReplay::Fetch(std::span<const Endpoint> servers, PacketRange range,
                         const PacketConsumer& consume) {
  const auto pause_after = [](int failures) {
    constexpr std::array kPausesMs{0, 25, 100, 400, 1'000};
    return std::chrono::milliseconds{
        kPausesMs.at(std::min(static_cast<std::size_t>(failures), kPausesMs.size() - 1))};
  };
  const Timestamp deadline = ReadSteadyClock() + options_.patience;
  Fetched fetched{range};
  for (int failures = 0; fetched.packets <= range.last - range.first;) {
    const std::uint32_t first = range.first + fetched.packets;
    const std::uint32_t last = first + std::min(range.last - first, ReplaySession::kMaxPackets - 1);
    const Endpoint server = servers[server_index_ % servers.size()];
    ReplaySession session(credentials_, {range.channel, first, last}, consume);
    const std::string failure = RunSession(server, session, deadline);
    fetched.packets += session.Received();
    if (session.Received() != 0) failures = 0;
    if (session.CurrentState() == ReplaySession::State::kDone) continue;

    ++server_index_;
    if (session.Received() == 0) ++failures;
    fetched.is_logon_refused = session.CurrentState() == ReplaySession::State::kLogonRefused;
    // A wrong password stays wrong, and trying it again could get the account locked.
    if (fetched.is_logon_refused || failures == options_.attempts ||
        ReadSteadyClock() + pause_after(failures) >= deadline ||
        stop_.Await(pause_after(failures))) {
      fetched.failure = fmt::format("{}: {}", FormatEndpoint(server), failure);
      break;
    }
  }
  return fetched;
}

std::string TcpReplay::RunSession(Endpoint server, ReplaySession& session,
                                  Timestamp deadline) const {
  const auto timeout = [&] {
    const Duration left = deadline - ReadSteadyClock();
    if (left <= Duration{}) throw Error("the time allowed for one gap ran out");
    return Timeout{std::min(options_.timeout, left), &stop_};
  };
  try {
    const TcpStream stream = TcpStream::Connect(server, timeout());
    std::array<std::byte, 16'384> buffer{};
    while (true) {
      const std::string output = session.TakeOutput();
      stream.Send(std::as_bytes(std::span(output)), timeout());
      if (session.IsOver()) return session.Failure();
      const Bytes received = stream.Receive(buffer, timeout());
      if (received.empty()) return "it closed the connection";
      session.Receive(received);
    }
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace fxfix
