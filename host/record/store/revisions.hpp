// Which of the results that a subject has had is in force. None is ever changed or removed.
#pragma once

#include "host/record/store/database.hpp"
#include "host/rules/rulebook.hpp"

namespace fxfix {

enum class RevisionKind : std::uint8_t { kFixing, kDecisions };
constexpr auto NamesOf(RevisionKind /*unused*/) { return NameList("fixing", "decisions"); }

struct Provenance {
  Timestamp stored_at;
  std::string source;
  // The digest that the same live run gave before. A run may take back its own word.
  std::optional<std::string> supersedes;
  bool reinstates = false;  // it is to be in force even if it was once before, and was corrected
};

struct Revision {
  // The least of a final fixing, and that of decisions with none undecided.
  static constexpr std::int64_t kFullMerit = std::int64_t{1} << 62;

  RevisionKind kind = RevisionKind::kFixing;
  std::string subject;
  Date date{};
  Symbol symbol;
  std::string digest;
  std::int64_t merit = 0;
  Provenance provenance;
  bool may_take_force = true;  // not if it comes from a store where it is not in force

  // The store gives these.
  std::int64_t id = 0;
  std::int64_t number = 0;
  std::int64_t rulebook = 0;
  bool took_force = false;
  bool in_force = false;
  bool is_as_sealed = true;

  [[nodiscard]] bool IsFinal() const noexcept { return merit >= kFullMerit; }
};

struct Receipt {
  Revision revision;
  bool is_new = false;
  bool contradicts = false;  // a final one that was in force, and has another digest
};

struct RevisionQuery {
  std::optional<Date> date;
  std::optional<Symbol> symbol;
  bool all = false;  // and not only those in force
};

// By date, by the window's end, and then as they were first stored.
[[nodiscard]] std::vector<Revision> FindRevisions(Database& database, RevisionKind kind,
                                                  const RevisionQuery& query);

// Adds the revision, unless an earlier one has its digest and `says_all` that it does.
[[nodiscard]] Receipt AddRevision(Database& database, Revision revision, const Rulebook& rules,
                                  const std::function<bool(const Revision&)>& says_all);

// Throws Error if its text is not as it was stored.
[[nodiscard]] Rulebook LoadStoredRulebook(Database& database, std::int64_t id);

}  // namespace fxfix
