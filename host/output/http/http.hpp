// A small read-only HTTP server, with every resource bounded.
#pragma once

#include <memory>
#include <string>

#include "host/base/values/endpoint.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

struct HttpRequest {
  std::string method;
  std::string path;
  std::string host;  // empty unless there is exactly one such header
  std::string authorization;
};

struct HttpReply {
  int status = 200;
  std::string type = "text/plain; charset=utf-8";
  // Empty text flushes the output. The output throws Error once the client has disconnected.
  std::function<void(const Output&)> write;
  std::vector<std::pair<std::string, std::string>> headers;
};

// Each connection has a thread, and one request.
class HttpServer {
 public:
  static constexpr std::size_t kMaxClients = 32;
  static constexpr std::size_t kMaxRequestBytes = 8 << 10;
  // The limit for an entire request, and for each part of a reply.
  static constexpr Duration kTimeout = std::chrono::seconds{5};

  using Answer = std::function<HttpReply(const HttpRequest&)>;

  // Port 0 is any free one. Throws Error if it cannot listen.
  HttpServer(Endpoint address, const Answer& answer);
  ~HttpServer();

  [[nodiscard]] Endpoint Address() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fxfix
