// The alarms that stand. Each is told when it is raised and when it clears.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "host/output/events/output_event.hpp"

namespace fxfix {

enum class Alarm : std::uint8_t {
  kLineSilent,
  kFeedSilent,
  kNoDefinitions,
  kClock,
  kPortDrops,
  kPoolEmpty,
  kBadPackets,
  kPacketsLost,
  kReplayFailed,
  kEnginesDiffer,
  kCardFailed,
  kResultsLost,
  kCaptureStalled,
  kBadFile,
  kUndecidable,
  kOutput,
  kStoreFailed,
  kJournalFailed,
};
constexpr auto NamesOf(Alarm /*unused*/) {
  return NameList("line_silent", "feed_silent", "no_definitions", "clock", "port_drops",
                  "pool_empty", "bad_packets", "packets_lost", "replay_failed", "engines_differ",
                  "card_failed", "results_lost", "capture_stalled", "bad_file", "undecidable",
                  "output", "store_failed", "journal_failed");
}

class Alarms {
 public:
  // With no message, it clears. One that stands is not told again, but for a file's next mistake.
  void Set(Alarm alarm, const std::string& subject, const std::optional<std::string>& message);
  // Tells all that stand once more.
  void Repeat();

  [[nodiscard]] bool Stands(Alarm alarm, const std::string& subject) const {
    return standing_.contains({alarm, subject});
  }
  // "line_silent 314 B"
  [[nodiscard]] std::vector<std::string> Names() const;
  // `alarm`, `subject` and `message` of each.
  [[nodiscard]] std::vector<Record> Records() const;
  [[nodiscard]] std::vector<OutputEvent> TakeEvents() { return std::exchange(events_, {}); }

 private:
  using Key = std::pair<Alarm, std::string>;

  void Note(const Key& key, const std::optional<std::string>& message);

  std::map<Key, std::string> standing_;
  std::vector<OutputEvent> events_;
};

}  // namespace fxfix
