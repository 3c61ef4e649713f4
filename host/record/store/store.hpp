// The durable record of fixings, their evidence and the decisions made against them.
#pragma once

#include <set>

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/exercise_report.hpp"
#include "host/record/store/revisions.hpp"

namespace fxfix {

// Whatever goes wrong throws Error, with the path. What is loaded must not outlive the store.
class Store {
 public:
  using Access = Database::Access;
  // Says where a revision, which has all else, comes from.
  using Attribute = std::function<Provenance(const Revision&)>;

  // `patience` is how long it waits for another writer.
  Store(const std::string& path, Access access, Duration patience = std::chrono::minutes{5});

  [[nodiscard]] const std::string& Path() const noexcept { return database_.Path(); }

  // Each of these keeps all or nothing. Fixings that are under way are passed over.
  std::vector<Receipt> Put(std::span<const FixingRecord> fixing_records,
                           const Attribute& attribute);
  // On those dates they are the whole book, so a future that they lack no longer has any.
  std::vector<Receipt> Put(const Decisions& decisions, const std::set<Date>& whole_on,
                           const Rulebook& rules, const Attribute& attribute);
  // Every revision of the other. Only those in force there can take force here.
  std::vector<Receipt> Merge(Store& other);

  [[nodiscard]] std::vector<Revision> Find(RevisionKind kind, const RevisionQuery& query = {});
  [[nodiscard]] std::optional<Date> TryFindLastDate();
  [[nodiscard]] Fixing FixingOf(const Revision& revision);
  [[nodiscard]] FixingRecord RecordOf(const Revision& revision);
  [[nodiscard]] Decisions DecisionsOf(std::span<const Revision> revisions);
  [[nodiscard]] const Rulebook& RulesOf(const Revision& revision);

  // In words, each price at which these decisions were made and that is no longer the one in force.
  [[nodiscard]] std::vector<std::string> FindOutdated(std::span<const Revision> decisions);

  // Throws Error if SQLite finds the file itself damaged.
  void CheckFile();

 private:
  Database database_;
  std::map<std::int64_t, Rulebook> rulebooks_;
};

}  // namespace fxfix
