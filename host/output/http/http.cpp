// The one file that includes cpp-httplib. It parses and writes; the connections are ours, because
// its own loop bounds neither the clients that wait nor the size of a request.
#include "host/output/http/http.hpp"

#include <httplib.h>

#include <list>

#include "host/base/os/clocks.hpp"
#include "host/base/os/socket.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

// The library reads a byte at a time, so the request is buffered here.
class Connection final : public httplib::Stream {
 public:
  Connection(const TcpStream& stream, const Wakeup& stop) : stream_(stream), stop_(stop) {}

  [[nodiscard]] bool is_readable() const override { return true; }
  [[nodiscard]] bool is_writable() const override { return !has_failed_; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  [[nodiscard]] socket_t socket() const override { return INVALID_SOCKET; }

  ssize_t read(char* into, std::size_t size) override {
    try {
      const Duration left = deadline_ - ReadSteadyClock();
      if (taken_ == received_ && received_ < request_.size() && left > Duration{})
        received_ += stream_.Receive(std::span(request_).subspan(received_), {left, &stop_}).size();
    } catch (const Error&) {
      return -1;
    }
    size = std::min(size, received_ - taken_);
    std::memcpy(into, request_.data() + std::exchange(taken_, taken_ + size), size);
    return size == 0 ? -1 : static_cast<ssize_t>(size);
  }

  ssize_t write(const char* text, std::size_t size) override {
    try {
      if (!has_failed_)
        stream_.Send(std::as_bytes(std::span(text, size)), {HttpServer::kTimeout, &stop_});
    } catch (const Error&) {
      has_failed_ = true;
    }
    return has_failed_ ? -1 : static_cast<ssize_t>(size);
  }

 private:
  const TcpStream& stream_;
  const Wakeup& stop_;
  Timestamp deadline_ = ReadSteadyClock() + HttpServer::kTimeout;
  std::array<std::byte, HttpServer::kMaxRequestBytes> request_{};
  std::size_t received_ = 0;
  std::size_t taken_ = 0;
  bool has_failed_ = false;
};

bool WriteBody(const HttpReply& reply, httplib::DataSink& sink) {
  constexpr std::size_t kChunk = 32 << 10;
  std::string buffered;
  const Output output = [&](std::string_view text) {
    buffered += text;
    if (buffered.empty() || (!text.empty() && buffered.size() < kChunk)) return;
    if (!sink.write(buffered.data(), buffered.size())) throw Error("the client has gone");
    buffered.clear();
  };
  try {
    reply.write(output);
    output("");
  } catch (const std::exception&) {
    return false;
  }
  sink.done();
  return true;
}

class Protocol final : public httplib::Server {
 public:
  explicit Protocol(HttpServer::Answer answer) {
    svr_sock_ = 0;  // otherwise the library assumes it has stopped, and writes no body
    set_pre_routing_handler(
        [answer = std::move(answer)](const httplib::Request& request, httplib::Response& response) {
          const HttpReply reply = answer(
              {request.method, request.path,
               request.get_header_value_count("Host") == 1 ? request.get_header_value("Host") : "",
               request.get_header_value("Authorization")});
          response.status = reply.status;
          for (const auto& [name, value] : reply.headers) response.set_header(name, value);
          const auto write = [reply](std::size_t /*offset*/, httplib::DataSink& sink) {
            return WriteBody(reply, sink);
          };
          request.version == "HTTP/1.0" ? response.set_content_provider(reply.type, write)
                                        : response.set_chunked_content_provider(reply.type, write);
          return HandlerResponse::Handled;
        });
  }

  void Serve(const TcpStream& stream, const Wakeup& stop) {
    Connection connection(stream, stop);
    bool was_closed = false;
    // Ranges and compression would let a small request ask for much work.
    process_request(connection, true, was_closed, [](httplib::Request& request) {
      request.ranges.clear();
      request.headers.erase("Accept-Encoding");
    });
  }
};

}  // namespace

class HttpServer::Parts {
 public:
  Parts(Endpoint address, Answer answer)
      : listener_(address), protocol_(std::move(answer)), acceptor_([this] { Accept(); }) {}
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
        protocol_.Serve(stream, stop_);
      } catch (const std::exception&) {
        // Only this client loses its answer.
      }
      client.is_done = true;
    });
  }

  TcpListener listener_;
  Protocol protocol_;
  Wakeup stop_;
  std::jthread acceptor_;
};

HttpServer::HttpServer(Endpoint address, Answer answer)
    : parts_(std::make_unique<Parts>(address, std::move(answer))) {}
HttpServer::~HttpServer() = default;

Endpoint HttpServer::Address() const { return parts_->Address(); }

}  // namespace fxfix
