#include <numeric>
#include <set>

#include "host/engine/offloaded_engine.hpp"
#include "host/market/offload/card_decoder.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace fxfix::test {
namespace {

EngineChoice OnRtl(Offload offload, bool verify) {
  return {.kind = EngineKind::kRtl, .verify = verify, .card = {.offload = offload}};
}

Script TradedMorning() {
  Script script;
  script.Open({"6EH6"}).Quote("6EH6", "08:58:55", "1.0849", "1.0851");
  script.Trades("6EH6", "08:59:10", 20, "1.0850").Trades("6EH6", "08:59:40", 20, "1.0852");
  return script;
}

// The bug: the host's book puts a new second bid in the third place. It is planted through a tap,
// which may change a book after each packet.
class MisplacesTheSecondBid final : public PacketTap {
 public:
  explicit MisplacesTheSecondBid(Securities& securities) : securities_(securities) {}

  void OnPacket(ChannelId /*unused*/, FeedKind /*unused*/, const Packet& /*unused*/,
                Timestamp /*unused*/) noexcept override {
    securities_.ForEachWatched([](Security& security) {
      BookSide& bids = security.book.real[0];
      const Price second = bids.At(2);
      if (bids.At(3).IsNone() || second < bids.At(3)) return;
      bids.Apply(BookAction::kDelete, 2, {}, Instrument::kMaxDepth);
      bids.Apply(BookAction::kNew, 3, second, Instrument::kMaxDepth);
    });
  }

 private:
  Securities& securities_;
};

// The fixing of a window whose best bid goes early, or the failure of its verification.
std::string MidpointFixing(Offload offload, bool has_bug) {
  using enum sim::Action;
  Script script;
  script.Open({"6EH6"}).Quote("6EH6", "08:58:10", "1.0849", "1.0851");
  const auto bid = [&](std::string_view time, sim::Action action, int level, const char* price) {
    const sim::BookEntry entry{script.Tag("6EH6"), sim::EntryType::kBid, action, level,
                               Script::Wire(price)};
    script.Send(script.At(time), script.Encode().Book({script.At(time)}, {&entry, 1}));
  };
  bid("08:58:20", kNew, 2, "1.0841");
  bid("08:58:30", kNew, 2, "1.0847");
  bid("08:58:40", kDelete, 1, "1.0849");
  script.Pass();

  Calendar calendar(BuiltIn());
  Engines engines(OnRtl(offload, true));
  const auto path = std::make_unique<PacketPath>(
      calendar, engines.Active(),
      PacketPathOptions{.feed = {.held_packets = 64}, .ledger_capacity = 64});
  MisplacesTheSecondBid bug(path->feed.Instruments());
  if (has_bug) path->feed.AddTap(bug);
  for (const sim::Arrival& arrival : script.arrivals)
    path->feed.Accept({arrival.destination, arrival.payload});
  path->Finish();
  if (engines.HaveDiffered()) return ErrorOf([&] { engines.RequireAgreement(); });
  ControlPath control(calendar);
  control.Collect(path->tracker);
  return PlayResult{control.Price().fixings}.Brief("6EH6");
}

TEST(Offload, OfPacketsCatchesABugInTheHostsBookThatEventsCannot) {
  NEEDS(Feature::kVerilator);
  EXPECT_EQ(MidpointFixing(Offload::kPackets, false), "final 2 1.0849");
  EXPECT_EQ(MidpointFixing(Offload::kEvents, true), "final 2 1.0846") << "both engines are fooled";
  EXPECT_HAS(MidpointFixing(Offload::kPackets, true),
             "VERIFICATION FAILED: the rtl and cpu engines differ");
}

TEST(Offload, OfPacketsCallsNothingFinalLiveOnceTheDecodersDiffer) {
  NEEDS(Feature::kVerilator);
  Settings settings = SimulatedSettings();
  settings.engine = OnRtl(Offload::kPackets, true);
  auto engines = std::make_unique<Engines>(settings.engine);
  CardDecoder& card = *engines->Active().Decoder();
  const Script script = TradedMorning().Pass();
  Rig rig(settings, script.At("08:57:59"), std::move(engines));
  rig.tick = std::chrono::milliseconds{500};
  rig.Play(script.arrivals, script.At("08:59:20"));
  EXPECT_EQ(rig.Events(Topic::kFixing).back()["engine"], "rtl");
  EXPECT_EQ(rig.EventLines(Topic::kAlarm, "engines_differ", {"state"}), "");

  card.Withdraw(InstrumentIndex{0}, script.At("08:59:20"));
  rig.Play(script.arrivals, script.At("09:00:01"));
  const SentEvent last = rig.Events(Topic::kFixing).back();
  EXPECT_EQ(last["status"] + " " + last["note_codes"], "incomplete engines_differ");
  EXPECT_EQ(rig.EventLines(Topic::kAlarm, "engines_differ", {"state"}), "raised\n");
  EXPECT_EQ(rig.allocations, 0U);
}

// A card that answers with rubbish once it has taken that many trades.
class BreakingCard final : public Engine {
 public:
  BreakingCard(int trades, bool admits_it) : trades_left_(trades), admits_it_(admits_it) {}

  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
    right_->Process(events, results);
    for (const Event& event : events) trades_left_ -= event.kind == EventKind::kTrade ? 1 : 0;
    if (trades_left_ <= 0) std::ranges::fill(results, SlotSums{.volume = 7, .slot = Slot{9'999}});
  }
  [[nodiscard]] std::optional<CardFailure> Failure() const noexcept override {
    return trades_left_ <= 0 && admits_it_ ? std::optional(CardFailure{}) : std::nullopt;
  }

 private:
  std::unique_ptr<Engine> right_ = MakeEngine(EngineKind::kCpu);
  int trades_left_;
  bool admits_it_;
};

TEST(Offload, WithNoShadowRecomputesFromTheKeptTicksOrSaysThatItCannot) {
  struct Case {
    int breaks_at_trade;
    bool admits_it;
    int burst;  // of trades, which is more than the tick log holds if it is 200
    std::string last;
  };
  for (const Case& given : {
           Case{1'000, true, 0, "final 1.0851 40 xrt "},
           Case{30, true, 0, "final 1.0851 40 cpu "},
           Case{30, false, 0, "final 1.0851 40 cpu "},
           Case{1'000, true, 200, "final 1.0851 240 xrt "},
           Case{30, true, 200, "incomplete 1.0851 232 cpu ticks_lost"},
       }) {
    Settings settings = SimulatedSettings();
    settings.http.reset();
    settings.engine = {.kind = EngineKind::kXrt, .card = {.has_shadow = false}};
    if (given.burst != 0) settings.capture.held_packets = 3;
    Script script = TradedMorning();
    if (given.burst != 0) script.Trades("6EH6", "08:59:50", given.burst, "1.0851");
    Rig rig(settings, script.At("08:57:59"),
            std::make_unique<Engines>(
                settings.engine,
                std::make_unique<OffloadedEngine>(
                    std::make_unique<BreakingCard>(given.breaks_at_trade, given.admits_it),
                    EngineKind::kXrt, Offload::kEvents),
                nullptr));
    rig.tick = std::chrono::milliseconds{500};
    rig.Play(script.Pass().arrivals, script.At("09:00:01"));
    const SentEvent last = rig.Events(Topic::kFixing).back();
    EXPECT_EQ(fmt::format("{} {} {} {} {}", last["status"], last["price"], last["trades"],
                          last["engine"], last["note_codes"]),
              given.last);
    EXPECT_EQ(rig.EventLines(Topic::kAlarm, "card_failed", {"state"}),
              last["engine"] == "cpu" ? "raised\n" : "");
    EXPECT_EQ(rig.allocations, 0U);
  }
}

// SecurityIDs that, watched in this order, take given rows of the decoder's table.
struct Rivals {
  void Take(unsigned way, unsigned row) {  // NOLINT(misc-no-recursion)
    if (taken.contains({way, row})) return;
    while (stream::RowOf(++last, way) != row) {
    }
    const std::uint32_t id = last;
    for (unsigned earlier = 0; earlier < way; ++earlier) Take(earlier, stream::RowOf(id, earlier));
    taken.emplace(way, row);
    ids.push_back(id);
  }

  std::uint32_t last = 1'000'000;
  std::set<std::pair<unsigned, unsigned>> taken;
  std::vector<std::uint32_t> ids;
};

TEST(Offload, BeyondTheDecodersRoomLeavesTheSumsToTheProcessor) {
  NEEDS(Feature::kVerilator);
  // Futures with no window, whose SecurityIDs take these rows or these many instruments.
  const auto others = [](const std::vector<std::uint32_t>& ids) {
    std::vector<Instrument> known;
    known.reserve(ids.size());
    for (const std::uint32_t id : ids) {
      const std::size_t i = known.size();
      const std::string symbol = fmt::format("{}{}{}", BuiltIn().futures.at(1 + i / 80).root,
                                             "FGJKNQVX"[i % 8], i / 8 % 10);
      known.push_back({static_cast<SecurityId>(id), Symbol(symbol), {}, Number("1"), Number("1")});
    }
    return known;
  };
  std::vector<std::uint32_t> many(stream::kInstrumentCount);
  std::iota(many.begin(), many.end(), 1'000'000U);
  Rivals rivals;
  for (unsigned way = 0; way < stream::kWayCount; ++way)
    rivals.Take(way,
                stream::RowOf(static_cast<std::uint32_t>(TradedMorning().Tag("6EH6").id), way));

  const auto play = [](const Script& script, std::vector<Instrument> known, bool verify = false) {
    const Fixing fixing = script.Play({.engine = OnRtl(Offload::kPackets, verify),
                                       .path = {.keeps_ticks = true},
                                       .known = std::move(known)})["6EH6"];
    return fmt::format("{} {} {}", NameOf(fixing.status), Text(fixing.price),
                       NameOf(fixing.engine.value()));
  };
  const Script usual = TradedMorning().Pass();
  EXPECT_EQ(play(usual, others({many.begin() + 200, many.end()})), "final 1.0851 rtl");
  EXPECT_EQ(play(usual, others(many)), "final 1.0851 cpu");
  EXPECT_ERROR(play(usual, others(many), true), "no room for an instrument with a window");
  EXPECT_EQ(play(usual, others({rivals.ids.begin(), rivals.ids.end() - 1})), "final 1.0851 rtl");
  EXPECT_EQ(play(usual, others(rivals.ids)), "final 1.0851 cpu");

  const Script jumbo = TradedMorning().Trades("6EH6", "08:59:50", 200, "1.0851").Pass();
  EXPECT_EQ(play(jumbo, {}), "final 1.0851 cpu");
  EXPECT_ERROR(play(jumbo, {}, true), "no payload of more than 4096 bytes");
}

TEST(Offload, IsRefusedWhereItMeansNothing) {
  const Scratch scratch;
  const std::string capture = scratch.Capture("a.pcap", TradedMorning().Pass().arrivals);
  const std::string ticks =
      scratch.Write("a.csv", "time,symbol,price,size\n2026-03-06T14:59:10Z,6EH6,1.0850,1\n");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"replay", capture, "--offload", "packets"}, "goes with --engine rtl or xrt"},
      {{"selftest", "--engine", "cpu", "--offload", "packets"}, "goes with --engine rtl or xrt"},
      {{"replay", capture, "--no-shadow"}, "--no-shadow goes with --engine xrt"},
      {{"replay", ticks, "--engine", "rtl", "--offload", "packets"}, "a.csv is a tick file"},
  };
  for (const auto& [arguments, cause] : cases) {
    const ProcessResult ran = Fxfix(arguments);
    EXPECT_EQ(ran.status, 2) << cause;
    EXPECT_HAS(ran.err, cause);
  }
  EXPECT_ERROR(ReadSettings(scratch.Write("a.toml", "offload = 'packets'")), "goes with engine =");
}

}  // namespace
}  // namespace fxfix::test
