// Sends events to standard output, to UDP addresses and to the log. None of them waits for another.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "host/output/events/datagram_output.hpp"
#include "host/output/events/event_stream.hpp"
#include "host/output/events/prepared_events.hpp"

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
  void OnRehearsal(const ResultUpdate& update) override;

  // The name of each output, and its current failure, if any.
  [[nodiscard]] std::vector<std::pair<std::string, std::optional<std::string>>> Failures() const;

 private:
  void SendResult(ResultEvents& events, ResultIndex index) override;
  void Flush() override;

  [[nodiscard]] WrittenEvent Write(const OutputEvent& event) const;
  // Makes `json_` the line of the next event.
  void Compose(const WrittenEvent& event);
  void SendWritten(const WrittenEvent& event);
  [[nodiscard]] std::optional<std::string> TryMakeOutputLine(const WrittenEvent& event) const;

  PublisherOptions options_;
  TimeZone chicago_ = TimeZone::Chicago();
  PreparedEvents prepared_;
  std::vector<std::string> json_leads_;  // for each topic, as far as the sequence number
  std::int64_t sequence_ = 0;
  Timestamp time_;
  std::string time_text_ = FormatUtc(time_);
  std::string json_;
  // For standard output. Waking its thread would delay the next datagram.
  std::vector<OutputQueue::Line> held_;
  OutputQueue log_;
  OutputQueue output_;
  std::deque<DatagramOutput> datagrams_;  // in the order of the options
};

}  // namespace fxfix
