#include "host/record/store/audit.hpp"

#include <set>

#include "host/fixing/pricing/pricer.hpp"
#include "host/output/formats/fixing_report.hpp"
#include "host/output/formats/ticks_report.hpp"
#include "host/record/store/rows.hpp"

namespace fxfix {
namespace {

using Differences = std::vector<std::string>;

void Compare(const std::string& name, const Cell& stored, const Cell& found,
             Differences& differences) {
  if (stored.Flat() == found.Flat()) return;
  differences.push_back(
      fmt::format(R"({} is "{}", and the evidence gives "{}")", name, stored.Flat(), found.Flat()));
}

void CompareRevisions(const Revision& stored, const Revision& found, Differences& differences) {
  Compare("the subject", stored.subject, found.subject, differences);
  Compare("the date", stored.date, found.date, differences);
  Compare("the symbol", stored.symbol, found.symbol, differences);
  Compare("the digest", stored.digest, found.digest, differences);
  if (!stored.matches_seal) differences.emplace_back("its revision is not as it was stored");
}

Record RecordOf(const Fixing& fixing) {
  Record record = FixingsSection({fixing}).row(0);
  // Another release may word these differently, and any engine gives the same sums.
  std::erase_if(record, [](const Field& field) {
    return field.key == "notes" || field.key == "note_codes" || field.key == "reason" ||
           field.key == "engine";
  });
  record.push_back({"tick", fixing.tick});
  return record;
}

std::set<std::string> FinalPrices(Store& store, const Revision& decisions) {
  std::set<std::string> prices;
  for (const Revision& revision :
       store.Find(RevisionKind::kFixing, {decisions.date, decisions.symbol, true})) {
    const Fixing fixing = store.FixingOf(revision);
    if (fixing.status == Status::kFinal && fixing.procedure.IsFxFixing())
      prices.insert(Cell(fixing.price).Flat());
  }
  return prices;
}

void AuditExercise(const Record& row, AtTheMoney rule, const std::set<std::string>& final_prices,
                   Differences& differences) {
  const auto text = [&](std::string_view key) { return CellOf(row, key).Flat(); };
  if (text("decision") == NameOf(Decision::kUndecided)) return;
  const std::string name =
      fmt::format("{}'s {} {} {}", text("account"), text("product"), text("strike"), text("type"));
  const auto type = TryParseName<PositionType>(text("type"));
  const auto strike = Decimal::TryParse(text("strike"));
  const auto price = Decimal::TryParse(text("price"));
  const auto quantity = TryParseInteger<std::int32_t>(text("quantity"));
  if (!type || !strike || !price || !quantity)
    return differences.push_back(name + " cannot be read");

  if (!text("status").empty() && !final_prices.contains(text("price")))
    differences.push_back(fmt::format("{} was decided at {}, which is no final fixing in the store",
                                      name, text("price")));
  const Outcome outcome = DecideOption(*type, *strike, *quantity, *price, rule);
  Compare("the decision of " + name, text("decision"), NameOf(outcome.decision), differences);
  Compare("the number of futures of " + name, text("futures"), outcome.futures, differences);
}

Differences AuditDecisions(Store& store, const Revision& revision) {
  const Decisions decisions = store.DecisionsOf({&revision, 1});
  const AtTheMoney rule = store.RulesOf(revision).exercise.at_the_money.On(revision.date);
  const auto final_prices = FinalPrices(store, revision);
  Differences differences;
  for (std::size_t i = 0; i < decisions.exercises.size; ++i)
    AuditExercise(decisions.exercises.row(i), rule, final_prices, differences);
  CompareRevisions(revision, PartOf(revision, decisions).draft, differences);
  if (revision.in_force) {
    for (std::string& outdated : store.FindOutdated({&revision, 1}))
      differences.push_back(std::move(outdated));
  }
  return differences;
}

}  // namespace

Differences Audit(const FixingRecord& record, Engine& engine) {
  Differences differences;

  Pricer pricer(*record.rules);
  for (const FixingInput& input : record.inputs) {
    Evidence evidence = input.evidence;
    evidence.sums = RecomputeSums(input, engine);
    const Record found = SumsRecord(evidence.sums);
    for (const Field& stored : SumsRecord(input.evidence.sums)) {
      Compare(fmt::format("the sum {} of {}", stored.key, evidence.plan.symbol.View()), stored.cell,
              CellOf(found, stored.key), differences);
    }
    evidence.plan.asked_for = true;
    evidence.plan.only_a_leg = &input != record.inputs.data();
    pricer.Update(evidence);
    if (input.spot) pricer.KeepSpotRate(evidence.plan.Key(), *input.spot);
  }
  const Record found = RecordOf(pricer.Fixings().at(0));
  for (const Field& stored : RecordOf(record.fixing))
    Compare(std::string(stored.key), stored.cell, CellOf(found, stored.key), differences);
  return differences;
}

Differences Audit(Store& store, const Revision& revision, Engine& engine) {
  try {
    if (revision.kind == RevisionKind::kDecisions) return AuditDecisions(store, revision);
    const FixingRecord record = store.RecordOf(revision);
    Differences differences = Audit(record, engine);
    CompareRevisions(revision, DraftRevision(record), differences);
    return differences;
  } catch (const Error& error) {
    return {error.what()};
  }
}

}  // namespace fxfix
