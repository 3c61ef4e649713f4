#include "host/output/events/publisher.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <climits>

#include "host/base/values/assert.hpp"
#include "host/output/formats/csv.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/json.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kMaxHeldLines = 64;

bool IsForTheLog(Topic topic) noexcept {
  return topic == Topic::kStart || topic == Topic::kAlarm || topic == Topic::kStop;
}

}  // namespace

Publisher::Publisher(PublisherOptions options)
    : options_(std::move(options)),
      log_(WriteTo(STDERR_FILENO), {}),
      output_(WriteTo(STDOUT_FILENO), {.joined_bytes = PIPE_BUF}) {  // a pipe never splits these
  for (const Endpoint address : options_.udp) datagrams_.emplace_back(address, options_.interface);
  json_leads_.reserve(NamesOf(Topic{}).size());
  for (const std::string_view topic : NamesOf(Topic{})) {
    std::string lead = ToJson({{"event", topic}, {"appliance", options_.appliance}});
    lead.pop_back();
    json_leads_.push_back(lead + R"(,"sequence":)");
  }
}

WrittenEvent Publisher::Write(const OutputEvent& event) const {
  FXFIX_ASSERT(!event.record.empty());
  WrittenEvent written{event.topic, event.level,
                       fmt::format("{} {}", NameOf(event.topic), event.subject),
                       ToJson(event.record)};
  if (options_.format == Format::kTable || IsForTheLog(event.topic)) {
    written.text = EventText(event);
  } else if (options_.format == Format::kCsv && event.topic == Topic::kFixing) {
    written.text = ToCsv(event.record);
  }
  return written;
}

void Publisher::Compose(const WrittenEvent& event) {
  const Timestamp time = std::chrono::floor<std::chrono::microseconds>(clock);
  if (std::exchange(time_, time) != time) time_text_ = FormatUtc(time);
  json_.assign(json_leads_[IndexOf(event.topic)])
      .append(std::to_string(sequence_ + 1))
      .append(R"(,"time":")")
      .append(time_text_)
      .append(R"(",)")
      .append(event.json, 1)
      .push_back('\n');
}

void Publisher::SendWritten(const WrittenEvent& event) {
  Compose(event);
  ++sequence_;
  for (DatagramOutput& datagrams : datagrams_) datagrams.Put(event.key, json_);

  if (options_.format != Format::kTable && IsForTheLog(event.topic)) {
    log_.Put(event.key,
             fmt::format("{}fxfix: {}\n", LevelPrefix(STDERR_FILENO, event.level), event.text));
  }
  if (auto line = TryMakeOutputLine(event)) held_.push_back({event.key, std::move(*line)});
  if (held_.size() >= kMaxHeldLines || datagrams_.empty()) Flush();
}

std::optional<std::string> Publisher::TryMakeOutputLine(const WrittenEvent& event) const {
  if (options_.format == Format::kJson) return json_;
  if (options_.format == Format::kTable) {
    return fmt::format("{}{:<12}  {}\n", LevelPrefix(STDOUT_FILENO, event.level),
                       chicago_.FormatTime(std::chrono::floor<std::chrono::milliseconds>(time_)),
                       event.text);
  }
  if (event.topic == Topic::kStart)
    return fmt::format("event,appliance,sequence,time,{}\n", CsvHeaderOf(FixingsSection({})));
  if (event.topic != Topic::kFixing) return std::nullopt;
  const Record lead{{"event", NameOf(event.topic)},
                    {"appliance", options_.appliance},
                    {"sequence", sequence_},
                    {"time", time_text_}};
  return fmt::format("{},{}\n", ToCsv(lead), event.text);
}

void Publisher::Flush() {
  if (!held_.empty()) output_.Put(held_);
  held_.clear();
}

void Publisher::Send(const OutputEvent& event) {
  SendWritten(Write(event));
  Flush();
}

void Publisher::SendResult(ResultEvents& events, ResultIndex index) {
  if (const WrittenEvent* const prepared = prepared_.TryFind(events.Now(), index))
    return SendWritten(*prepared);
  SendWritten(Write(events.Make(index)));
}

void Publisher::OnRehearsal(const ResultUpdate& update) {
  prepared_.Prepare(update, [this](const OutputEvent& event) { return Write(event); });
  // This keeps the fixings' text, and the code that sends it, in the caches.
  for (std::size_t row = 0; row < update.now.fixings.size(); ++row) {
    if (const auto* const event = prepared_.TryFind(update.now, {Topic::kFixing, row}))
      Compose(*event);
  }
}

std::vector<std::pair<std::string, std::optional<std::string>>> Publisher::Failures() const {
  std::vector failures{std::pair(std::string("standard output"), output_.Failure())};
  for (std::size_t i = 0; i < datagrams_.size(); ++i)
    failures.emplace_back(FormatEndpoint(options_.udp[i]), datagrams_[i].Failure());
  return failures;
}

}  // namespace fxfix
