// The one file that includes cpp-httplib.
#include "host/output/http/protocol.hpp"

#include <httplib.h>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

class LibraryStream final : public httplib::Stream {
 public:
  explicit LibraryStream(const HttpStream& stream) : stream_(stream) {}

  [[nodiscard]] bool is_readable() const override { return true; }
  [[nodiscard]] bool is_writable() const override { return !has_failed_; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  [[nodiscard]] socket_t socket() const override { return INVALID_SOCKET; }

  ssize_t read(char* into, std::size_t size) override {
    size = stream_.read({into, size});
    return size == 0 ? -1 : static_cast<ssize_t>(size);
  }

  ssize_t write(const char* text, std::size_t size) override {
    has_failed_ = has_failed_ || !stream_.write({text, size});
    return has_failed_ ? -1 : static_cast<ssize_t>(size);
  }

 private:
  const HttpStream& stream_;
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

  void Serve(const HttpStream& stream) {
    LibraryStream connection(stream);
    bool was_closed = false;
    // Ranges and compression would let a small request ask for much work.
    process_request(connection, true, was_closed, [](httplib::Request& request) {
      request.ranges.clear();
      request.headers.erase("Accept-Encoding");
    });
  }
};

}  // namespace
}  // namespace fxfix

void FxfixMakeHttpProtocol(const fxfix::HttpServer::Answer& answer, fxfix::HttpProtocol& protocol) {
  protocol = [server = std::make_shared<fxfix::Protocol>(answer)](const fxfix::HttpStream& stream) {
    server->Serve(stream);
  };
}
