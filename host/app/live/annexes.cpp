#include "host/app/live/annexes.hpp"

#include <pthread.h>

namespace fxfix {

Annexes::Annexes(const Settings& settings, const Rulebook& rules, Controller& controller,
                 const Bell& bell)
    : settings_(settings), controller_(controller) {
  if (settings.journal) journal_.emplace(*settings.journal);
  if (settings.store) {
    archive_.emplace(*settings.store, "the live feed at " + settings.name, rules, bell);
    for (const Dossier& dossier : archive_->TakeFoundFinal()) controller.Remember(dossier);
  }
  if (settings.http) showcase_.emplace(*settings.http);
  if (!archive_ && !showcase_) return;
  controller.ShowTo([this](const std::shared_ptr<const DayResults>& day) {
    if (archive_) archive_->Keep(day);
    if (showcase_) showcase_->Show(day);
  });
}

std::uint64_t Annexes::Resume(PacketPath& path, Now now) {
  if (!journal_) return 0;
  const std::uint64_t packets =
      journal_->Attach(path, controller_.AllTrails(), settings_.channels, now.wall);
  journal_writer_ = std::jthread([this] {
    pthread_setname_np(pthread_self(), "fxfix-journal");
    for (; !stop_.Await({}); journal_->Await(stop_)) journal_->Write(ReadClocks());
    journal_->Finish(ReadClocks());
  });
  return packets;
}

std::optional<std::string> Annexes::PageUrl() const {
  return showcase_ ? std::optional(showcase_->Url()) : std::nullopt;
}

void Annexes::Tend(Now now) {
  Alarms& alarms = controller_.StandingAlarms();
  if (journal_) alarms.Set(Alarm::kJournalFailed, "", journal_->Trouble());
  if (archive_) {
    alarms.Set(Alarm::kStoreFailed, "", archive_->Trouble());
    for (const News& news : archive_->TakeNews()) controller_.Tell(news);
  }
  if (showcase_ && now.steady >= next_vitals_) {
    next_vitals_ = now.steady + 2 * Report::kPeriod;
    showcase_->Show(controller_.ReadVitals());
  }
}

void Annexes::Finish(Now now) {
  stop_.Ring();
  if (journal_writer_.joinable()) journal_writer_.join();
  if (archive_) archive_->Drain();
  Tend(now);
}

}  // namespace fxfix
