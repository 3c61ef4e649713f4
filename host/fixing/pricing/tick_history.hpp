// Sorts the tape's marks into a trail for each window.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <tuple>

#include "host/fixing/windows/evidence.hpp"
#include "host/fixing/windows/tick_log.hpp"

namespace fxfix {

class Trails {
 public:
  void Add(const Mark& mark);
  // Takes all that is on it.
  void Add(Tape& tape);
  void Add(const FixingPlan& plan, Trail trail);
  void ForgetBefore(Date date);

  // It will never change, so another thread may read it. Empty if nothing was noted.
  [[nodiscard]] std::shared_ptr<const Trail> Lend(const Evidence& evidence) const;

 private:
  using Key = std::tuple<Timestamp, Timestamp, Symbol>;

  struct Kept {
    Date date{};
    std::shared_ptr<Trail> trail;
    std::shared_ptr<const Trail> when_overdue;
    mutable bool is_lent = false;  // so it is copied before it grows
  };

  std::map<Key, Kept> trails_;
  std::array<Kept*, kSlotCount> by_slot_{};
};

}  // namespace fxfix
