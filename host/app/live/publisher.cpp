#include "host/app/live/publisher.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "host/output/events/event_text.hpp"
#include "host/output/formats/csv.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/json.hpp"

namespace fxfix {
namespace {

bool IsForTheLog(Topic topic) noexcept {
  return topic == Topic::kStart || topic == Topic::kAlarm || topic == Topic::kStop;
}

}  // namespace

Publisher::Publisher(const Settings& settings, const TimeZone& chicago, Format format)
    : settings_(settings),
      chicago_(chicago),
      format_(format),
      log_(WriteTo(STDERR_FILENO), {}),
      output_(WriteTo(STDOUT_FILENO), {}) {
  for (const Endpoint address : settings.publish.udp) {
    const auto sender = std::make_shared<UdpSender>(settings.publish.interface);
    datagrams_.emplace_back(
        [sender, address](const std::string& line) {
          sender->Send(address, std::as_bytes(std::span(line)));
        },
        OutputQueue::Limits{});
  }
}

void Publisher::Tell(const OutputEvent& news, Timestamp time) {
  const std::string key = fmt::format("{} {}", NameOf(news.topic), news.subject);
  time = std::chrono::floor<std::chrono::microseconds>(time);
  Record record{{"event", NameOf(news.topic)},
                {"appliance", settings_.name},
                {"sequence", ++sequence_},
                {"time", time}};
  record.insert(record.end(), news.record.begin(), news.record.end());
  const std::string json = ToJson(record) + "\n";
  for (OutputQueue& queue : datagrams_) queue.Put(key, json);

  if (format_ == Format::kTable) {
    const std::string time_of_day =
        chicago_.FormatTime(std::chrono::floor<std::chrono::milliseconds>(time));
    output_.Put(key, fmt::format("{:<12}  {}\n", time_of_day, InWords(news)));
    return;
  }
  if (IsForTheLog(news.topic)) log_.Put(key, fmt::format("fxfix: {}\n", InWords(news)));
  if (format_ == Format::kJson) {
    output_.Put(key, json);
  } else if (news.topic == Topic::kStart) {
    output_.Put(key,
                fmt::format("event,appliance,sequence,time,{}\n", CsvHeaderOf(FixingsSection({}))));
  } else if (news.topic == Topic::kFixing) {
    output_.Put(key, ToCsv(record) + "\n");
  }
}

void Publisher::CheckOutputs(Alarms& alarms) const {
  alarms.Set(Alarm::kOutput, "standard output", output_.Failure());
  for (std::size_t i = 0; i < datagrams_.size(); ++i) {
    alarms.Set(Alarm::kOutput, FormatEndpoint(settings_.publish.udp[i]), datagrams_[i].Failure());
  }
}

}  // namespace fxfix
