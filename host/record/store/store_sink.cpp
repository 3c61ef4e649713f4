#include "host/record/store/store_sink.hpp"

#include "host/base/os/clocks.hpp"

namespace fxfix {

void StoreSink::OnResults(const ResultUpdate& update) {
  const auto provenance_of = [&, now = ReadClocks().wall](const Revision& /*unused*/) {
    return Provenance{
        .stored_at = now, .source = std::string(update.source), .reinstates = reinstates_};
  };
  const auto keep = [&](const std::vector<Receipt>& more) {
    receipts.insert(receipts.end(), more.begin(), more.end());
  };
  const DecidedBook& decided = *update.now.decided;
  keep(store.Put(update.records(), provenance_of));
  keep(store.Put(DecisionsOf(decided.report),
                 decided.is_complete_book ? update.now.dates : std::set<Date>{}, rules_,
                 provenance_of));
}

}  // namespace fxfix
