// Puts a live run's results into the store. A thread of its own waits for the disk.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "host/base/os/descriptor.hpp"
#include "host/output/events/output_event.hpp"
#include "host/output/formats/day.hpp"
#include "host/record/store/store.hpp"

namespace fxfix {

class StoreWriter final : public ResultSink {
 public:
  // Throws Error if the file is no store. A full disk is only trouble, and is tried again each
  // second. The bell is rung when there is news.
  StoreWriter(std::string path, const Rulebook& rules, const Wakeup& wakeup);
  ~StoreWriter() override;

  // The final fixings of the last day that it held at the start. They are valid until Keep is
  // called.
  [[nodiscard]] std::vector<FixingRecord> TakeFoundFinal() noexcept {
    return std::move(found_final_);
  }

  // Whatever in it has ended and is not as it was. It does not wait.
  void OnResults(const ResultUpdate& update) override;
  // Until all is stored, or has failed once more.
  void Drain();

  [[nodiscard]] std::vector<OutputEvent> TakeEvents();
  [[nodiscard]] std::optional<std::string> Failure() const;

 private:
  struct Batch {
    std::string source;
    std::vector<FixingRecord> fixing_records;
    std::shared_ptr<const DayResults> day;  // null if a later batch has the day's decisions
    int refusals = 0;                       // that were not the disk's doing
  };

  // Weeks of them, at the usual few a day.
  static constexpr std::size_t kMaxWaiting = 1'024;

  [[nodiscard]] Store& OpenStore();
  void Work();
  [[nodiscard]] std::optional<std::string> TryToWrite(Batch& batch);
  void Write(Batch& batch);
  void Acknowledge(const std::vector<Receipt>& receipts);

  std::string path_;

  const Rulebook& rules_;
  const Wakeup& wakeup_;
  std::optional<Store> store_;
  std::vector<FixingRecord> found_final_;

  // The writer's: the digest that this run last stored for each subject.
  std::map<std::pair<Date, std::string>, std::string> said_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Batch> waiting_;
  std::vector<OutputEvent> events_;
  std::optional<std::string> failure_;
  std::optional<std::string> given_up_;
  std::uint64_t failures_ = 0;
  bool is_writing_ = false;
  bool is_stopping_ = false;
  std::jthread writer_;
};

}  // namespace fxfix
