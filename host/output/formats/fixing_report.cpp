#include "host/output/formats/fixing_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/fixing/pricing/readings.hpp"
#include "host/output/formats/table.hpp"

namespace fxfix {
namespace {

using Score = Reconciliation::Score;

std::vector<std::string> CodeList(const Fixing& fixing) {
  const auto codes = CodesOf(fixing.reasons);
  return {codes.begin(), codes.end()};
}

std::vector<Record> DoubtRecords(const Fixing& fixing) {
  std::vector<Record> records;
  for (const Doubt& doubt : fixing.doubts) {
    records.push_back({{"reading", doubt.reading}, {"tier", doubt.tier}, {"price", doubt.price}});
  }
  return records;
}

std::string DoubtsInWords(const Fixing& fixing) {
  std::vector<std::string> parts;
  for (const Doubt& doubt : fixing.doubts) {
    parts.push_back(fmt::format(
        "{}{} under {}", doubt.price ? doubt.price->ToString() : "no price",
        doubt.tier != fixing.tier ? fmt::format(" (tier {})", doubt.tier.value_or(0)) : "",
        doubt.reading));
  }
  return "would be " + Join(parts, ", ");
}

std::string NameReading(const Score& score, const Reading& base) {
  if (!score.rule_doubt.empty()) return score.rule_doubt;
  return score.reading == base ? "rulebook" : Join(Departures(score.reading, base), " ");
}

// Fixings of one window and procedure.
void WriteWindow(const std::vector<Fixing>& fixings, const TimeZone& chicago,
                 const Output& output) {
  const Fixing& first = fixings.front();
  output(fmt::format("{} of {} {}, {}-{} Chicago time\n\n",
                     first.procedure.IsFxFixing() ? "Fixings" : Capitalised(first.procedure.View()),
                     WeekdayName(first.date), FormatDate(first.date),
                     chicago.FormatTime(first.window.start), chicago.FormatTime(first.window.end)));
  using F = const Fixing&;
  WriteTable(
      MakeSection<Fixing>("", fixings,
                          {
                              {"price", [](F f) { return f.price ? Cell(f.price) : Cell("-"); }},
                              {"symbol", [](F f) { return f.symbol; }},
                              {"status", [](F f) { return NameOf(f.status); }},
                              {"tier",
                               [](F f) {
                                 return fmt::format("{} {}", f.tier ? std::to_string(*f.tier) : " ",
                                                    NameOf(f.method));
                               }},
                              {"why", [](F f) { return f.tier_text; }},
                              {"volume", [](F f) { return f.volume; }},
                              {"CME's", [](F f) { return f.published; }},
                          }),
      output);
  output("\n");

  constexpr Reason::Code kForAll = Reason::Code::kTickFile;
  bool has_remarks = false;
  for (const Fixing& fixing : fixings) {
    const std::string lead = fmt::format("  {:<6} ", fixing.symbol.View());
    for (const Reason& reason : fixing.reasons) {
      if (reason.code != kForAll) WriteParagraph(lead, NoteOf(reason), output);
    }
    if (!fixing.doubts.empty()) WriteParagraph(lead, DoubtsInWords(fixing), output);
    has_remarks = has_remarks || !fixing.reasons.empty() || !fixing.doubts.empty();
  }
  const auto has_it = [](const Fixing& fixing) { return fixing.FindReason(kForAll) != nullptr; };
  if (std::ranges::any_of(fixings, has_it)) WriteParagraph("  All    ", NoteOf({kForAll}), output);
  if (has_remarks) output("\n");
}

}  // namespace

Section FixingsSection(const std::vector<Fixing>& fixings) {
  using F = const Fixing&;
  return MakeSection<Fixing>(
      "fixings", fixings,
      {
          {"date", [](F f) { return f.date; }},
          {"symbol", [](F f) { return f.symbol; }},
          {"security_id", [](F f) { return f.security_id; }},
          {"window_start", [](F f) { return f.window.start; }},
          {"window_end", [](F f) { return f.window.end; }},
          {"status", [](F f) { return NameOf(f.status); }},
          {"tier", [](F f) { return f.tier; }},
          {"method", [](F f) { return NameOf(f.method); }},
          {"price", [](F f) { return f.price; }},
          {"unrounded", [](F f) { return f.unrounded; }},
          {"trades", [](F f) { return f.trades; }},
          {"volume", [](F f) { return f.volume; }},
          {"published", [](F f) { return f.published; }},
          {"notes", [](F f) { return NotesOf(f.reasons); }},
          {"note_codes", CodeList},
          {"doubts", DoubtRecords},
          {"reason", [](F f) { return f.tier_text; }},
          {"procedure", [](F f) { return f.procedure.View(); }},
          {"engine", [](F f) { return f.engine ? Cell(NameOf(*f.engine)) : Cell(); }},
      });
}

Section FeedSection(const FeedCounters& counters) {
  Record record{{"frames", counters.frames}};
  for (const FrameFate& fate : kFrameFates) record.push_back({fate.name, counters.*fate.count});
  record.push_back({"lost", counters.lost});
  record.push_back({"recovered", counters.recovered});
  return SingleSection("feed", std::move(record));
}

Section ReconciliationSection(const std::vector<Reconciliation>& reconciliations) {
  std::vector<Record> rows;
  for (const auto& [procedure, base, compared, scores] : reconciliations) {
    for (const Score& score : scores) {
      // The rules of other procedures state their own settings.
      const bool is_shown = procedure.IsFxFixing();
      rows.push_back({{"reading", NameReading(score, base)},
                      {"count", is_shown ? Cell(NameOf(score.reading.count)) : Cell()},
                      {"midpoint", is_shown ? Cell(NameOf(score.reading.midpoint)) : Cell()},
                      {"rounding", is_shown ? Cell(NameOf(score.reading.rounding)) : Cell()},
                      {"matched", score.matched},
                      {"compared", compared},
                      {"procedure", procedure.View()}});
    }
  }
  return ListSection(
      "reconciliation",
      {"reading", "count", "midpoint", "rounding", "matched", "compared", "procedure"},
      std::move(rows));
}

void WriteFixings(const std::vector<Fixing>& fixings, const TimeZone& chicago,
                  const Output& output) {
  for (auto first = fixings.begin(); first != fixings.end();) {
    const auto last = std::find_if(first, fixings.end(), [&](const Fixing& other) {
      return other.window != first->window || other.procedure != first->procedure;
    });
    WriteWindow({first, last}, chicago, output);
    first = last;
  }
}

std::string DescribeFrames(const FeedCounters& counters) {
  std::vector<std::string> fates;
  for (const FrameFate& fate : kFrameFates) {
    const auto count = static_cast<std::int64_t>(counters.*fate.count);
    if (count != 0) fates.push_back(fmt::format("{} {}", Grouped(count), fate.words));
  }
  return fmt::format("{}{}{}", Counted(static_cast<std::int64_t>(counters.frames), "frame"),
                     fates.empty() ? "" : ": ", Join(fates, ", "));
}

std::string DescribeFeed(const FeedCounters& counters) {
  const auto packets = [](std::uint64_t count) {
    return Counted(static_cast<std::int64_t>(count), "packet");
  };
  return fmt::format(
      "{}. {}{} lost.", DescribeFrames(counters),
      counters.recovered == 0 ? "" : packets(counters.recovered) + " recovered over TCP. ",
      counters.lost == 0 ? "None" : packets(counters.lost));
}

void WriteReconciliationInBrief(const Reconciliation& reconciliation, const Output& output) {
  const auto& scores = reconciliation.scores;
  const auto ours = std::ranges::find_if(scores, [&](const Score& score) {
    return score.reading == reconciliation.base && score.rule_doubt.empty();
  });
  const Procedure& procedure = reconciliation.procedure;
  std::string text =
      fmt::format("the rulebook's reading gave {} of the {} that the feed published{}.",
                  Grouped(ours->matched), Counted(reconciliation.compared, "price"),
                  procedure.IsFxFixing() ? "" : fmt::format(" for {}", procedure.View()));
  if (ours != scores.begin()) {
    text += fmt::format(" {} gave {}; `fxfix reconcile` scores every reading.",
                        NameReading(scores.front(), reconciliation.base),
                        Grouped(scores.front().matched));
  }
  WriteParagraph("CME:  ", text, output);
}

}  // namespace fxfix
