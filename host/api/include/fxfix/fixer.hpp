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

// For one thread. It starts no thread, opens no socket and reads no clock: it goes by the packets'
// own times. Whatever fails throws std::runtime_error, which names the file, the place and the
// cause.
class [[gnu::visibility("default")]] Fixer {
 public:
  // The files are those of `fxfix replay`. An empty path is none.
  struct Options {
    std::string spot{};
    std::string positions{};
    std::string channels{};  // CME's config.xml
    std::vector<std::string>
        definitions{};  // else from the feed, whose definitions must come first
    std::vector<std::string> rules{};
    std::vector<std::string> symbols{};      // in place of the nearby futures
    std::chrono::milliseconds gap_hold{50};  // how long a gap waits for the other line
    std::chrono::milliseconds indicative_period{250};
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

  struct Fixing {
    std::string_view symbol;
    Time window_start;
    Time window_end;
    Status status = Status::kUnavailable;
    int tier = 0;  // zero for a cross
    std::string_view method;
    std::optional<Price> price;
    std::optional<Price> published;      // CME's own
    std::span<const std::string> notes;  // why it is not final, and anything else worth knowing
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
    std::int64_t futures = 0;    // held before, and from decided options
    std::int64_t undecided = 0;  // positions
  };

  // Of the latest day. All that it points to is valid until the next Collect.
  struct Results {
    std::span<const Fixing> fixings;
    std::span<const Decision> decisions;
    std::span<const Hedge> hedges;
    std::string_view failure;  // why no position could be decided, as when a strike is mistyped
  };

  explicit Fixer(const Options& options);
  Fixer(const Fixer&) = delete;
  Fixer& operator=(const Fixer&) = delete;
  ~Fixer();

  // Give it both lines and the snapshot and definition feeds, as they come. These never allocate.
  // True means that the results may have changed, and it is time to Collect.
  [[nodiscard]] bool OnFrame(std::span<const std::byte> ethernet) noexcept;
  // The group and the port that it was sent to, in the host's byte order.
  [[nodiscard]] bool OnDatagram(std::uint32_t group, std::uint16_t port,
                                std::span<const std::byte> payload) noexcept;
  // The input has ended, so each window closes as it stands.
  void Finish() noexcept;

  [[nodiscard]] Results Collect();

  // A window that has ended keeps the rate that it had. If the file is bad, the old rates stay.
  void LoadSpot(const std::string& path);

  [[nodiscard]] static std::string_view NameOf(Status status) noexcept;
  [[nodiscard]] static std::string_view NameOf(Outcome outcome) noexcept;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fxfix
