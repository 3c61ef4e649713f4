#include "host/store/revisions.hpp"

#include <algorithm>

#include "host/store/digest.hpp"

namespace fxfix {
namespace {

std::vector<Revision> Select(Database& database, const std::string& clauses,
                             const Database::Values& values) {
  std::vector<Revision> found;
  const auto add = [&](const Row& row) {
    found.push_back({.kind = row.Name<RevisionKind>("kind"),
                     .subject = row.Text("subject"),
                     .date = row.AsDate("date"),
                     .symbol = row.AsSymbol("symbol"),
                     .digest = row.Text("digest"),
                     .merit = row.Integer("merit"),
                     .provenance = {row.Time("stored_ns"), row.Text("source"),
                                    row.Maybe("supersedes", &Row::Text), row.Flag("reinstates")},
                     .id = row.Integer("id"),
                     .number = row.Integer("revision"),
                     .rulebook = row.Integer("rulebook"),
                     .in_force = row.Flag("stands")});
  };
  database.ForEach(
      "SELECT *, EXISTS (SELECT 1 FROM in_force WHERE id = r.id) AS stands FROM revisions AS r " +
          clauses,
      values, add);
  return found;
}

std::int64_t KeepRulebook(Database& database, const Rulebook& rules) {
  const std::string digest = DigestOf(rules);
  if (const auto id = database.TryFind("SELECT id FROM rulebooks WHERE digest = ?", {digest}))
    return *id;
  const std::int64_t id = database.Insert("rulebooks", {{"digest", digest}});
  for (std::size_t i = 0; i < rules.texts.size(); ++i)
    database.Insert("rulebook_texts",
                    {{"rulebook", id}, {"position", i}, {"toml", rules.texts[i]}});
  return id;
}

// A worse result never displaces a better one, unless its own run has taken that one back.
bool TakesForce(const Revision& revision, const std::vector<Revision>& earlier) {
  const auto standing =
      std::find_if(earlier.begin(), earlier.end(), std::mem_fn(&Revision::in_force));
  return standing == earlier.end() || revision.merit >= standing->merit ||
         revision.provenance.supersedes == standing->digest;
}

}  // namespace

std::vector<Revision> FindRevisions(Database& database, RevisionKind kind,
                                    const RevisionQuery& query) {
  return Select(
      database,
      fmt::format("WHERE kind = ?1 AND (?2 OR stands) AND {} AND (?4 IS NULL OR symbol = ?4) "
                  "ORDER BY date, (SELECT end_ns FROM fixings WHERE id = r.id), "
                  "(SELECT min(id) FROM revisions WHERE subject = r.subject), revision",
                  query.date ? "date = ?3" : "?3 IS NULL"),
      {NameOf(kind), query.all, query.date, query.symbol});
}

Receipt AddRevision(Database& database, Revision revision, const Rulebook& rules,
                    const std::function<bool(const Revision&)>& says_all) {
  const auto earlier =
      Select(database, "WHERE subject = ? ORDER BY stands DESC, revision DESC", {revision.subject});
  const Provenance& provenance = revision.provenance;
  revision.in_force = TakesForce(revision, earlier);
  const bool insists = revision.in_force && (provenance.reinstates || provenance.supersedes);
  for (const Revision& old : earlier) {
    if (old.digest != revision.digest || !says_all(old)) continue;
    // The same time shows that this very revision has been merged before.
    if (!insists || old.in_force || old.provenance.stored_at == provenance.stored_at) return {old};
  }

  for (const Revision& old : earlier) revision.number = std::max(revision.number, old.number);
  ++revision.number;
  revision.rulebook = KeepRulebook(database, rules);
  revision.id = database.Insert("revisions", {{"kind", NameOf(revision.kind)},
                                              {"subject", revision.subject},
                                              {"revision", revision.number},
                                              {"date", revision.date},
                                              {"symbol", revision.symbol},
                                              {"digest", revision.digest},
                                              {"merit", revision.merit},
                                              {"took_force", revision.in_force},
                                              {"stored_ns", InNanoseconds(provenance.stored_at)},
                                              {"source", provenance.source},
                                              {"supersedes", provenance.supersedes},
                                              {"reinstates", provenance.reinstates},
                                              {"rulebook", revision.rulebook}});
  return {std::move(revision), true};
}

Rulebook LoadStoredRulebook(Database& database, std::int64_t id) {
  Rulebook stored;
  database.ForEach("SELECT toml FROM rulebook_texts WHERE rulebook = ? ORDER BY position", {id},
                   [&](const Row& row) { stored.texts.push_back(row.Text("toml")); });
  if (stored.texts.empty() ||
      !database.TryFind("SELECT id FROM rulebooks WHERE id = ? AND digest = ?",
                        {id, DigestOf(stored)})) {
    throw Error("{}: the store is damaged: a rulebook is not as it was stored", database.Path());
  }
  return ParseRulebook(stored.texts, database.Path() + ", its rulebook");
}

}  // namespace fxfix
