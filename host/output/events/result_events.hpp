// Makes the event of each fixing, hedge and decision.
#pragma once

#include <optional>

#include "host/control/result_sink.hpp"
#include "host/output/events/output_event.hpp"

namespace fxfix {

// Names one result by its place in its list.
struct ResultIndex {
  Topic topic = Topic::kFixing;  // or kHedge or kExercise
  std::size_t row = 0;
};

class ResultEvents {
 public:
  explicit ResultEvents(const ResultUpdate& update) : update_(update) {}

  [[nodiscard]] const Results& Now() const noexcept { return update_.now; }
  [[nodiscard]] std::size_t Count(Topic topic) const noexcept;
  [[nodiscard]] bool HasChanged(ResultIndex index) const;
  [[nodiscard]] OutputEvent Make(ResultIndex index);

 private:
  const ResultUpdate& update_;
  // Made only when needed, because the text of most events is prepared.
  std::optional<Section> fixings_;
  std::optional<Section> hedges_;
  std::optional<Section> exercises_;
};

}  // namespace fxfix
