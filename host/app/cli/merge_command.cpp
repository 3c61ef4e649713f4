#include "host/app/cli/commands.hpp"
#include "host/app/cli/store_options.hpp"

namespace fxfix {
namespace {

class MergeCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    arguments.push_back({"FILE", "FILE", "A store to take from. It is not changed",
                         Onto(sources_, AsText), Times::kAtLeastOnce});
    arguments.push_back({"--store", "FILE", "The store to add to, which is made if need be",
                         Into(path_, AsText), Times::kOnce});
    return {
        "merge", "Add other stores to one",
        "What it holds already is passed over, and no final fixing is displaced by a worse one.\n\n"
        "Example:\n  fxfix merge --store all.db days/*.db"};
  }

  Exit Run(Console& console) override {
    // So that a mistyped name stops it before anything is added.
    for (const std::string& source : sources_)
      static_cast<void>(Store(source, Store::Access::kRead));
    Store store(path_, Store::Access::kWrite);
    std::vector<Receipt> receipts;
    for (const std::string& source : sources_) {
      Store other(source, Store::Access::kRead);
      for (Receipt& receipt : store.Merge(other)) receipts.push_back(std::move(receipt));
    }
    ReportReceipts(store, receipts, console);
    return Exit::kDone;
  }

 private:
  std::vector<std::string> sources_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> MakeMergeCommand() { return std::make_unique<MergeCommand>(); }

}  // namespace fxfix
