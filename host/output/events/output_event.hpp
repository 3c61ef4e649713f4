// What a live run tells the world. Each piece of news is one event of its output.
#pragma once

#include <string>

#include "host/base/values/text.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

enum class Topic : std::uint8_t {
  kStart,
  kFixing,
  kExercise,
  kHedge,
  kAlarm,
  kRecovery,
  kReload,
  kStored,
  kStatus,
  kStop
};
constexpr auto NamesOf(Topic /*unused*/) {
  return NameList("start", "fixing", "exercise", "hedge", "alarm", "recovery", "reload", "stored",
                  "status", "stop");
}

struct OutputEvent {
  Topic topic = Topic::kStatus;
  std::string subject;  // later news of the same topic and subject makes this obsolete
  Record record;
};

class Audience {
 public:
  Audience() = default;
  Audience(const Audience&) = delete;
  Audience& operator=(const Audience&) = delete;
  virtual ~Audience() = default;

  // It must not wait for a reader.
  virtual void Tell(const OutputEvent& news, Timestamp time) = 0;
};

}  // namespace fxfix
