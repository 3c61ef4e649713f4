// Parses a request and writes its reply. It is a module of its own, which is loaded only when a
// server starts, because cpp-httplib loads and initialises OpenSSL.
#pragma once

#include "host/output/http/http.hpp"

namespace fxfix {

// One client's connection.
struct HttpStream {
  // Returns how many bytes were read, and zero if no more will come.
  std::function<std::size_t(std::span<char>)> read;
  // False once the client has gone.
  std::function<bool(std::string_view)> write;
};

// Answers one request. Several threads may call it at once.
using HttpProtocol = std::function<void(const HttpStream&)>;

}  // namespace fxfix

extern "C" [[gnu::visibility("default")]] void FxfixMakeHttpProtocol(
    const fxfix::HttpServer::Answer& answer, fxfix::HttpProtocol& protocol);
