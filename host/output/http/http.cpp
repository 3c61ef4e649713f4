// The connections are ours, because cpp-httplib's own loop bounds neither the clients that wait nor
// the size of a request.
#include "host/output/http/http.hpp"

#include <atomic>
#include <cstring>
#include <list>
#include <thread>
#include <utility>

#include "host/base/os/clocks.hpp"
#include "host/base/os/shared_library.hpp"
#include "host/base/os/socket.hpp"
#include "host/base/values/error.hpp"
#include "host/output/http/protocol.hpp"

namespace fxfix {
namespace {

// The protocol reads a byte at a time, so the request is buffered here.
class Connection {
 public:
  Connection(const TcpStream& stream, const Wakeup& stop) : stream_(stream), stop_(stop) {}

  void Serve(const HttpProtocol& protocol) {
    protocol({[this](std::span<char> into) { return Read(into); },
              [this](std::string_view text) { return Write(text); }});
  }

 private:
  std::size_t Read(std::span<char> into) {
    try {
      const Duration left = deadline_ - ReadSteadyClock();
      if (taken_ == received_ && received_ < request_.size() && left > Duration{})
        received_ += stream_.Receive(std::span(request_).subspan(received_), {left, &stop_}).size();
    } catch (const Error&) {
      return 0;
    }
    const std::size_t size = std::min(into.size(), received_ - taken_);
    std::memcpy(into.data(), request_.data() + std::exchange(taken_, taken_ + size), size);
    return size;
  }

  [[nodiscard]] bool Write(std::string_view text) const {
    try {
      stream_.Send(std::as_bytes(std::span(text)), {HttpServer::kTimeout, &stop_});
    } catch (const Error&) {
      return false;
    }
    return true;
  }

  const TcpStream& stream_;
  const Wakeup& stop_;
  Timestamp deadline_ = ReadSteadyClock() + HttpServer::kTimeout;
  std::array<std::byte, HttpServer::kMaxRequestBytes> request_{};
  std::size_t received_ = 0;
  std::size_t taken_ = 0;
};

HttpProtocol LoadHttpProtocol(const HttpServer::Answer& answer) {
  const SharedLibrary library(InstalledPath(FXFIX_HTTP_MODULE),
                              "install the whole of fxfix, or remove [http] from the settings");
  HttpProtocol protocol;
  library.Find<decltype(FxfixMakeHttpProtocol)>("FxfixMakeHttpProtocol")(answer, protocol);
  return protocol;
}

}  // namespace

class HttpServer::Parts {
 public:
  Parts(Endpoint address, const Answer& answer)
      : listener_(address), protocol_(LoadHttpProtocol(answer)), acceptor_([this] { Accept(); }) {}
  ~Parts() { stop_.Signal(); }

  [[nodiscard]] Endpoint Address() const { return listener_.Address(); }

 private:
  struct Client {
    std::atomic<bool> is_done = false;
    std::jthread thread;
  };

  void Accept() {
    pthread_setname_np(pthread_self(), "fxfix-http");
    std::list<Client> clients;
    while (!stop_.Await({})) {
      try {
        if (auto stream = listener_.TryAccept(stop_)) Admit(std::move(*stream), clients);
      } catch (const std::exception&) {
        // Out of descriptors or threads for now.
        static_cast<void>(stop_.Await(std::chrono::milliseconds{10}));
      }
    }
  }

  void Admit(TcpStream stream, std::list<Client>& clients) {
    clients.remove_if(
        [](const Client& client) { return client.is_done || !client.thread.joinable(); });
    if (clients.size() == kMaxClients) {
      constexpr std::string_view kBusy =
          "HTTP/1.1 503 Service Unavailable\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
      return stream.Send(std::as_bytes(std::span(kBusy)), {std::chrono::milliseconds{1}});
    }
    Client& client = clients.emplace_back();
    client.thread = std::jthread([this, &client, stream = std::move(stream)] {
      try {
        Connection(stream, stop_).Serve(protocol_);
      } catch (const std::exception&) {
        // Only this client loses its answer.
      }
      client.is_done = true;
    });
  }

  TcpListener listener_;
  HttpProtocol protocol_;
  Wakeup stop_;
  std::jthread acceptor_;
};

HttpServer::HttpServer(Endpoint address, const Answer& answer)
    : parts_(std::make_unique<Parts>(address, answer)) {}
HttpServer::~HttpServer() = default;

Endpoint HttpServer::Address() const { return parts_->Address(); }

}  // namespace fxfix
