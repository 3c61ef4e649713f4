// What a live run keeps and shows beside its events: the store, the journal and the page. Each is
// optional, and once it has started none can hold up a result.
#pragma once

#include "host/app/live/control_loop.hpp"
#include "host/record/journal/journal.hpp"
#include "host/record/store/store_writer.hpp"

namespace fxfix {

class Annexes {
 public:
  // Throws Error if one cannot start. The bell wakes the control thread.
  Annexes(const Settings& settings, const Rulebook& rules, ControlLoop& control_loop,
          const Wakeup& wakeup);
  Annexes(const Annexes&) = delete;
  Annexes& operator=(const Annexes&) = delete;
  ~Annexes() { stop_.Signal(); }

  // Returns how many packets the journal gave back. The path must outlive this.
  std::uint64_t Resume(PacketPath& path, Now now);
  [[nodiscard]] std::optional<std::string> PageUrl() const;

  // On the control thread, after each step.
  void Tend(Now now);
  // Once capture has ended, and the controller has had its last findings.
  void Finish(Now now);

 private:
  const Settings& settings_;
  ControlLoop& control_loop_;
  std::optional<Journal> journal_;
  std::optional<StoreWriter> store_writer_;
  std::optional<HttpSite> site_;
  Timestamp next_page_status_;
  Wakeup stop_;
  std::jthread journal_writer_;
};

}  // namespace fxfix
