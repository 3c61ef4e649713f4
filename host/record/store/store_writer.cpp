#include "host/record/store/store_writer.hpp"

#include <pthread.h>

#include "host/base/os/clocks.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/json.hpp"

namespace fxfix {
namespace {

constexpr Duration kTryAgainAfter = std::chrono::seconds{1};

// Else one damaged row would keep every later day out too.
constexpr int kMostRefusals = 3;

std::string InTrouble(const std::exception& error) {
  return fmt::format("{}; results are published all the same, and wait in memory to be stored",
                     error.what());
}

}  // namespace

Archive::Archive(std::string path, std::string source, const Rulebook& rules, const Bell& bell)
    : path_(std::move(path)), source_(std::move(source)), rules_(rules), bell_(bell) {
  try {
    Store& store = OpenStore();
    for (const Revision& revision : store.Find(RevisionKind::kFixing, {store.TryFindLastDate()})) {
      if (revision.IsFinal()) found_final_.push_back(store.DossierOf(revision));
    }
  } catch (const Error& error) {
    // Once it is known to be our store, nothing in it may keep the appliance from starting.
    if (!store_ && dynamic_cast<const DiskTrouble*>(&error) == nullptr) throw;
    trouble_ = InTrouble(error);
    if (!store_) waiting_.emplace_back();
    found_final_.clear();
  }
  writer_ = std::jthread([this] { Work(); });
}

Archive::~Archive() {
  const std::scoped_lock lock(mutex_);
  is_stopping_ = true;
  changed_.notify_all();
}

Store& Archive::OpenStore() {
  return store_ ? *store_ : store_.emplace(path_, Store::Access::kWrite, kTryAgainAfter);
}

void Archive::Keep(const std::shared_ptr<const DayResults>& day) {
  const auto before = std::exchange(edition_, {day->date, day->edition});
  if (before.first != day->date) seen_.clear();
  Batch batch{.decided = day};
  for (const Dossier& dossier : day->dossiers) {
    if (dossier.fixing.IsUnderWay()) continue;
    const std::string text = ToJson(FixingsSection({dossier.fixing}).row(0));
    if (std::exchange(seen_[dossier.fixing.Subject()], text) != text)
      batch.dossiers.push_back(dossier);
  }
  if (batch.dossiers.empty() && before == edition_) return;

  const std::scoped_lock lock(mutex_);
  for (Batch& earlier : waiting_) {
    if (earlier.decided && earlier.decided->date == day->date) earlier.decided.reset();
  }
  std::erase_if(waiting_,
                [](const Batch& earlier) { return earlier.dossiers.empty() && !earlier.decided; });
  if (waiting_.size() >= kMaxWaiting) waiting_.pop_front();
  waiting_.push_back(std::move(batch));
  changed_.notify_all();
}

void Archive::Work() {
  pthread_setname_np(pthread_self(), "fxfix-store");
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return is_stopping_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    Batch batch = std::move(waiting_.front());
    waiting_.pop_front();
    is_writing_ = true;
    lock.unlock();
    const std::optional<std::string> trouble = TryToWrite(batch);
    lock.lock();
    is_writing_ = false;
    trouble_ = trouble;
    changed_.notify_all();
    if (!trouble) continue;
    ++failures_;
    if (batch.refusals < kMostRefusals) {
      waiting_.push_front(std::move(batch));
    } else {
      given_up_ =
          path_ + ": it refused some results, which are not stored; `fxfix verify` may say why";
    }
    bell_.Ring();
    if (changed_.wait_for(lock, kTryAgainAfter, [&] { return is_stopping_; })) return;
  }
}

std::optional<std::string> Archive::TryToWrite(Batch& batch) {
  try {
    Write(batch);
    return std::nullopt;
  } catch (const DiskTrouble& trouble) {
    return InTrouble(trouble);
  } catch (const std::exception& error) {
    // Another file may have taken its place. While none can be opened, no result is at fault.
    if (store_) ++batch.refusals;
    store_.reset();
    return InTrouble(error);
  }
}

// The fixings go first, so that a large book does not keep them from the disk.
void Archive::Write(Batch& batch) {
  const Timestamp now = ReadClocks().wall;
  const auto attribute = [&](const Revision& revision) {
    const auto said = said_.find({revision.date, revision.subject});
    const bool has_changed = said != said_.end() && said->second != revision.digest;
    return Provenance{now, source_, has_changed ? std::optional(said->second) : std::nullopt};
  };
  Store& store = OpenStore();
  if (!batch.dossiers.empty()) Acknowledge(store.Put(batch.dossiers, attribute));
  batch.dossiers.clear();
  if (!batch.decided) return;
  Acknowledge(
      store.Put(batch.decided->decisions,
                batch.decided->is_whole_book ? std::set{batch.decided->date} : std::set<Date>{},
                rules_, attribute));
  said_.erase(said_.begin(), said_.lower_bound({batch.decided->date, ""}));
  batch.decided.reset();
}

void Archive::Acknowledge(const std::vector<Receipt>& receipts) {
  const std::scoped_lock lock(mutex_);
  for (const auto& [revision, is_new, contradicts] : receipts) {
    const bool has_changed =
        std::exchange(said_[{revision.date, revision.subject}], revision.digest) != revision.digest;
    if (!is_new && !has_changed) continue;
    news_.push_back({Topic::kStored,
                     revision.subject,
                     {{"kind", NameOf(revision.kind)},
                      {"subject", revision.subject},
                      {"date", revision.date},
                      {"symbol", revision.symbol},
                      {"revision", revision.number},
                      {"in_force", revision.in_force},
                      {"digest", revision.digest}}});
  }
  bell_.Ring();
}

void Archive::Drain() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&, before = failures_] {
    return failures_ != before || (waiting_.empty() && !is_writing_);
  });
}

std::vector<News> Archive::TakeNews() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(news_, {});
}

std::optional<std::string> Archive::Trouble() const {
  const std::scoped_lock lock(mutex_);
  return trouble_ ? trouble_ : given_up_;
}

}  // namespace fxfix
