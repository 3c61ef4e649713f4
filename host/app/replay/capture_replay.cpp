// Replays captures through the packet path and the control path.
#include <algorithm>
#include <memory>

#include "host/app/replay/steps.hpp"
#include "host/base/os/cores.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/dpdk/dpdk.hpp"
#include "host/market/capture/merged_source.hpp"
#include "host/market/mdp/two_cores.hpp"
#include "host/market/tcp_replay/tcp_replay.hpp"

namespace fxfix {
namespace {

// Otherwise the second core unpacks, or has another day, or there is too little to do. The other
// engines and TCP replay stay on one thread, and are far slower than the checks.
bool WantsTwoCores(const std::vector<Input>& inputs, const ReplayRequest& request) {
  constexpr std::uint64_t kLeastBytes = 2 << 20;
  std::uint64_t bytes = 0;
  for (const Input& input : inputs) bytes += input.IsPlainFile() ? input.TrySize().value_or(0) : 0;
  return bytes >= kLeastBytes && std::ranges::all_of(inputs, &Input::IsPlainFile) &&
         request.capture == CaptureKind::kFile && request.engine.kind == EngineKind::kCpu &&
         !request.engine.verify && request.replay_servers.empty() &&
         CoresOfThisThread().size() >= std::size_t{2} * request.jobs.value_or(1);
}

// Through DPDK if there is a runtime, and else by our own reader. The inputs must outlive the
// source.
std::unique_ptr<MergedSource> OpenCaptures(const std::vector<Input>& inputs, const Dpdk* dpdk,
                                           ReadBy read_by) {
  std::vector<MergedSource::Part> parts;
  for (std::uint32_t i = 0; i < inputs.size(); ++i) {
    const Input& input = inputs[i];
    const auto open = [&input, dpdk, read_by, i]() -> std::unique_ptr<FrameSource> {
      if (dpdk != nullptr) return dpdk->OpenFile(input, i);
      return std::make_unique<CaptureFile>(input, i, read_by);
    };
    parts.push_back(
        {open, inputs.size() > 1 ? StartOf(input) : kMinTime, input.TrySize().value_or(0)});
  }
  return std::make_unique<MergedSource>(std::move(parts), SendingTimeOf);
}

// One pass over the files, from the first frame to the last.
struct Pass {
  Pass(const std::vector<Input>& inputs, const ReplayRequest& request, Calendar& calendar,
       ControlPath& control, const Dpdk* dpdk, const std::vector<Instrument>& learnt,
       const PacketPathOptions& options)
      : on_two_cores(WantsTwoCores(inputs, request)),
        captures(
            OpenCaptures(inputs, dpdk, on_two_cores ? ReadBy::kCaller : ReadBy::kAnotherThread)),
        engines(request.engine),
        path(calendar, engines.Active(), options),
        tcp_replay(request.credentials, {}, never) {
    for (const Instrument& instrument : request.known.wanted) path.feed.Define(instrument);
    for (const Instrument& instrument : learnt) path.feed.Define(instrument);

    on_two_cores ? ReadOnTwoCores(request, control) : Read(request, control);
    do {
      path.feed.Idle(kNoClock);
    } while (Recover(request.replay_servers));
    path.Finish();
    control.Collect(path.tracker);
    engines.RequireAgreement();
  }

  void Read(const ReplayRequest& request, ControlPath& control) {
    constexpr unsigned kBurstsPerReport = 256;
    unsigned bursts = 0;
    for (auto burst = captures->NextBurst(); !burst.empty(); burst = captures->NextBurst()) {
      path.Accept(burst);
      if (!request.replay_servers.empty()) Recover(request.replay_servers);
      if (control.Collect(path.tracker)) engines.RequireAgreement();
      if (request.progress && ++bursts % kBurstsPerReport == 0)
        request.progress(captures->Position());
    }
  }

  void ReadOnTwoCores(const ReplayRequest& request, ControlPath& control) {
    CheckOnTwoCores(*captures, [&](std::span<const Frame> frames, const CheckedFrame* checked,
                                   Progress position) {
      // The tracker has room for the evidence and the ticks of one burst.
      for (std::size_t at = 0; at < frames.size(); at += FrameSource::kBurst) {
        path.Accept(frames.subspan(at, std::min(FrameSource::kBurst, frames.size() - at)),
                    checked + at, kNoClock);
        control.Collect(path.tracker);
      }
      if (request.progress) request.progress(position);
    });
  }

  // True if there was anything to ask for.
  bool Recover(std::span<const Endpoint> servers) {
    Feed& feed = path.feed;
    bool asked = false;
    for (; const auto range = feed.TryTakeRequest(); asked = true) {
      const Fetched fetched = tcp_replay.Fetch(servers, *range, [&](Bytes payload) {
        feed.AcceptReplayed(range->channel, payload, kNoClock);
      });
      feed.EndReplay(range->channel, kNoClock);
      if (!fetched.failure.empty()) failures.push_back(Describe(fetched));
    }
    return asked;
  }

  bool on_two_cores;
  std::unique_ptr<MergedSource> captures;
  Engines engines;
  PacketPath path;
  Wakeup never;
  TcpReplay tcp_replay;
  std::vector<std::string> failures;
};

}  // namespace

Timestamp StartOf(const Input& input) {
  // Bounded, so that little of a pipe has to be buffered.
  constexpr int kMaxBursts = 16;
  CaptureFile file(input, 0);
  Timestamp start = kMaxTime;
  for (int bursts = 0; start == kMaxTime && bursts < kMaxBursts; ++bursts) {
    for (const Frame& frame : file.NextBurst()) {
      if (const Timestamp sent = SendingTimeOf(frame); sent != kMinTime)
        start = std::min(start, sent);
    }
  }
  return start == kMaxTime ? kMinTime : start;
}

ReplayResult ReplayCaptures(const std::vector<Input>& inputs, const ReplayRequest& request,
                            Calendar& calendar, ControlPath& control) {
  const auto dpdk = request.capture == CaptureKind::kDpdk ? Dpdk::Start() : nullptr;

  // The definition feed may define an instrument only after its first updates. That takes a second
  // pass.
  PacketPathOptions options = request.path;
  if (!request.replay_servers.empty()) options.feed.replay_hold = TcpReplayOptions{}.patience;
  if (request.needed) options.selection.needed = request.needed(calendar);
  auto pass = std::make_unique<Pass>(inputs, request, calendar, control, dpdk.get(),
                                     std::vector<Instrument>{}, options);
  const auto learnt = pass->path.feed.Instruments().DefinedLate();
  const auto needed = request.needed ? request.needed(calendar) : options.selection.needed;
  const bool wants_another =
      !learnt.empty() || pass->path.tracker.PlannedLate() || needed != options.selection.needed;
  if (wants_another &&
      !std::all_of(inputs.begin(), inputs.end(), std::mem_fn(&Input::CanBeReadAgain))) {
    request.warn(
        "some definitions came late, and the pipe is too long to be read again; give "
        "--definitions, or save it as a file");
  } else if (wants_another) {
    options.selection.needed = needed;
    pass.reset();
    control.ForgetEvidence();
    pass = std::make_unique<Pass>(inputs, request, calendar, control, dpdk.get(), learnt, options);
  }

  ReplayResult result{control.Price(), pass->path.feed.Counters(),
                      pass->engines.Chosen().CardName(), pass->engines.Chosen().Failure()};
  for (const std::string& warning : pass->captures->Warnings()) request.warn(warning);
  for (const std::string& failure : pass->failures) request.warn(failure);
  if (request.after_packets) request.after_packets(pass->path);
  Diagnose(inputs, request, pass->path, control.pricer, calendar.Rules(), result);
  // A settlement may be repeated long after its day, which does not make that a day of the capture.
  const Span covered = *pass->path.tracker.Covered();
  const DateRange days{calendar.Rules().chicago.DateOf(covered.from),
                       calendar.Rules().chicago.DateOf(covered.to)};
  for (const Settlement& settlement : result.priced.settlements) {
    const bool is_selected =
        request.path.selection.date.value_or(settlement.date) == settlement.date;
    if (is_selected && (days.Contains(settlement.date) || request.path.selection.date))
      result.priced.dates.insert(settlement.date);
  }
  return result;
}

}  // namespace fxfix
