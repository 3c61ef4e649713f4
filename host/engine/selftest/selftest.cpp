#include "host/engine/selftest/selftest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/base/os/clocks.hpp"
#include "host/base/values/ratio.hpp"
#include "host/engine/event.hpp"
#include "host/engine/selftest/streams.hpp"

namespace fxfix {
namespace {

class EngineTester {
 public:
  explicit EngineTester(Engine& engine) : engine_(engine) {}

  // Feeds the stream in pieces of that length, to check that the sums persist between calls.
  TestCase RunCase(const NamedStream& stream, std::size_t piece_length) {
    TestCase result{stream.name, stream.events.size(), CountReads(stream.events)};
    std::vector<SlotSums> expected(result.reads);
    reference_->Process(stream.events, expected);

    std::vector<SlotSums> answers(result.reads);
    std::span<SlotSums> unanswered = answers;
    const Timestamp start = ReadSteadyClock();
    for (std::span<const Event> rest = stream.events; !rest.empty();) {
      const auto piece = rest.first(std::min(piece_length, rest.size()));
      const std::size_t reads =
          piece.size() == stream.events.size() ? result.reads : CountReads(piece);
      engine_.Process(piece, unanswered.first(reads));
      engine_.Flush();
      rest = rest.subspan(piece.size());
      unanswered = unanswered.subspan(reads);
    }
    result.took = ReadSteadyClock() - start;

    result.failure = TryFindFailure(answers, expected);
    return result;
  }

  // The pieces have that many frames, so a held payload and its commands may be apart.
  TestCase RunCase(const PacketVector& vector, std::size_t piece_length) {
    TestCase result{vector.name, 0, vector.expected.size()};
    std::vector<SlotSums> answers(result.reads);
    std::span<SlotSums> unanswered = answers;
    const Timestamp start = ReadSteadyClock();
    for (std::span<const stream::Word> rest = vector.frames; !rest.empty();) {
      std::size_t words = 0;
      std::size_t reads = 0;
      for (std::size_t i = 0; i < piece_length && words < rest.size(); ++i, ++result.events) {
        const stream::FrameView frame(rest.subspan(words));
        words += frame.Whole().size();
        reads += frame.IsRead() ? 1U : 0U;
        stream_words_ += frame.Body().size();
      }
      engine_.ProcessStream(rest.first(words), unanswered.first(reads));
      engine_.Flush();
      rest = rest.subspan(words);
      unanswered = unanswered.subspan(reads);
    }
    result.took = ReadSteadyClock() - start;
    result.failure = TryFindFailure(answers, vector.expected);
    return result;
  }

  // `one_read` must follow `long_run`.
  template <typename Stream>
  Speed MeasureSpeed(const Stream& long_run, const Stream& one_read, std::vector<TestCase>& cases) {
    constexpr std::size_t kTrips = 500;
    Speed speed;
    std::uint64_t clocks = engine_.Clocks().value_or(0);
    const auto clocks_since = [&] {
      return *engine_.Clocks() - std::exchange(clocks, *engine_.Clocks());
    };

    stream_words_ = 0;
    cases.push_back(RunCase(long_run, SIZE_MAX));
    const auto events = static_cast<std::int64_t>(cases.back().events);
    speed.events_a_second =
        events * std::nano::den / std::max(cases.back().took, Duration{1}).count();
    if (cases.back().failure) return speed;
    if (engine_.Clocks()) {
      const Decimal taken(clocks_since(), 0);
      speed.events_a_clock = TryRound({Decimal(events, 0), taken}, Decimal(1, 3));
      if (stream_words_ != 0)
        speed.bits_a_clock =
            TryRound({Decimal(Int128{64} * stream_words_, 0), taken}, Decimal(1, 1));
    }

    TestCase all{"round trips", kTrips, kTrips};
    std::vector<Duration> trips;
    while (trips.size() < kTrips && !all.failure) {
      const TestCase trip = RunCase(one_read, 1);
      trips.push_back(trip.took);
      all.took += trip.took;
      all.failure = trip.failure;
    }
    cases.push_back(all);
    std::sort(trips.begin(), trips.end());
    speed.median_trip = trips[trips.size() / 2];
    speed.p99_trip = trips[trips.size() * 99 / 100];
    if (engine_.Clocks()) speed.trip_clocks = clocks_since() / trips.size();
    return speed;
  }

 private:
  [[nodiscard]] std::optional<std::string> TryFindFailure(
      const std::vector<SlotSums>& answers, const std::vector<SlotSums>& expected) const {
    if (const auto failure = engine_.Failure()) return Describe(*failure);
    const auto [wrong, right] = std::mismatch(answers.begin(), answers.end(), expected.begin());
    if (wrong == answers.end()) return std::nullopt;
    return fmt::format("read {}, {}", wrong - answers.begin() + 1,
                       Describe(Mismatch{*wrong, *right}));
  }

  Engine& engine_;
  std::size_t stream_words_ = 0;
  std::unique_ptr<Engine> reference_ = MakeEngine(EngineKind::kCpu);
};

constexpr std::array<std::size_t, 5> kPieceLengths{7, 64, 100, 333, 2'000};

void TestEvents(Engine& engine, const SelftestOptions& options, bool is_timed,
                SelftestReport& report) {
  EngineTester tester(engine);
  for (const NamedStream& stream : EdgeStreams()) {
    if (!engine.Failure()) report.cases.push_back(tester.RunCase(stream, stream.events.size()));
  }
  constexpr std::array<std::size_t, 3> kSlots{1, 3, 40};
  for (std::uint64_t i = 0; i < options.streams && !engine.Failure(); ++i) {
    const std::uint64_t seed = options.seed + i;
    const bool any_bits = seed % 2 == 0;
    report.cases.push_back(tester.RunCase(
        NamedStream{fmt::format("{} values, seed {}", any_bits ? "any" : "market", seed),
                    SeededStream(seed, any_bits, 1'000, kSlots.at(seed % kSlots.size()))},
        kPieceLengths.at(seed % kPieceLengths.size())));
  }
  if (report.Failures() != 0 || !is_timed) return;
  report.speed = tester.MeasureSpeed(NamedStream{"throughput", LongStream(std::size_t{1} << 18U)},
                                     NamedStream{"", {ReadEvent({}, kMaxTime)}}, report.cases);
}

void TestPackets(Engine& engine, const SelftestOptions& options, bool is_timed,
                 SelftestReport& report) {
  EngineTester tester(engine);
  for (std::uint64_t i = 0; i < options.streams && !engine.Failure(); ++i) {
    const std::uint64_t seed = options.seed + i;
    report.cases.push_back(
        tester.RunCase(options.seeded_vector(seed), kPieceLengths.at(seed % kPieceLengths.size())));
  }
  if (report.Failures() != 0 || !is_timed) return;
  const PacketVector busy = options.busy_vector();
  // A read changes nothing, so the last one gives the same answer again.
  PacketVector last_read{"", {}, {busy.expected.back()}};
  for (std::span<const stream::Word> rest = busy.frames; !rest.empty();) {
    const stream::FrameView frame(rest);
    if (frame.IsRead()) last_read.frames.assign(frame.Whole().begin(), frame.Whole().end());
    rest = rest.subspan(frame.Whole().size());
  }
  report.speed = tester.MeasureSpeed(busy, last_read, report.cases);
}

}  // namespace

std::int64_t SelftestReport::Failures() const {
  return std::count_if(cases.begin(), cases.end(),
                       [](const TestCase& result) { return result.failure.has_value(); });
}

SelftestReport RunSelftest(const SelftestOptions& options) {
  const auto engine = MakeEngine(options.engine, options.card);
  const std::string card = engine->CardName();
  const std::string place = options.engine == EngineKind::kRtl ? " under Verilator"
                            : card.empty()                     ? ""
                                                               : " on " + card;
  SelftestReport report{fmt::format("the {} engine{}", NameOf(options.engine), place),
                        options.engine == EngineKind::kRtl || card == kSimulatedCardName ||
                            card == kEmulatedCardName};
  report.offload = options.card.offload;
  // Vitis is too slow for the long stream that timing takes.
  const bool is_timed = card != kEmulatedCardName;
  (report.offload == Offload::kPackets ? TestPackets : TestEvents)(*engine, options, is_timed,
                                                                   report);
  if (report.Failures() != 0) report.speed.reset();
  return report;
}

}  // namespace fxfix
