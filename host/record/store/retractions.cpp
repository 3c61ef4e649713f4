#include "host/record/store/retractions.hpp"

#include <algorithm>

#include "host/fixing/pricing/valuation.hpp"

namespace fxfix {
namespace {

bool IsContradicted(const FixingInput& source, const Assumptions& assumptions) {
  const Evidence& evidence = source.evidence;
  Flaws found;
  evidence.contradictions.AddTo(found);
  if (found.disorder || found.disputed || found.dropped) return true;
  // The other contradictions may come from what this run did not see.
  const Flaws& flaws = evidence.flaws;
  if (flaws.never_seen || flaws.channel_absent || flaws.complete_from || flaws.proven_until ||
      flaws.lost_packets != 0 || flaws.restarted)
    return false;
  return found.missed || found.unmatched ||
         (found.book_unknown &&
          Value(evidence, source.Spot(), assumptions, assumptions.reading).consulted_book);
}

// The store keeps flaws, and not which of them were contradictions: they are those that came later.
void AddLaterFlaws(const FixingRecord& before, const FixingRecord& after,
                   std::map<FixingKey, Contradictions>& to) {
  for (std::size_t input = 0; input < std::min(before.inputs.size(), after.inputs.size());
       ++input) {
    const Evidence& evidence = after.inputs[input].evidence;
    for (std::size_t i = 0; i < Contradictions::kFlaws.size(); ++i) {
      const auto flaw = Contradictions::kFlaws[i];
      if (evidence.flaws.*flaw && !(before.inputs[input].evidence.flaws.*flaw))
        to[evidence.plan.Key()].bits |= 1U << i;
    }
  }
}

}  // namespace

bool IsRetraction(const FixingRecord& record) {
  return record.fixing.status != Status::kFinal && !record.fixing.IsUnderWay() &&
         std::ranges::any_of(record.Sources(), [&](const FixingInput& source) {
           return IsContradicted(source, record.rules->assumptions);
         });
}

std::map<FixingKey, Contradictions> FindRetractions(Store& store, Date date) {
  std::map<FixingKey, Contradictions> found;
  const auto revisions = store.Find(RevisionKind::kFixing, {.date = date, .all = true});
  const Revision* last_final = nullptr;
  for (const Revision& revision : revisions) {
    if (revision.IsFinal()) {
      if (revision.took_force) last_final = &revision;
    } else if (revision.in_force && last_final != nullptr &&
               last_final->subject == revision.subject) {
      AddLaterFlaws(store.RecordOf(*last_final), store.RecordOf(revision), found);
    }
  }
  return found;
}

std::map<std::string, std::string> FindWithdrawn(Store& store, RevisionKind kind,
                                                 std::span<const FixingRecord> records) {
  std::map<std::string, std::string> digests;
  for (const FixingRecord& record : records) {
    if (!IsRetraction(record)) continue;
    for (const Revision& revision : store.Find(kind, {record.fixing.date})) {
      const bool is_withdrawn =
          kind == RevisionKind::kFixing
              ? revision.IsFinal() && revision.subject == record.fixing.Subject()
              : !store.FindOutdated({&revision, 1}).empty();
      if (is_withdrawn) digests[revision.subject] = revision.digest;
    }
  }
  return digests;
}

}  // namespace fxfix
