#include "host/replay/replay.hpp"

#include <memory>

#include "host/replay/capture_set.hpp"
#include "host/replay/diagnosis.hpp"

namespace fxfix {
namespace {

// One reading of the files, from the first frame to the last.
struct Pass {
  Pass(const ReplayRequest& request, Calendar& calendar, const SpotRates& spot,
       const DpdkRuntime* dpdk, const std::vector<Instrument>& learnt,
       const PipelineOptions& options)
      : captures(request.paths, dpdk),
        engines(request.engine),
        pipeline(calendar, spot, engines, options) {
    for (const Instrument& instrument : request.known.wanted) pipeline.Source().Define(instrument);
    for (const Instrument& instrument : learnt) pipeline.Source().Define(instrument);

    constexpr unsigned kBurstsPerReport = 256;
    FrameSource& source = captures.Frames();
    unsigned bursts = 0;
    for (auto burst = source.NextBurst(); !burst.empty(); burst = source.NextBurst()) {
      pipeline.Accept(burst);
      pipeline.Collect();
      if (request.progress && ++bursts % kBurstsPerReport == 0) request.progress(source.Position());
    }
    pipeline.Finish();
  }

  CaptureSet captures;
  Engines engines;
  Pipeline pipeline;
};

}  // namespace

ReplayResult Replay(const ReplayRequest& request, Calendar& calendar, const SpotRates& spot) {
  std::unique_ptr<DpdkRuntime> dpdk;
  if (request.capture == CaptureKind::kDpdk)
    dpdk = std::make_unique<DpdkRuntime>(DpdkRuntime::UnprivilegedArguments());

  // The definition feed may name an instrument only after its first updates. A file can be read
  // again.
  PipelineOptions options = request.pipeline;
  if (request.needed) options.selection.needed = request.needed();
  auto pass = std::make_unique<Pass>(request, calendar, spot, dpdk.get(), std::vector<Instrument>{},
                                     options);
  const auto learnt = pass->pipeline.Source().Instruments().DefinedLate();
  const auto needed = request.needed ? request.needed() : options.selection.needed;
  if (!learnt.empty() || pass->pipeline.Windows().PlannedLate() ||
      needed != options.selection.needed) {
    options.selection.needed = needed;
    pass.reset();
    pass = std::make_unique<Pass>(request, calendar, spot, dpdk.get(), learnt, options);
  }

  const Board& board = pass->pipeline.Results();
  ReplayResult result{board.Fixings(), board.Settlements(), {}, pass->pipeline.Source().Counters()};
  for (const Evidence* evidence : board.AllEvidence()) result.dates.insert(evidence->plan.date);
  for (const std::string& warning : pass->captures.Warnings()) request.warn(warning);
  Diagnose(request, pass->pipeline, calendar.Rules(), result);

  // A settlement may be repeated long after its day, which does not make that a day of the capture.
  const Span covered = *pass->pipeline.Windows().Covered();
  const DateRange days{calendar.Rules().chicago.DateOf(covered.from),
                       calendar.Rules().chicago.DateOf(covered.to)};
  for (const Settlement& settlement : result.settlements) {
    const bool is_selected =
        request.pipeline.selection.date.value_or(settlement.date) == settlement.date;
    if (is_selected && (days.Contains(settlement.date) || request.pipeline.selection.date))
      result.dates.insert(settlement.date);
  }
  return result;
}

}  // namespace fxfix
