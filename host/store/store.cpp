#include "host/store/store.hpp"

#include "host/store/decision_rows.hpp"
#include "host/store/evidence_rows.hpp"
#include "host/store/fixing_rows.hpp"

namespace fxfix {

std::string_view StoreFormat1();

Store::Store(const std::string& path, Access access, Duration patience)
    : database_(path, access, std::array{StoreFormat1()}, patience) {}

std::vector<Receipt> Store::Put(std::span<const Dossier> dossiers, const Attribute& attribute) {
  std::vector<Receipt> receipts;
  database_.Transact([&] {
    for (const Dossier& dossier : dossiers) {
      if (dossier.fixing.IsUnderWay()) continue;
      Revision draft = DraftRevision(dossier);
      draft.provenance = attribute(draft);
      receipts.push_back(KeepFixing(database_, dossier, std::move(draft)));
    }
  });
  return receipts;
}

std::vector<Receipt> Store::Put(const Decisions& decisions, const Rulebook& rules,
                                const Attribute& attribute) {
  std::vector<DecisionsPart> parts = SplitDecisions(decisions);
  std::vector<Receipt> receipts;
  database_.Transact([&] {
    for (DecisionsPart& part : parts) {
      part.draft.provenance = attribute(part.draft);
      receipts.push_back(KeepDecisions(database_, decisions, part, rules));
    }
  });
  return receipts;
}

std::vector<Receipt> Store::Merge(Store& other) {
  std::vector<Receipt> receipts;
  // A damaged revision must not pass for a sound one with another digest.
  const auto adopt = [&](Revision& draft, const Revision& revision) {
    if (draft.digest != revision.digest || draft.subject != revision.subject)
      throw Error("{}: the store is damaged: {} does not match its digest", other.Path(),
                  Printable(revision.subject));
    draft.provenance = revision.provenance;
  };
  // The decisions are listed first, so that a store that is growing has the fixings of them all.
  const auto all_decisions = other.Find(RevisionKind::kDecisions, {.all = true});
  database_.Transact([&] {
    for (const Revision& revision : other.Find(RevisionKind::kFixing, {.all = true})) {
      const Dossier dossier = other.DossierOf(revision);
      Revision draft = DraftRevision(dossier);
      adopt(draft, revision);
      receipts.push_back(KeepFixing(database_, dossier, std::move(draft)));
    }
    for (const Revision& revision : all_decisions) {
      const Decisions decisions = other.DecisionsOf({&revision, 1});
      std::vector<DecisionsPart> parts = SplitDecisions(decisions);
      parts.resize(1);
      adopt(parts.front().draft, revision);
      receipts.push_back(
          KeepDecisions(database_, decisions, parts.front(), other.RulesOf(revision)));
    }
  });
  return receipts;
}

std::vector<Revision> Store::Find(RevisionKind kind, const RevisionQuery& query) {
  return FindRevisions(database_, kind, query);
}

std::optional<Date> Store::TryFindLastDate() {
  std::optional<Date> last;
  database_.ForEach("SELECT max(date) AS date FROM revisions WHERE kind = 'fixing'", {},
                    [&](const Row& row) { last = row.Maybe("date", &Row::AsDate); });
  return last;
}

Fixing Store::FixingOf(const Revision& revision) { return LoadFixing(database_, revision); }

Dossier Store::DossierOf(const Revision& revision) {
  Dossier dossier{FixingOf(revision), {}, &RulesOf(revision)};
  dossier.exhibits = LoadExhibits(database_, revision.id, dossier.fixing, *dossier.rules);
  return dossier;
}

Decisions Store::DecisionsOf(std::span<const Revision> revisions) {
  return LoadDecisions(database_, revisions);
}

const Rulebook& Store::RulesOf(const Revision& revision) {
  const auto found = rulebooks_.find(revision.rulebook);
  if (found != rulebooks_.end()) return found->second;
  return rulebooks_.emplace(revision.rulebook, LoadStoredRulebook(database_, revision.rulebook))
      .first->second;
}

void Store::CheckFile() {
  database_.ForEach("PRAGMA integrity_check(1)", {}, [&](const Row& row) {
    const std::string finding = row.Text(row.FirstKey());
    if (finding != "ok") throw Error("{}: the store is damaged: {}", Path(), Printable(finding));
  });
  database_.ForEach("PRAGMA foreign_key_check", {}, [&](const Row& row) {
    throw Error("{}: the store is damaged: a row of {} is missing", Path(),
                Printable(row.Text("parent")));
  });
}

}  // namespace fxfix
