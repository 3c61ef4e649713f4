#include "tests/engine/decoder/driver.hpp"

#include <algorithm>
#include <cstring>

#include "host/base/values/error.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "tests/engine/decoder/reference_decoder.hpp"

namespace fxfix::test::decoder {
namespace {

void SortBySlot(std::vector<Event>& events) {
  std::stable_sort(events.begin(), events.end(),
                   [](const Event& a, const Event& b) { return a.slot < b.slot; });
}

std::string DescribeOne(const Event& event) {
  using std::to_string;
  const auto price = [](std::int64_t value) { return value == kNoPrice ? "-" : to_string(value); };
  const std::string what =
      event.kind == EventKind::kQuote ? price(event.first) + "/" + price(event.second)
      : event.kind == EventKind::kTrade
          ? to_string(event.second) + " x " + price(event.first) + " with " + to_string(event.fills)
          : "kind " + to_string(static_cast<int>(event.kind));
  return to_string(static_cast<int>(event.slot)) + ": " + what + " at " + to_string(event.time_ns);
}

}  // namespace

Driver::Driver(const Pace& pace)
    : pace_(pace), random_(static_cast<std::uint64_t>(pace.seed)), model_(pace.seed) {}

Outcome Driver::Run(const Stream& stream) { return Run(BeatsOf(stream)); }

Outcome Driver::Run(const std::vector<sim::Beat>& beats) {
  constexpr std::size_t kMostClocksWithoutABeat = 1'000'000;
  const auto happens = [&](int per_cent) { return per_cent != 0 && random_.PerCent(per_cent); };
  const std::size_t malformed_before = model_.Malformed();
  Outcome outcome;
  std::size_t reads = 0;
  std::size_t since_beat = 0;
  bool offering = false;
  while (outcome.beats < beats.size() || !model_.Idle() || outcome.results.size() < reads) {
    if (++since_beat > kMostClocksWithoutABeat) throw Error("the decoder hangs");
    const bool has_sent_all = outcome.beats == beats.size();
    offering = !has_sent_all && (offering || !happens(pace_.idle_per_cent));
    const auto moved =
        model_.Clock(offering ? &beats[outcome.beats] : nullptr, !happens(pace_.stall_per_cent));
    if (moved.event) {
      outcome.events.push_back(*moved.event);
      if (moved.event->kind == EventKind::kRead) ++reads;
      if (has_sent_all) outcome.clocks_to_event = since_beat;
    }
    if (moved.result) {
      outcome.results.push_back(*moved.result);
      if (has_sent_all) outcome.clocks_to_result = since_beat;
    }
    if (offering) ++(moved.beat ? outcome.beats : outcome.stalls);
    if (moved.beat) since_beat = 0;
    offering = offering && !moved.beat;
  }
  outcome.malformed = model_.Malformed() - malformed_before;
  return outcome;
}

std::vector<sim::Beat> BeatsOf(const Stream& stream) {
  std::vector<sim::Beat> beats;
  for (const stream::FrameView frame : stream.Frames()) {
    for (std::size_t i = 0; i < frame.Body().size(); ++i) beats.push_back(sim::BeatOf(frame, i));
  }
  return beats;
}

std::string Describe(std::vector<Event> events) {
  SortBySlot(events);
  std::string text;
  for (const Event& event : events) text += (text.empty() ? "" : "; ") + DescribeOne(event);
  return text;
}

testing::AssertionResult FollowsTheContract(const Stream& stream, const Outcome& outcome) {
  const ReferenceDecoder reference(stream);
  if (outcome.malformed != reference.Malformed()) {
    return testing::AssertionFailure()
           << outcome.malformed << " payloads were malformed, not " << reference.Malformed();
  }

  std::vector<Event> made = outcome.events;
  std::vector<Event> due = reference.Events();
  SortBySlot(made);
  SortBySlot(due);
  const auto [got, wanted] = std::mismatch(
      made.begin(), made.end(), due.begin(), due.end(),
      [](const Event& a, const Event& b) { return std::memcmp(&a, &b, sizeof a) == 0; });
  if (got != made.end() || wanted != due.end()) {
    return testing::AssertionFailure()
           << "event " << got - made.begin() << " is "
           << (got == made.end() ? "missing" : DescribeOne(*got)) << ", and should be "
           << (wanted == due.end() ? "missing" : DescribeOne(*wanted));
  }

  std::vector<SlotSums> sums(outcome.results.size());
  std::make_unique<CpuEngine>()->Process(reference.Events(), sums);
  if (sums != outcome.results) return testing::AssertionFailure() << "the sums differ";
  return testing::AssertionSuccess();
}

}  // namespace fxfix::test::decoder
