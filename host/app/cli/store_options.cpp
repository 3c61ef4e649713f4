#include "host/app/cli/store_options.hpp"

#include <algorithm>

#include "host/app/cli/values.hpp"
#include "host/output/formats/fixing_report.hpp"

namespace fxfix {
namespace {

std::string DescribeReceipts(const std::vector<Receipt>& receipts) {
  const auto count = [&](RevisionKind kind) {
    return std::count_if(receipts.begin(), receipts.end(), [&](const Receipt& receipt) {
      return receipt.is_new && receipt.revision.kind == kind;
    });
  };
  const auto sets = count(RevisionKind::kDecisions);
  if (count(RevisionKind::kFixing) + sets == 0) return "nothing is new";
  return fmt::format("{}{} added", Counted(count(RevisionKind::kFixing), "fixing"),
                     sets == 0 ? "" : fmt::format(" and {} of decisions", Counted(sets, "set")));
}

}  // namespace

void StoreOptions::Declare(Arguments& arguments, std::string date_help) {
  arguments.push_back({"--store", "FILE", "The store that `replay --store` or `run` wrote",
                       Into(path, AsText), Times::kOnce});
  arguments.push_back({"--date", "DATE", std::move(date_help), Into(query.date, AsDate)});
  arguments.push_back({"--procedure", "NAME",
                       "This one alone, such as fx-fixing or settlement; may be repeated",
                       Onto(query.procedures, AsProcedure), Times::kAny});
}

void StoreOptions::DeclareSymbol(Arguments& arguments, Times times) {
  arguments.push_back({"--symbol", "SYMBOL", "This future alone, such as 6EH6",
                       Into(query.symbol, AsSymbol), times});
}

std::vector<Revision> StoreOptions::RequireFixings(Store& store) const {
  std::vector<Revision> found = store.Find(RevisionKind::kFixing, query);
  if (!found.empty()) return found;
  std::string under;
  for (const Procedure& procedure : query.procedures)
    under += fmt::format(" {} {}", under.empty() ? "under" : "or", procedure.View());
  throw Error("{}: it holds no fixing{}{}{}; `fxfix history` lists what it does hold", path,
              query.symbol ? fmt::format(" of {}", query.symbol->View()) : "",
              query.date ? " on " + FormatDate(*query.date) : "", under);
}

Decisions StoreOptions::LoadDecisions(Store& store, Console& console) const {
  const std::vector<Revision> revisions =
      store.Find(RevisionKind::kDecisions, {query.date, query.symbol, false, query.procedures});
  for (const std::string& outdated : store.FindOutdated(revisions)) console.Warn(outdated);
  return store.DecisionsOf(revisions);
}

Section RevisedFixingsSection(const std::vector<Fixing>& fixings,
                              const std::vector<Revision>& revisions) {
  Section section =
      Widened(FixingsSection(fixings), {"revision", "in_force", "digest", "stored_at", "source"},
              [&revisions](std::size_t index) -> std::vector<Cell> {
                const Revision& revision = revisions[index];
                return {revision.number, revision.in_force, revision.digest,
                        revision.provenance.stored_at, revision.provenance.source};
              });
  // Programs may read CSV by position, so the newest field comes last.
  std::vector<std::string_view> keys = section.keys;
  std::erase(keys, "engine");  // the store does not keep it
  std::erase(keys, "procedure");
  keys.emplace_back("procedure");
  return Narrowed(std::move(section), std::move(keys));
}

void ReportReceipts(Store& store, const std::vector<Receipt>& receipts, Console& console) {
  console.Note(fmt::format("{}: {}", store.Path(), DescribeReceipts(receipts)));
  std::int64_t passed_over = 0;
  std::set<Date> dates;
  for (const auto& [revision, is_new, contradicts] : receipts) {
    if (is_new) dates.insert(revision.date);
    if (!revision.in_force && revision.may_take_force) ++passed_over;
    if (!contradicts || revision.kind != RevisionKind::kFixing) continue;
    console.Warn(fmt::format("{} was final with another digest; the new revision {} is {}in force",
                             revision.subject, revision.number, revision.in_force ? "" : "not "));
  }
  if (passed_over != 0) {
    console.Warn(
        fmt::format("for {}, the store has a better one or a later correction, which stays in "
                    "force; `replay --reinstate` undoes a correction",
                    Counted(passed_over, "result")));
  }
  for (const Date date : dates) {
    for (const std::string& outdated :
         store.FindOutdated(store.Find(RevisionKind::kDecisions, {date})))
      console.Warn(outdated);
  }
}

}  // namespace fxfix
