#include "host/app/live/annexes.hpp"

#include <pthread.h>

namespace fxfix {

Annexes::Annexes(const Settings& settings, const Rulebook& rules, ControlLoop& control_loop,
                 const Wakeup& wakeup)
    : settings_(settings), control_loop_(control_loop) {
  if (settings.journal) journal_.emplace(*settings.journal);
  if (settings.store) {
    store_writer_.emplace(*settings.store, "the live feed at " + settings.name, rules, wakeup);
    for (const FixingRecord& fixing_record : store_writer_->TakeFoundFinal())
      control_loop.Remember(fixing_record);
  }
  if (settings.http) site_.emplace(*settings.http);
  if (!store_writer_ && !site_) return;
  control_loop.ShowTo([this](const std::shared_ptr<const DayResults>& day) {
    if (store_writer_) store_writer_->Keep(day);
    if (site_) site_->Show(day);
  });
}

std::uint64_t Annexes::Resume(PacketPath& path, Now now) {
  if (!journal_) return 0;
  const std::uint64_t packets =
      journal_->Attach(path, control_loop_.AllTrails(), settings_.channels, now.wall);
  journal_writer_ = std::jthread([this] {
    pthread_setname_np(pthread_self(), "fxfix-journal");
    for (; !stop_.Await({}); journal_->Await(stop_)) journal_->Write(ReadClocks());
    journal_->Finish(ReadClocks());
  });
  return packets;
}

std::optional<std::string> Annexes::PageUrl() const {
  return site_ ? std::optional(site_->Url()) : std::nullopt;
}

void Annexes::Tend(Now now) {
  Alarms& alarms = control_loop_.StandingAlarms();
  if (journal_) alarms.Set(Alarm::kJournalFailed, "", journal_->Failure());
  if (store_writer_) {
    alarms.Set(Alarm::kStoreFailed, "", store_writer_->Failure());
    for (const OutputEvent& news : store_writer_->TakeEvents()) control_loop_.Tell(news);
  }
  if (site_ && now.steady >= next_page_status_) {
    next_page_status_ = now.steady + 2 * Report::kPeriod;
    site_->Show(control_loop_.ReadStatus());
  }
}

void Annexes::Finish(Now now) {
  stop_.Signal();
  if (journal_writer_.joinable()) journal_writer_.join();
  if (store_writer_) store_writer_->Drain();
  Tend(now);
}

}  // namespace fxfix
