// Sends events to standard output, to UDP addresses and to the log. None of them waits for another.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "host/base/values/endpoint.hpp"
#include "host/output/events/event_stream.hpp"
#include "host/output/events/output_queue.hpp"

namespace fxfix {

struct PublisherOptions {
  std::string appliance;
  Format format = Format::kJson;  // of standard output; datagrams are always JSON
  std::vector<Endpoint> udp;
  std::optional<std::string> interface;
};

class Publisher final : public EventStream {
 public:
  explicit Publisher(PublisherOptions options);

  void Send(const OutputEvent& event) override;

  // The name of each output, and its current failure, if any.
  [[nodiscard]] std::vector<std::pair<std::string, std::optional<std::string>>> Failures() const;

 private:
  PublisherOptions options_;
  TimeZone chicago_ = TimeZone::Chicago();
  std::int64_t sequence_ = 0;
  OutputQueue log_;
  OutputQueue output_;
  std::deque<OutputQueue> datagrams_;  // in the order of the options
};

}  // namespace fxfix
