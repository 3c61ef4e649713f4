#include "host/app/live/alarms.hpp"

namespace fxfix {
namespace {

std::string FullName(Alarm alarm, const std::string& subject) {
  return std::string(NameOf(alarm)) + (subject.empty() ? "" : " ") + subject;
}

}  // namespace

void Alarms::Set(Alarm alarm, const std::string& subject,
                 const std::optional<std::string>& message) {
  const Key key(alarm, subject);
  if (!message) {
    if (standing_.erase(key) != 0) Note(key, message);
    return;
  }
  const auto [standing, is_new] = standing_.try_emplace(key, *message);
  const bool has_new_cause = std::exchange(standing->second, *message) != *message;
  if (is_new || (alarm == Alarm::kBadFile && has_new_cause)) Note(key, message);
}

void Alarms::Repeat() {
  for (const auto& [key, message] : standing_) Note(key, message);
}

std::vector<std::string> Alarms::Names() const {
  std::vector<std::string> names;
  names.reserve(standing_.size());
  for (const auto& [key, message] : standing_) names.push_back(FullName(key.first, key.second));
  return names;
}

std::vector<Record> Alarms::Records() const {
  std::vector<Record> records;
  records.reserve(standing_.size());
  for (const auto& [key, message] : standing_)
    records.push_back({{"alarm", NameOf(key.first)},
                       {"subject", key.second.empty() ? Cell() : Cell(key.second)},
                       {"message", message}});
  return records;
}

void Alarms::Note(const Key& key, const std::optional<std::string>& message) {
  const auto& [alarm, subject] = key;
  events_.push_back({Topic::kAlarm,
                     FullName(alarm, subject),
                     {{"alarm", NameOf(alarm)},
                      {"subject", subject.empty() ? Cell() : Cell(subject)},
                      {"state", message ? "raised" : "cleared"},
                      {"message", message}}});
}

}  // namespace fxfix
