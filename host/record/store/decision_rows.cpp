// Saves and loads exercises and hedges.
#include "host/record/store/digest.hpp"
#include "host/record/store/rows.hpp"

namespace fxfix {
namespace {

using Keys = std::span<const std::string_view>;

// The store has its own lists, because the output may gain fields and the digests must not change.
constexpr auto kExerciseKeys = NameList(
    "account", "product", "expiry", "type", "strike", "quantity", "underlying", "decision",
    "futures", "in_doubt", "against", "price", "ticks", "value", "currency", "likely_decision",
    "likely_futures", "note", "status", "expires", "fixing", "users_window");
constexpr auto kHedgeKeys = NameList("date", "account", "underlying", "futures", "value",
                                     "currency", "undecided", "likely_futures", "in_doubt");

std::vector<Cell> CellsOf(const Record& row, Keys keys) {
  std::vector<Cell> cells;
  cells.reserve(keys.size() + 2);
  for (const std::string_view key : keys) cells.push_back(CellOf(row, key));
  return cells;
}

struct PartBuilder {
  DecisionsPart part;
  Hasher hasher;
  bool is_under_way = false;
  bool has_had_price = false;
  bool is_users_window = false;
};

void InsertRows(Database& database, std::int64_t id, const Section& section, Keys keys,
                const std::vector<std::size_t>& places) {
  const std::string sql =
      fmt::format("INSERT INTO {} ({}, decisions, position) VALUES ({})", section.name,
                  Join(keys, ","), Join(std::vector<std::string_view>(keys.size() + 2, "?"), ","));
  for (std::size_t position = 0; position < places.size(); ++position) {
    std::vector<Cell> cells = CellsOf(section.row(places[position]), keys);
    cells.insert(cells.end(), {id, position});
    database.Execute(sql, cells);
  }
}

Section LoadRows(Database& database, std::span<const Revision> revisions, std::string_view table,
                 Keys keys) {
  std::vector<Record> rows;
  for (const Revision& revision : revisions) {
    database.ForEach(fmt::format("SELECT * FROM {} WHERE decisions = ? ORDER BY position", table),
                     {revision.id}, [&](const Row& row) {
                       Record& record = rows.emplace_back();
                       record.reserve(keys.size());
                       for (const std::string_view key : keys)
                         record.push_back({key, row.Any(key)});
                     });
  }
  return ListSection(table, {keys.begin(), keys.end()}, std::move(rows));
}

// Decisions follow the fixings: none takes force if it contradicts a final price in force.
bool ContradictsAFixing(Database& database, const Decisions& decisions, const DecisionsPart& part) {
  std::set<std::pair<std::string, std::string>> prices;
  for (const std::size_t place : part.exercises) {
    const Record row = decisions.exercises.row(place);
    if (CellOf(row, "status").Flat() == NameOf(Status::kFinal))
      prices.emplace(CellOf(row, "fixing").Flat(), CellOf(row, "price").Flat());
  }
  return std::any_of(prices.begin(), prices.end(), [&](const auto& used) {
    return database
        .TryFind(
            "SELECT id FROM in_force JOIN fixings AS f USING (id) WHERE subject = ? "
            "AND f.status = 'final' AND f.price != ?",
            {used.first, used.second})
        .has_value();
  });
}

}  // namespace

std::vector<DecisionsPart> SplitDecisions(const Decisions& decisions) {
  std::map<std::pair<std::string, std::string>, PartBuilder> builders;
  const auto add_row = [&](const Record& row, std::string_view date_key,
                           Keys keys) -> PartBuilder& {
    PartBuilder& builder =
        builders[{CellOf(row, date_key).Flat(), CellOf(row, "underlying").Flat()}];
    builder.hasher.AddLine(CellsOf(row, keys));
    return builder;
  };
  for (std::size_t i = 0; i < decisions.exercises.size; ++i) {
    const Record row = decisions.exercises.row(i);
    PartBuilder& builder = add_row(row, "expiry", kExerciseKeys);
    builder.part.exercises.push_back(i);
    const auto status = TryParseName<Status>(CellOf(row, "status").Flat());
    builder.is_under_way |= status == Status::kIndicative || status == Status::kProvisional;
    builder.is_users_window |= CellOf(row, "users_window").Flat() == "true";
    builder.has_had_price |= status || !CellOf(row, "price").Flat().empty();
    if (CellOf(row, "decision").Flat() == NameOf(Decision::kUndecided)) --builder.part.draft.merit;
  }
  for (std::size_t i = 0; i < decisions.hedges.size; ++i)
    add_row(decisions.hedges.row(i), "date", kHedgeKeys).part.hedges.push_back(i);

  std::vector<DecisionsPart> parts;
  for (auto& [key, builder] : builders) {
    const auto date = TryParseDate(key.first);
    if (!date) continue;
    builder.part.is_ready =
        !builder.is_under_way && (builder.has_had_price || builder.part.exercises.empty());
    // Decisions against a user's window rank below any real ones.
    if (builder.is_users_window) builder.part.draft.merit -= Revision::kFullMerit / 2;
    Revision& draft = builder.part.draft;
    draft = {RevisionKind::kDecisions,
             key.second + " " + key.first,
             *date,
             Symbol(key.second),
             std::move(builder.hasher).Finish(),
             Revision::kFullMerit + draft.merit};
    parts.push_back(std::move(builder.part));
  }
  return parts;
}

DecisionsPart PartOf(const Revision& revision, const Decisions& decisions) {
  for (DecisionsPart& part : SplitDecisions(decisions)) {
    if (part.draft.subject == revision.subject) return std::move(part);
  }
  return {{RevisionKind::kDecisions, revision.subject, revision.date, revision.symbol,
           Hasher().Finish(), Revision::kFullMerit}};
}

Receipt SaveDecisions(Database& database, const Decisions& decisions, const DecisionsPart& part,
                      const Rulebook& rules) {
  Revision draft = part.draft;
  draft.may_take_force &= !ContradictsAFixing(database, decisions, part);
  Receipt receipt = AddRevision(database, std::move(draft), rules,
                                [](const Revision& /*unused*/) { return true; });
  if (receipt.is_new) {
    InsertRows(database, receipt.revision.id, decisions.exercises, kExerciseKeys, part.exercises);
    InsertRows(database, receipt.revision.id, decisions.hedges, kHedgeKeys, part.hedges);
  }
  return receipt;
}

Decisions LoadDecisions(Database& database, std::span<const Revision> revisions) {
  return {LoadRows(database, revisions, "exercises", kExerciseKeys),
          LoadRows(database, revisions, "hedges", kHedgeKeys)};
}

}  // namespace fxfix
