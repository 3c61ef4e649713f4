// The tracker's two records: an instrument, and one of its windows.
#pragma once

#include <optional>

#include "host/base/values/bounded_vector.hpp"
#include "host/fixing/windows/evidence.hpp"

namespace fxfix {

struct Subject {
  InlineVector<Slot, 12> slots;
  std::optional<ChannelIndex> channel;
  Quote top;  // empty while unknown
  Timestamp top_time;
  std::optional<Timestamp> unknown_from = kMinTime;  // of the top, which is unknown still
  std::optional<Timestamp> doubt_from;               // of the first hole not yet settled
  Symbol symbol;
  std::optional<Instrument> instrument;
};

struct Observation {
  enum class Phase : std::uint8_t { kFree, kPlanned, kBegun, kClosed };

  Window window;  // as counted, which an assumption can shift from the plan's by a nanosecond
  Phase phase = Phase::kFree;
  bool touched = false;  // by the input
  InstrumentIndex instrument_index{};
  // Holes that the instrument's RptSeq may yet show to be harmless.
  std::uint64_t doubtful_packets = 0;
  bool doubtful_restart = false;
  Evidence evidence;
  Flaws posted_flaws;
  std::optional<Stage> previewed;

  [[nodiscard]] bool IsOpen() const noexcept {
    return phase == Phase::kPlanned || phase == Phase::kBegun;
  }

  void Doubt(const Hole& hole) noexcept {
    if (!hole.span.Overlaps(window)) return;
    doubtful_packets += hole.packets;
    doubtful_restart = doubtful_restart || hole.packets == 0;
  }

  void SettleDoubts(bool confirmed) noexcept {
    if (confirmed) AddDoubtsTo(evidence.flaws);
    doubtful_packets = 0;
    doubtful_restart = false;
  }

  // What is in doubt counts as a flaw until it is cleared.
  [[nodiscard]] Flaws FlawsNow(const Subject& subject) const noexcept {
    Flaws flaws = evidence.flaws;
    AddDoubtsTo(flaws);
    for (const auto& from : {subject.unknown_from, subject.doubt_from}) {
      flaws.book_unknown = flaws.book_unknown || (from && *from < window.end);
    }
    return flaws;
  }

 private:
  void AddDoubtsTo(Flaws& flaws) const noexcept {
    flaws.lost_packets += doubtful_packets;
    flaws.restarted = flaws.restarted || doubtful_restart;
  }
};

}  // namespace fxfix
