#include "host/app/replay/replay.hpp"

#include "host/app/replay/steps.hpp"
#include "host/market/capture/capture_file.hpp"

namespace fxfix {
namespace {

// Nothing for a capture. Throws Error if it is not a tick file either.
std::optional<TickFormat> Recognise(const Input& input, const TickOptions& options) {
  InputStream stream(input);
  const Bytes start = stream.Peek(4);
  if (start.empty()) throw Error("{}: the file is empty", input.Name());
  if (CaptureFile::Recognises(start)) return std::nullopt;
  if (const auto format = TryRecogniseTicks(stream, options)) return format;
  RefuseNearTicks(stream, options);
  throw Error(
      "{}: this is no capture and no tick file: not pcap, pcapng, DBN, FIX, or CSV with a time and "
      "a price",
      input.Name());
}

bool HoldsTicks(const Input& sheet) {
  InputStream stream(sheet);
  return TryRecogniseTicks(stream).has_value();
}

}  // namespace

std::string NameInput(const ReplayRequest& request) {
  if (request.paths.size() == 1)
    return request.paths.front() == "-" ? "standard input" : request.paths.front();
  return fmt::format("{} and {}", request.paths.front(),
                     Counted(std::ssize(request.paths) - 1, "other file"));
}

ReplayResult Replay(const ReplayRequest& request, Calendar& calendar, ControlPath& control) {
  control.SetSpotRates(request.spot);
  Inputs inputs;
  auto& [captures, ticks] = inputs;
  for (const Input& input : FindInputs(request.paths, HoldsTicks)) {
    try {
      const auto format = Recognise(input, request.ticks);
      format ? ticks.push_back({input, *format}) : captures.push_back(input);
    } catch (const Error& error) {
      // Folders hold notes and checksums too.
      if (!input.MayBePassedOver(error)) throw;
      request.warn(fmt::format("{}; it is passed over", error.what()));
    }
  }
  if (captures.empty() && ticks.empty())
    throw Error("{}: there is no capture and no tick file", NameInput(request));
  if (!captures.empty() && !ticks.empty()) {
    throw Error(
        "{} is a capture and {} is not; replay them apart, and give definitions with --definitions",
        captures.front().Name(), ticks.front().input.Name());
  }
  if (!ticks.empty() && request.engine.TakesPackets()) {
    throw UsageError("--offload packets is for captures, and {} is a tick file",
                     ticks.front().input.Name());
  }
  return (request.jobs ? ReplayByDay : ReplayTogether)(inputs, request, calendar, control);
}

}  // namespace fxfix
