// Turns the board into news: each fixing, decision and hedge that is not as it was last told.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "host/exercise/exercise.hpp"
#include "host/output/events/output_event.hpp"

namespace fxfix {

class Announcer {
 public:
  using Tell = std::function<void(const OutputEvent&)>;

  void Announce(const std::vector<Fixing>& fixings, const Tell& tell);
  // `book` counts the readings of the positions file. An undecided position is told again only when
  // its likely outcome changes, and not with every move of the price.
  void Announce(const ExerciseReport& report, std::int64_t book, const Tell& tell);

  // All that is announced next will be news.
  void ForgetFixings() { fixings_.clear(); }
  void ForgetPositions() {
    exercises_.clear();
    hedges_.clear();
  }

 private:
  using Gist = std::tuple<std::optional<Status>, bool, std::optional<Decision>, bool,
                          std::optional<Decimal>>;

  std::map<std::string, std::string> fixings_;
  std::map<const Position*, Gist> exercises_;
  std::map<std::string, std::string> hedges_;
};

}  // namespace fxfix
