// Keeps the text of a rehearsal's events, for the results that turn out the same.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/output/events/result_events.hpp"

namespace fxfix {

// All of an event's text that does not depend on when it is sent.
struct WrittenEvent {
  Topic topic = Topic::kStatus;
  LogLevel level = LogLevel::kInfo;
  std::string key;   // its topic and subject
  std::string json;  // its own fields, as an object
  std::string text;  // the same for a table, a log or a CSV, if the output needs it
};

class PreparedEvents {
 public:
  using Write = std::function<WrittenEvent(const OutputEvent&)>;

  // Writes only what the last call did not, and stops as soon as the rehearsal is obsolete.
  void Prepare(const ResultUpdate& rehearsal, const Write& write);
  // Null unless that result is the same as the one that was written.
  [[nodiscard]] const WrittenEvent* TryFind(const Results& results, ResultIndex index) const;

 private:
  static constexpr std::array kTopics{Topic::kFixing, Topic::kHedge, Topic::kExercise};
  static constexpr std::size_t kMaxRows = 16'384;  // of a topic, which bounds the memory

  struct Rows {
    std::vector<std::optional<WrittenEvent>> events;
    std::size_t visited = 0;  // the rows before this are written, or need no event
  };

  [[nodiscard]] static std::size_t PlaceOf(Topic topic) noexcept;
  [[nodiscard]] bool IsSame(const Results& results, ResultIndex index) const;

  Results written_;
  std::array<Rows, kTopics.size()> rows_;
};

}  // namespace fxfix
