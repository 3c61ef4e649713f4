// Packets of all three feeds and of TCP replay, through the whole packet path and the pricer.
#include "host/control/control_path.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/fixing/packet_path.hpp"
#include "host/market/capture/pcap_encoder.hpp"
#include "tests/fuzz/input.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fxfix;
  static const Rulebook kRules = LoadRulebook();
  Calendar calendar(kRules);
  ControlPath control(calendar);
  const auto engine = std::make_unique<CpuEngine>();
  PacketPath path(calendar, *engine,
                  {.selection = {.symbols = {Symbol("6EH6"), Symbol("6BH6")}},
                   .feed = {.replay_hold = std::chrono::seconds{1}, .held_packets = 16},
                   .ledger_capacity = 64});
  Feed& feed = path.feed;
  Timestamp now{std::chrono::hours{1}};
  std::optional<PacketRange> asked;

  // The low bits choose the group, and the high ones the time that passes.
  test::ForEachPiece(data, size, [&](std::uint8_t steer, Bytes payload) {
    const unsigned group = steer % 8U;
    now += std::chrono::milliseconds{steer / 8 * 20};
    feed.Idle(now);
    if (!asked) asked = feed.TryTakeRequest();
    if (group < 6) {
      const auto bytes =
          MakeFrame({group, static_cast<std::uint16_t>(14'314 + group % 2 * 1'000)}, payload);
      const Frame frame{bytes};
      path.Accept({&frame, 1}, now);
    } else if (asked && group == 6) {
      feed.AcceptReplayed(asked->channel, payload, now);
    } else if (asked) {
      feed.EndReplay(std::exchange(asked, std::nullopt)->channel, now);
    }
    control.Collect(path.tracker);
  });
  path.Finish();
  control.Collect(path.tracker);

  std::uint64_t fated = 0;
  for (const FrameFate& fate : kFrameFates) fated += feed.Counters().*fate.count;
  FXFIX_ASSERT(fated == feed.Counters().frames);
  for (const Fixing& fixing : control.Price().fixings) {
    FXFIX_ASSERT(fixing.status == Status::kFinal ? fixing.price.has_value()
                                                 : !fixing.reasons.empty());
  }
  return 0;
}
