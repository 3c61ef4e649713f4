#include "host/app/cli/replay_options.hpp"

#include "host/rules/product_search.hpp"

#include "host/app/cli/values.hpp"
#include "host/base/os/cores.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/fixing/pricing/spot_file.hpp"
#include "host/market/definitions/channel_file.hpp"
#include "host/market/ticks/future_spelling.hpp"

namespace fxfix {
namespace {

unsigned AsJobs(const std::string& text) {
  return text == "all" ? static_cast<unsigned>(CoresOfThisThread().size())
                       : AsNumber<unsigned>(1, 1'024)(text);
}

}  // namespace

void ReplayOptions::Declare(Arguments& arguments) {
  Selection& selection = request.path.selection;
  const auto as_zone = [](const std::string& text) {
    try {
      return TimeZone(text);
    } catch (const Error&) {
      throw UsageError("must be a zone that this system knows, such as UTC or America/Chicago");
    }
  };
  const auto as_instrument = [](const std::string& text) {
    const auto future = SpelledFuture::TryRead(text);
    return future && future->is_currency && !future->IsContinuous() ? future->GlobexName()
                                                                    : AsSymbol(text);
  };
  arguments += {
      {"FILE", "FILE",
       "A capture or a tick file, packed or not; a folder of them; or - for standard input. "
       "Several are one input, in any order",
       Onto(request.paths, AsText), Times::kAtLeastOnce},

      {"--verify", "", "Run a second engine alongside, and fail if any sum differs",
       SetFlag(request.engine.verify)},
      {"--capture", "SOURCE", "file (the default), or dpdk: through DPDK's pcap driver",
       Into(request.capture, AsName<CaptureKind>)},
      {"--procedure", "NAME",
       "fx-fixing (the default), settlement, london-marker, equity-fixing, or one that --rules "
       "adds; may be repeated",
       Onto(procedures, AsProcedure), Times::kAny},
      {"--symbol", "SYMBOL",
       "Report this instrument, FX or not, in place of the nearby futures; may be repeated. It is "
       "also the future of a CSV of ticks that names none",
       Onto(selection.symbols, as_instrument), Times::kAny},
      {"--date", "DATE", "Report this date alone, as YYYY-MM-DD", Into(selection.date, AsDate)},
      {"--window", "FROM-TO", "HH:MM:SS-HH:MM:SS in Chicago, in place of the rulebook's window",
       Into(selection.window, AsClockSpan)},
      {"--spot", "FILE", "CSV of pair,spot,forward_points, for synthetic prices",
       Into(spot_path, AsText)},
      {"--timezone", "ZONE",
       "Of times in a CSV of ticks that name none: UTC, America/Chicago and so on",
       Into(request.ticks.zone, as_zone)},
      {"--columns", "NAMES",
       "Of a CSV of ticks: all in turn, as in date,time,-,price,size, or some by their headings, "
       "as in time=Zeit,price=Kurs",
       Into(request.ticks.columns, ParseGivenColumns)},
      {"--equal-times", "ORDER",
       "Of the rows of one instant in a CSV that is newest first: newest-first, or oldest-first",
       Into(request.ticks.equal_times, AsName<EqualTimes>)},
      {"--jobs", "NUMBER",
       "Replay each trading day's files apart, so many days at a time; all for one on each core",
       Into(request.jobs, AsJobs)},
      {"--gap-hold", "MS", "How long a gap waits for the other line; 50 by default",
       Into(request.path.feed.gap_hold, AsNumber<std::chrono::milliseconds>(0, 60'000))},
      {"--channels", "FILE", "CME's config.xml, which says what each group carries",
       Into(channels_path, AsText)},
      {"--recover-from", "IP:PORT",
       "Ask this TCP replay server for what every line lost; may be repeated",
       Onto(request.replay_servers, AsEndpoint), Times::kAny},
      {"--credentials", "FILE", "The user name and the password for it, on two lines",
       Into(credentials_path, AsText)},
  };
  DeclareEngine(arguments, request.engine);
  DeclareOffload(arguments, request.engine);
  arguments.push_back(
      {"--no-shadow", "",
       "Use the card's sums alone. If it fails, they are recomputed from the kept ticks",
       ClearFlag(request.engine.card.has_shadow)});
  definitions.Declare(arguments);
}

void ReplayOptions::DeclareReading(Arguments& arguments) {
  constexpr WordList kMeans =
      "FILE --verify --capture --jobs --recover-from --credentials --engine --xclbin "
      "--card-timeout --offload --no-shadow";
  Arguments all;
  Declare(all);
  std::erase_if(all, [&](const Argument& argument) { return IsOnList(argument.name, kMeans); });
  arguments += all;
}

void ReplayOptions::Prepare(Calendar& calendar, Console& console) {
  Selection& selection = request.path.selection;
  if (!procedures.empty()) selection.procedures = procedures;
  for (Symbol& symbol : selection.symbols) {
    // GCZ13 is GCZ3. Any other name that the rulebook does not know stays as it was given.
    const auto future = SpelledFuture::TryRead(symbol.View());
    if (future && !future->IsContinuous() &&
        selection.HasOtherRuleFor(calendar.Rules().FindAnyFuture(future->root), calendar.Rules()))
      symbol = future->GlobexName();
  }
  if (selection.symbols.size() > Selection::kMaxSymbols)
    throw UsageError("--symbol may be given {} times at most", Selection::kMaxSymbols);
  CheckEngine(request.engine);
  request.path.keeps_ticks |= request.engine.NeedsTicks();
  if (request.jobs &&
      (request.capture == CaptureKind::kDpdk || request.engine.kind == EngineKind::kXrt))
    throw UsageError(
        "--jobs goes with neither --capture dpdk nor --engine xrt, of which a process has one");
  CheckSelection(selection, calendar.Rules());
  if (spot_path)
    request.spot =
        std::make_shared<SpotRates>(ReadSpotRates(*spot_path, spelling, calendar.Rules()));
  if (channels_path) request.path.feed.listed = FeedsOf(ReadChannels(*channels_path));
  if (!request.replay_servers.empty()) {
    request.credentials = LoadCredentials(credentials_path);
  } else if (credentials_path) {
    throw UsageError("--credentials goes with --recover-from");
  }
  request.ticks.spelling = spelling;
  request.known = definitions.Load(calendar, spelling, console, selection);
  request.warn = [&](const std::string& warning) { console.Warn(warning); };
  request.progress = [&](Progress progress) { console.ShowProgress(progress); };
}

ReplayResult ReplayOptions::Run(Calendar& calendar, ControlPath& control, Console& console) {
  Prepare(calendar, console);
  if (!request.path.selection.window) {
    for (const Symbol symbol : request.path.selection.symbols) {
      if (const auto advice = TryExplainUnknownHour(
              calendar.Rules(), symbol, request.path.selection.date.value_or(Date::max())))
        console.Note(*advice);
    }
  }
  ReplayResult result = Replay(request, calendar, control);
  for (const std::string& failure : result.failures) console.Fail(failure);
  WarnOfConflicts(calendar, console);
  for (const Fixing& fixing : result.priced.fixings) {
    const Reason* const difference = fixing.FindReason(Reason::Code::kPublishedDiffers);
    if (difference == nullptr) continue;
    console.Warn(fmt::format(
        "{} on {}: our {}{} {}", fixing.symbol.View(), FormatDate(fixing.date),
        fixing.procedure.IsFxFixing() ? "" : fmt::format("{} of ", fixing.procedure.View()),
        fixing.price->ToString(), NoteOf(*difference)));
  }
  if (result.card_failure) {
    console.Warn(fmt::format("ALARM: {}; {}", Describe(*result.card_failure),
                             request.engine.NeedsTicks()
                                 ? "the processor recomputed the sums from the kept ticks"
                                 : "the processor took over, so the results are exact"));
  }
  if (!result.card.empty()) console.Note("the xrt engine ran on " + result.card);
  if (request.engine.verify && result.failures.empty()) {
    console.Note(fmt::format("verified: the {} and {} engines gave the same sums",
                             NameOf(request.engine.kind), NameOf(request.engine.SecondKind())));
  }
  return result;
}

}  // namespace fxfix
