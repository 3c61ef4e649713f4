// Inspects the files that a desk writes, and the store.
#include <map>

#include "host/app/inspect/inspectors.hpp"
#include "host/app/live/settings.hpp"
#include "host/exercise/positions/position_files.hpp"
#include "host/fixing/pricing/spot_file.hpp"
#include "host/market/definitions/channel_file.hpp"
#include "host/output/formats/exercise_report.hpp"
#include "host/record/store/store.hpp"

namespace fxfix {
namespace {

// Each series once, with its net quantity if it has any.
void ListSeriesOf(const Portfolio& portfolio, Inspection& found) {
  found.description = portfolio.read.description;
  std::map<std::string, std::int64_t> net;
  for (const Position& position : portfolio.positions) {
    std::string name(position.terms->product.View());
    if (position.IsOption()) {
      found.AddDay(position.terms->expiry);
      name +=
          fmt::format(" {} {} {}", FormatDate(position.terms->expiry),
                      position.terms->strike->Trimmed().ToString(), NameOf(position.terms->type));
    }
    if (net.size() < Inspection::kMaxInstruments || net.contains(name))
      net[name] += position.quantity;
  }
  for (const auto& [name, quantity] : net)
    found.instruments.push_back({name, quantity != 0 ? fmt::format("{:+}", quantity) : ""});
}

void InspectPositions(const InspectionRequest& request, Inspection& found) {
  const Spelling& spelling = request.replay.ticks.spelling;
  const Portfolio portfolio =
      ReadPositions(found.file, spelling, request.calendar, request.replay.path.selection.date);
  ListSeriesOf(portfolio, found);
  found.contents = DescribePositionsRead(portfolio);
  CheckPortfolio(portfolio, request.calendar);
}

void InspectNotices(const InspectionRequest& request, Inspection& found) {
  const Notices notices = ReadNotices(found.file, request.replay.ticks.spelling);
  ListSeriesOf(notices.requests, found);
  found.description.zone = "Chicago, as for all notices";
  found.contents = Counted(std::ssize(notices.times), "notice");
}

void InspectRiskFactors(const InspectionRequest& request, Inspection& found) {
  const RiskFactors risk = ReadRiskFactors(found.file, request.replay.ticks.spelling);
  ListSeriesOf(risk.series, found);
  found.contents = Counted(std::ssize(risk.factors), "risk factor");
}

void InspectGroups(const InspectionRequest& /*unused*/, Inspection& found) {
  found.contents = Counted(std::ssize(ReadAccountGroups(found.file)), "account");
}

void InspectSpot(const InspectionRequest& request, Inspection& found) {
  SpotFile file;
  try {
    ReadSpotFile(found.file, request.replay.ticks.spelling, request.calendar.Rules(), file);
  } catch (const Error&) {
    found.description = file.description;
    throw;
  }
  found.description = file.description;
  for (const Date day : file.days) found.AddDay(day);
  for (const auto& [pair, rate] : file.pairs) found.instruments.push_back({pair.ToString(), rate});
  found.contents =
      Counted(std::ssize(file.pairs), "pair") +
      (file.days.empty() ? ", with no date" : ", on " + Counted(std::ssize(file.days), "day"));
  if (file.pairs.empty()) found.warnings.emplace_back("it has no rate for any future");
}

void InspectChannels(const InspectionRequest& /*unused*/, Inspection& found) {
  found.description.layout = "CME's config.xml";
  const std::vector<Channel> channels = ReadChannels(found.file);
  std::vector<std::string> ids;
  ids.reserve(channels.size());
  for (const Channel& channel : channels)
    ids.push_back(std::to_string(static_cast<int>(channel.id)));
  found.contents = fmt::format("{} of {}: {}", Counted(std::ssize(FeedsOf(channels)), "feed"),
                               Counted(std::ssize(channels), "channel"), Join(ids, ", "));
}

void InspectRules(const InspectionRequest& /*unused*/, Inspection& found) {
  found.description.layout = "TOML that amends the rulebook";
  const Rulebook rules = LoadRulebook({found.file});
  found.contents = fmt::format(
      "with it, the rulebook has {} and {}, from {}", Counted(std::ssize(rules.futures), "future"),
      Counted(std::ssize(rules.options), "option product"), FormatDate(rules.first_date));
}

void InspectConfig(const InspectionRequest& /*unused*/, Inspection& found) {
  found.description.layout = "TOML for `fxfix run`";
  static_cast<void>(ReadSettings(found.file));
  found.contents =
      "settings that are sound; `fxfix doctor` checks the host and the files they name";
}

void InspectStore(const InspectionRequest& /*unused*/, Inspection& found) {
  found.description.layout = "SQLite";
  Store store(found.file, Store::Access::kRead);
  store.CheckFile();
  const std::vector<Revision> fixings = store.Find(RevisionKind::kFixing);
  std::map<Symbol, std::int64_t> counts;
  for (const Revision& revision : fixings) {
    found.AddDay(revision.date);
    ++counts[revision.symbol];
  }
  for (const auto& [symbol, count] : counts)
    found.instruments.push_back({std::string(symbol.View()), Counted(count, "fixing")});
  found.contents = fmt::format("{} and {} of decisions in force; `fxfix history` lists them",
                               Counted(std::ssize(fixings), "fixing"),
                               Counted(std::ssize(store.Find(RevisionKind::kDecisions)), "set"));
}

}  // namespace

void InspectDeskFile(const Input& input, const InspectionRequest& request, Inspection& found) {
  // Their readers open them by name, and the start of a pipe is gone by now.
  if (!input.TrySize())
    throw Error(
        "{}: only a capture, ticks or definitions can be inspected in a pipe; save it as a file",
        input.Name());
  constexpr std::array kInspectors{InspectPositions,   InspectSpot,   InspectNotices,
                                   InspectRiskFactors, InspectGroups, InspectChannels,
                                   InspectRules,       InspectConfig, InspectStore};
  kInspectors.at(static_cast<std::size_t>(*found.kind) -
                 static_cast<std::size_t>(FileKind::kPositions))(request, found);
}

}  // namespace fxfix
