// Asks TCP replay again for the gaps that were given up, while a window that has ended lacks them.
// It touches no socket and reads no clock, so tests run it on simulated time.
#pragma once

#include <list>

#include "host/app/live/second_pass.hpp"
#include "host/record/journal/tap.hpp"

namespace fxfix {

struct Queues;

class LateRecovery {
 public:
  using Fetch = std::function<Fetched(PacketRange, const PacketConsumer&)>;

  // Taps the path, which must outlive it. The settings must have TCP replay.
  LateRecovery(const Settings& settings, const Rulebook& rules, PacketPath& path, Queues& queues);

  // Step does this too. Call it while a journal is resumed, because the ring cannot hold one.
  void TakePackets();
  // Waits only in `fetch`. Returns how long the caller may wait, unless the ring's wakeup is
  // signalled.
  Duration Step(Timestamp steady, const Fetch& fetch, const std::stop_token& stop = {});

 private:
  struct Kept {
    Recording recording;
    WantedWindows windows;  // all that were ever wanted of it
    bool is_open = true;
    bool is_cut_short = false;  // for lack of memory
    bool needs_pass = false;
    std::optional<Timestamp> expires;  // on the steady clock
  };

  void TakeWanted();
  [[nodiscard]] bool TryMakeRoom(const Kept& growing, std::size_t bytes);
  [[nodiscard]] std::vector<PacketRange> MissingFrom(const Kept& kept) const;
  void Ask(const Fetch& fetch, const std::stop_token& stop);
  void SendRecovered();

  const Settings& settings_;
  const Rulebook& rules_;
  Queues& queues_;
  JournalTap tap_;
  std::list<Kept> kept_;  // oldest first
  std::set<FixingKey> wanted_;
  std::vector<RecoveredWindow> unsent_;

  std::size_t attempts_ = 0;  // since a window was last added to `wanted_`
  bool was_logon_refused_ = false;
  std::optional<Duration> pause_;  // starts with the next step, because an attempt takes time
  Timestamp next_attempt_;
};

}  // namespace fxfix
