#include "host/cli/commands.hpp"
#include "host/cli/store_options.hpp"
#include "host/cli/values.hpp"

namespace fxfix {
namespace {

class MergeCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    using Times = Argument::Times;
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
      for (Receipt& receipt : store.Merge(other)) {
        const Revision& revision = receipt.revision;
        if (receipt.is_new && revision.number > 1 && Contradicts(store, revision))
          console.Warn(
              fmt::format("{}: {} has another final digest, and is now in force as revision {}",
                          source, revision.subject, revision.number));
        receipts.push_back(std::move(receipt));
      }
    }
    console.Note(fmt::format("{}: {}", path_, DescribeReceipts(receipts)));
    return Exit::kDone;
  }

 private:
  [[nodiscard]] static bool Contradicts(Store& store, const Revision& revision) {
    if (revision.kind != RevisionKind::kFixing || revision.merit != Revision::kFullMerit)
      return false;
    const auto all = store.Find(revision.kind, {revision.date, revision.symbol, true});
    return std::any_of(all.begin(), all.end(), [&](const Revision& other) {
      return other.subject == revision.subject && other.number < revision.number &&
             other.merit == revision.merit && other.digest != revision.digest;
    });
  }

  std::vector<std::string> sources_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> MakeMergeCommand() { return std::make_unique<MergeCommand>(); }

}  // namespace fxfix
