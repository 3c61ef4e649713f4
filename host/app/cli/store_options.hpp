// The options of the commands that read or write a store.
#pragma once

#include "host/app/cli/command.hpp"
#include "host/record/store/store.hpp"

namespace fxfix {

struct StoreOptions {
  // --store and --date
  void Declare(Arguments& arguments, std::string date_help);
  void DeclareSymbol(Arguments& arguments, Argument::Times times);
  [[nodiscard]] Store Open() const { return {path, Store::Access::kRead}; }
  // Throws Error, naming what was asked for, if there is none.
  [[nodiscard]] std::vector<Revision> RequireFixings(Store& store) const;

  // Those in force, with a warning for any that rest on a price which has been corrected since.
  [[nodiscard]] Decisions LoadDecisions(Store& store, Console& console) const;

  std::string path;
  RevisionQuery query;
};

// Rows of fixings, each with its revision. Both lists must outlive the section.
[[nodiscard]] Section RevisedFixingsSection(const std::vector<Fixing>& fixings,
                                            const std::vector<Revision>& revisions);

// Says what was added, and warns of whatever is not as the user may expect.
void ReportReceipts(Store& store, const std::vector<Receipt>& receipts, Console& console);

}  // namespace fxfix
