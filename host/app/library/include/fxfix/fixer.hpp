// fxfix in your own process: MDP 3.0 packets in, fixings and decisions out.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fxfix {

// For one thread. It opens no socket and reads no clock, and only its constructor may start a
// thread, while it reads a large file. Whatever fails throws std::runtime_error, which names the
// file, the place and the cause.
class [[gnu::visibility("default")]] Fixer {
 public:
  // The files are the same as for `fxfix replay`. An empty path means no file.
  struct Options {
    std::string spot{};
    std::string positions{};
    std::string channels{};  // CME's config.xml
    // Without these, definitions are taken from the feed, where they must come first.
    std::vector<std::string> definitions{};
    std::vector<std::string> rules{};
    std::vector<std::string> symbols{};      // in place of the nearby futures
    std::chrono::milliseconds gap_hold{50};  // how long a gap waits for the other line
    std::chrono::milliseconds indicative_period{250};
    std::string date_order{};    // "dmy" or "mdy", if a CSV's dates could be either
    std::string decimal_mark{};  // "point" or "comma", if its numbers could have either
    // Any of these too: "settlement", "london-marker", "equity-fixing", and those that `rules` add.
    std::vector<std::string> procedures{"fx-fixing"};
  };

  using Time = std::chrono::sys_time<std::chrono::nanoseconds>;

  // units x 10^-places, in conventional units
  struct Price {
    std::int64_t units = 0;
    int places = 0;
    [[nodiscard]] std::string ToString() const;
  };

  // Only kFinal is exact.
  enum class Status : std::uint8_t { kFinal, kIncomplete, kUnavailable, kIndicative, kProvisional };

  // Another reading of the rules, which would change the tier or the price.
  struct Doubt {
    std::string_view reading;  // "rounding=tick", or "count=lots rounding=tick"
    int tier = 0;
    std::optional<Price> price;
  };

  struct Fixing {
    std::string_view symbol;
    Time window_start;
    Time window_end;
    Status status = Status::kUnavailable;
    // Its status or price differs from the last Collect. Even a final fixing changes if the
    // exchange corrects a trade or a loss is detected later.
    bool has_changed = false;
    int tier = 0;  // zero for a cross
    std::string_view method;
    std::optional<Price> price;
    std::optional<Price> published;      // CME's own
    std::span<const std::string> notes;  // why it is not final, and anything else worth knowing
    std::span<const Doubt> doubts;
    std::string_view procedure{};
  };

  enum class Outcome : std::uint8_t { kExercised, kAssigned, kAbandoned, kUndecided };

  struct Decision {
    std::size_t line = 0;      // in the positions file
    std::int64_t futures = 0;  // only likely, while it is undecided
    Outcome outcome = Outcome::kUndecided;
    bool in_doubt = false;  // another reading of the rules would flip it
  };

  struct Hedge {
    std::string_view account;
    std::string_view underlying;
    std::int64_t futures = 0;         // held before, and from decided options
    std::int64_t likely_futures = 0;  // with the likely outcomes of undecided options too
    std::int64_t undecided = 0;       // positions
    bool in_doubt = false;
  };

  // All results of the latest day, not only the changes. Valid until the next Collect.
  struct Results {
    std::span<const Fixing> fixings;
    std::span<const Decision> decisions;
    std::span<const Hedge> hedges;
    std::string_view failure;  // why no position could be decided, if none could
  };

  explicit Fixer(const Options& options);
  Fixer(const Fixer&) = delete;
  Fixer& operator=(const Fixer&) = delete;
  ~Fixer();

  // Pass both lines and the snapshot and definition feeds, as they arrive. These calls never
  // allocate. True means that the results may have changed, and it is time to Collect.
  [[nodiscard]] bool OnFrame(std::span<const std::byte> ethernet) noexcept;
  // The group and the port that it was sent to, in the host's byte order.
  [[nodiscard]] bool OnDatagram(std::uint32_t group, std::uint16_t port,
                                std::span<const std::byte> payload) noexcept;
  // Optional, for a live feed. A window that has ended by this clock but not by the feed is
  // provisional, and a minute later incomplete. A final fixing never depends on this clock.
  [[nodiscard]] bool OnClock(Time now) noexcept;
  // Optional, for a live feed: call it when idle, about once a millisecond. Within a second of a
  // window's end it prepares that window's results and keeps them in the caches, so that the
  // Collect after the closing packet does only what has changed since. It changes no result.
  void Rehearse(Time now);
  // Call at the end of the input, to close every open window. Then Collect once more.
  void Finish() noexcept;

  [[nodiscard]] Results Collect();
  // A stable code, such as "packets_lost", for each note of a fixing from the last Collect.
  [[nodiscard]] std::vector<std::string_view> NoteCodes(const Fixing& fixing) const;
  // For `decisions[index]` of the last Collect: why it is undecided, and what only the option's
  // definition could settle. Empty if there is nothing to say.
  [[nodiscard]] std::string DecisionNote(std::size_t index) const;

  // Each replaces the previous file's contents, unless the new file is invalid. Collect afterwards.
  void LoadPositions(const std::string& path);
  // A window that has ended, by the feed or by `now`, keeps the rate that it had.
  void LoadSpot(const std::string& path, Time now);

  [[nodiscard]] static std::string_view NameOf(Status status) noexcept;
  [[nodiscard]] static std::string_view NameOf(Outcome outcome) noexcept;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fxfix
