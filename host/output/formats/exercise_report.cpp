#include "host/output/formats/exercise_report.hpp"

#include <fmt/core.h>

#include <set>

#include "host/output/formats/row_kinds.hpp"
#include "host/output/formats/table.hpp"

namespace fxfix {
namespace {

using E = const Exercise&;
using H = const Hedge&;

// The terms give the expiry and the price, and with the side they give the decision.
std::size_t KindOfExercise(E exercise) {
  return 2 * std::size_t{exercise.position->terms->number} +
         (exercise.position->quantity < 0 ? 1U : 0U);
}

Cell FuturesIfDecided(E exercise) {
  return exercise.basis->is_final ? Cell(exercise.outcome->futures) : Cell();
}

bool IsOnlyLikely(E exercise) { return exercise.outcome && !exercise.basis->is_final; }

Cell Ticks(E exercise) { return exercise.outcome ? Cell(exercise.Ticks()) : Cell(); }

Cell Note(const std::string& note) { return note.empty() ? Cell() : Cell(note); }

std::string Remark(E exercise) {
  std::vector<std::string> remarks;
  if (IsOnlyLikely(exercise)) {
    const Outcome& likely = *exercise.outcome;
    remarks.push_back(
        fmt::format("likely {}{}", NameOf(likely.decision),
                    likely.futures == 0 ? "" : fmt::format(", {:+}", likely.futures)));
  }
  if (exercise.outcome && exercise.basis->price == exercise.position->terms->strike)
    remarks.emplace_back("pinned");
  if (exercise.in_doubt) remarks.emplace_back("in doubt");
  if (!exercise.basis->caveat.empty()) remarks.emplace_back("see note");
  return Join(remarks, ", ");
}

// Each text once.
void WriteExerciseNotes(const ExerciseReport& report, const Output& output) {
  std::set<std::string_view> written;
  const auto write = [&](std::string_view lead, const std::string& note) {
    if (note.empty() || !written.insert(note).second) return;
    if (written.size() == 1) output("\n");
    WriteParagraph(lead, note, output);
  };
  for (E exercise : report.exercises) write("  Undecided: ", exercise.basis->note);
  for (E exercise : report.exercises) write("  Note: ", exercise.basis->caveat);
}

std::string Action(H hedge) {
  std::vector<std::string> remarks;
  if (hedge.undecided != 0) {
    remarks.push_back(fmt::format("{} undecided, likely {:+} in all", Grouped(hedge.undecided),
                                  hedge.likely_futures));
  } else {
    remarks.push_back(hedge.futures == 0 ? "flat"
                                         : fmt::format("{} {}", hedge.futures > 0 ? "sell" : "buy",
                                                       Grouped(std::abs(hedge.futures))));
  }
  if (hedge.in_doubt) remarks.emplace_back("in doubt");
  return Join(remarks, ", ");
}

}  // namespace

Section ExercisesSection(const ExerciseReport& report) {
  return MakeSectionOfKinds<Exercise>(
      "exercises", report.exercises,
      {
          {"account", [](E e) { return e.position->account->name; }},
          {"product", [](E e) { return e.position->terms->product; }},
          {"expiry", [](E e) { return e.expiry->date; }},
          {"type", [](E e) { return NameOf(e.position->terms->type); }},
          {"strike", [](E e) { return e.position->terms->strike; }},
          {"quantity", [](E e) { return e.position->quantity; }},
          {"underlying", [](E e) { return e.expiry->underlying; }},
          {"decision", [](E e) { return NameOf(e.Decided()); }},
          {"futures", FuturesIfDecided},
          {"in_doubt", [](E e) { return e.in_doubt; }},
          {"against",
           [](E e) {
             return e.expiry->OptionStyle() == Style::kEuropean ? "fixing" : "settlement";
           }},
          {"price", [](E e) { return e.basis->price; }},
          {"ticks", Ticks},
          {"value", [](E e) { return e.basis->is_final ? Cell(e.Value()) : Cell(); }},
          {"currency", [](E e) { return e.expiry->product->future->pair.quote; }},
          {"likely_decision",
           [](E e) { return IsOnlyLikely(e) ? Cell(NameOf(e.outcome->decision)) : Cell(); }},
          {"likely_futures",
           [](E e) { return IsOnlyLikely(e) ? Cell(e.outcome->futures) : Cell(); }},
          {"note", [](E e) { return Note(e.basis->WholeNote()); }},
      },
      KindOfExercise, {"account", "quantity", "futures", "value", "likely_futures"});
}

Section HedgesSection(const ExerciseReport& report) {
  return MakeSection<Hedge>("hedges", report.hedges,
                            {
                                {"date", [](H h) { return h.date; }},
                                {"account", [](H h) { return h.account; }},
                                {"underlying", [](H h) { return h.underlying; }},
                                {"futures", [](H h) { return h.futures; }},
                                {"value", [](H h) { return h.Value(); }},
                                {"currency", [](H h) { return h.future->pair.quote; }},
                                {"undecided", [](H h) { return h.undecided; }},
                                {"likely_futures", [](H h) { return h.likely_futures; }},
                                {"in_doubt", [](H h) { return h.in_doubt; }},
                            });
}

Section PositionsSection(const ExerciseReport& report) {
  return SingleSection(
      "positions", {{"expiring", report.exercises.size()}, {"passed_over", report.passed_over}});
}

Section PositionsReadSection(const Portfolio& portfolio) {
  constexpr auto kKeys =
      NameList("skipped_earlier_reports", "skipped_lots", "skipped_totals", "skipped_closed",
               "skipped_headers", "skipped_other_instruments", "skipped_other_sections");
  static_assert(kKeys.size() == kSkippedRowKinds);
  const PositionsRead& read = portfolio.read;
  Record record{{"rows", portfolio.positions.size()},
                {"long", read.long_contracts},
                {"short", read.short_contracts},
                {"side_columns", read.side_columns},
                {"report_date", read.report_date}};
  for (std::size_t i = 0; i < kKeys.size(); ++i) record.push_back({kKeys[i], read.skipped[i]});
  record.push_back({"other_instruments", read.other_names});
  record.push_back({"scaled_strikes", read.scaled_strikes});
  return SingleSection("positions_read", record);
}

std::string DescribePositionsRead(const Portfolio& portfolio) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, kSkippedRowKinds> kPhrases{
      {{"row", " of earlier reports"},
       {"lot", " under a summary"},
       {"total", ""},
       {"closed or cancelled row", ""},
       {"repeated header", ""},
       {"other instrument", ""},
       {"row", " of other sections"}}};
  const PositionsRead& read = portfolio.read;
  std::string text =
      fmt::format("{}, {} long and {} short", Counted(std::ssize(portfolio.positions), "position"),
                  Counted(read.long_contracts, "contract"), Grouped(read.short_contracts));
  if (read.report_date) text += ", as of " + FormatDate(*read.report_date);
  if (!read.side_columns.empty()) text += "; sides from " + Join(read.side_columns, " and ");
  if (read.scaled_strikes != 0)
    text += fmt::format("; {} put on the listed scale", Counted(read.scaled_strikes, "strike"));
  std::vector<std::string> skipped;
  for (std::size_t i = 0; i < kPhrases.size(); ++i) {
    if (read.skipped[i] != 0)
      skipped.push_back(Counted(read.skipped[i], kPhrases[i].first).append(kPhrases[i].second));
    if (static_cast<SkippedRow>(i) == SkippedRow::kOtherInstrument && !read.other_names.empty()) {
      const bool may_be_more = read.other_names.size() == PositionsRead::kMaxOtherNames;
      skipped.back() +=
          fmt::format(" ({}{})", Join(read.other_names, ", "), may_be_more ? ", ..." : "");
    }
  }
  return text + (skipped.empty() ? "; no row skipped" : "; skipped " + Join(skipped, ", "));
}

Decisions DecisionsOf(const ExerciseReport& report) {
  const auto more = [&report](std::size_t index) -> std::vector<Cell> {
    const Exercise& exercise = report.exercises[index];
    const Basis& basis = *exercise.basis;
    return {basis.status ? Cell(NameOf(*basis.status)) : Cell(), exercise.expiry->instant,
            basis.window ? Cell(SubjectOf(exercise.expiry->underlying, *basis.window)) : Cell(),
            basis.is_users_window};
  };
  return {Widened(ExercisesSection(report), {"status", "expires", "fixing", "users_window"}, more),
          HedgesSection(report)};
}

void WriteExercises(const ExerciseReport& report, const Output& output) {
  output(fmt::format("Options: {} expiring, {} on other days\n",
                     Grouped(std::ssize(report.exercises)), Grouped(report.passed_over)));
  const bool spans_days =
      !report.hedges.empty() && report.hedges.front().date != report.hedges.back().date;
  if (!report.exercises.empty()) {
    output("\n");
    WriteTable(MakeSectionOfKinds<Exercise>(
                   "", report.exercises,
                   {
                       {"date", [&](E e) { return spans_days ? Cell(e.expiry->date) : Cell(); }},
                       {"account", [](E e) { return e.position->account->name; }},
                       {"option",
                        [](E e) {
                          return fmt::format("{} {}", e.position->terms->product.View(),
                                             NameOf(e.position->terms->type));
                        }},
                       {"strike", [](E e) { return e.position->terms->strike; }},
                       {"held", [](E e) { return e.position->quantity; }},
                       {"price", [](E e) { return e.basis->price; }},
                       {"ticks", Ticks},
                       {"decision", [](E e) { return NameOf(e.Decided()); }},
                       {"futures", FuturesIfDecided},
                       {"of", [](E e) { return e.expiry->underlying; }},
                       {"remark", Remark},
                   },
                   KindOfExercise, {"account", "held", "futures", "remark"}),
               output);
  }
  WriteExerciseNotes(report, output);
  if (report.hedges.empty()) return;

  output("\nFutures after expiry\n\n");
  WriteTable(
      MakeSection<Hedge>("", report.hedges,
                         {
                             {"date", [&](H h) { return spans_days ? Cell(h.date) : Cell(); }},
                             {"account", [](H h) { return h.account; }},
                             {"future", [](H h) { return h.underlying; }},
                             {"net", [](H h) { return h.futures; }},
                             {"value", [](H h) { return h.Value(); }},
                             {"in", [](H h) { return h.future->pair.quote; }},
                             {"to_hedge", Action},
                         }),
      output);
}

Section AssignmentsSection(const std::vector<EarlyExercise>& rows) {
  using R = const EarlyExercise&;
  return MakeSection<EarlyExercise>("assignments", rows,
                                    {
                                        {"account", [](R r) { return r.account; }},
                                        {"product", [](R r) { return r.product; }},
                                        {"expiry", [](R r) { return r.series.date; }},
                                        {"type", [](R r) { return NameOf(r.series.type); }},
                                        {"strike", [](R r) { return r.series.strike; }},
                                        {"decision", [](R r) { return NameOf(r.result); }},
                                        {"options", [](R r) { return r.options; }},
                                        {"futures", [](R r) { return r.futures; }},
                                        {"underlying", [](R r) { return r.series.underlying; }},
                                        {"note", [](R r) { return Note(r.note); }},
                                    });
}

Section ExposuresSection(const AccountabilityReport& report) {
  using X = const Exposure&;
  return MakeSection<Exposure>("accountability", report.exposures,
                               {
                                   {"group", [](X x) { return x.group; }},
                                   {"future", [](X x) { return x.future; }},
                                   {"before", [](X x) { return x.before; }},
                                   {"after", [](X x) { return x.after; }},
                                   {"level", [](X x) { return x.level; }},
                                   {"over_before", [](X x) { return x.IsOver(x.before); }},
                                   {"over_after", [](X x) { return x.IsOver(x.after); }},
                               });
}

}  // namespace fxfix
