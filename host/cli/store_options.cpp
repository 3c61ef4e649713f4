#include "host/cli/store_options.hpp"

#include <algorithm>

#include "host/cli/values.hpp"
#include "host/publish/fixing_report.hpp"

namespace fxfix {

void StoreOptions::Declare(Arguments& arguments, std::string date_help) {
  arguments.push_back({"--store", "FILE", "The store that `replay --store` or `run` wrote",
                       Into(path, AsText), Argument::Times::kOnce});
  arguments.push_back({"--date", "DATE", std::move(date_help), Into(query.date, AsDate)});
}

void StoreOptions::DeclareSymbol(Arguments& arguments, Argument::Times times) {
  arguments.push_back({"--symbol", "SYMBOL", "This future alone, such as 6EH6",
                       Into(query.symbol, AsSymbol), times});
}

std::vector<Revision> StoreOptions::RequireFixings(Store& store) const {
  std::vector<Revision> found = store.Find(RevisionKind::kFixing, query);
  if (!found.empty()) return found;
  throw Error("{}: it holds no fixing{}{}; `fxfix history` lists what it does hold", path,
              query.symbol ? fmt::format(" of {}", query.symbol->View()) : "",
              query.date ? " on " + FormatDate(*query.date) : "");
}

Section RevisedFixingsSection(const std::vector<Fixing>& fixings,
                              const std::vector<Revision>& revisions) {
  return Widened(FixingsSection(fixings), {"revision", "in_force", "digest", "stored_at", "source"},
                 [&revisions](std::size_t index) -> std::vector<Cell> {
                   const Revision& revision = revisions[index];
                   return {revision.number, revision.in_force, revision.digest,
                           revision.provenance.stored_at, revision.provenance.source};
                 });
}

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

}  // namespace fxfix
