// Seeded streams of every message and command, against the reference.
#include <algorithm>

#include "tests/engine/decoder/driver.hpp"
#include "tests/support/scratch.hpp"

namespace fxfix::test::decoder {
namespace {

// A few instruments on two channels, so that steps keep meeting. Their numbers use all their bits.
class RandomHost {
 public:
  explicit RandomHost(std::uint64_t seed) : random_(seed), is_wild_(random_.OneIn(3)) {
    for (auto& channel : channels_) channel = random_.Between<std::uint8_t>(0, 127);
    time_ = random_.Between<std::int64_t>(0, std::int64_t{1} << 61);
    Start();
  }

  Stream Write(int rounds) {
    for (int i = 0; i < rounds; ++i) {
      if (random_.OneIn(1000)) Start();
      if (random_.OneIn(2)) SendPayload();
      if (random_.OneIn(4)) CommandInstrument(Pick(listed_));
      if (random_.OneIn(8)) CommandChannel();
      if (random_.OneIn(40)) Read(random_.OneIn(4) ? 60 : 1);
    }
    Read(1);
    return stream_;
  }

 private:
  struct Listed {
    std::uint32_t id = 0;
    std::uint16_t instrument = 0;
    std::uint8_t channel = 0;
    std::uint8_t way = 0;
    std::vector<std::uint16_t> slots;
  };

  template <typename Values>
  typename Values::value_type& Pick(Values& values) {
    return values[random_.Between<std::size_t>(0, values.size() - 1)];
  }
  template <typename Value>
  Value OneOf(std::initializer_list<Value> values) {
    return values.begin()[random_.Between<std::size_t>(0, values.size() - 1)];
  }
  template <typename Value>
  Value Any() {
    return random_.Between(std::numeric_limits<Value>::min(), std::numeric_limits<Value>::max());
  }
  template <typename Value>
  Value Mostly(Value usual) {
    return random_.OneIn(40) ? Any<Value>() : usual;
  }
  template <typename Value>
  Value WildOr(Value usual) {
    return is_wild_ && random_.OneIn(2) ? Any<Value>() >> random_.Between(0, 12) : usual;
  }

  void Start() {
    stream_.Do({.kind = Kind::kStart, .flags = random_.Between<std::uint8_t>(0, 7)});
    listed_.resize(random_.Between<std::size_t>(1, 6));
    auto instrument = random_.Between(0, 1023);
    auto slot = random_.Between(0, 511);
    for (Listed& listed : listed_) {
      instrument = (instrument + random_.Between(1, 150)) % 1024;
      listed = {Any<std::uint32_t>(), static_cast<std::uint16_t>(instrument), Pick(channels_),
                random_.Between<std::uint8_t>(0, 3)};
      stream_.Watch(listed.id, listed.instrument, listed.channel, listed.way);
      for (int left = random_.Between(1, 4); left > 0; --left) {
        slot = (slot + random_.Between(1, 20)) % 512;
        listed.slots.push_back(static_cast<std::uint16_t>(slot));
        stream_.Pass({.time_ns = time_,
                      .first = kMaxWindowNs,
                      .slot = Slot{listed.slots.back()},
                      .kind = EventKind::kOpen});
      }
      AttachAll(listed);
      if (!random_.OneIn(4)) Order(listed, {.type = 'J', .kind = Kind::kEntry});
    }
  }

  void Order(const Listed& listed, stream::Command command) {
    command.instrument = listed.instrument;
    stream_.Do(command);
  }

  void AttachAll(const Listed& listed) {
    for (const std::uint16_t slot : listed.slots) {
      stream_.Attach(listed.instrument, slot, WildOr(OneOf<std::int64_t>({-1, 0, 300, 400})),
                     random_.Between<std::uint8_t>(0, 1));
    }
  }

  std::int64_t NextTime() {
    if (random_.OneIn(2)) time_ += random_.Between<std::int64_t>(0, 400'000'000);
    return random_.OneIn(20) ? time_ - random_.Between(0, 1'000'000'000) : time_;
  }

  Entry NextEntry(bool is_trade, std::int64_t price_factor) {
    Entry entry{.type = Mostly(random_.OneIn(30) ? 'J' : OneOf({'0', '0', '1', '1', 'E', 'F'})),
                .action = Mostly(OneOf({kNew, kNew, kNew, kChange, kDelete, kDelete, kOverlay})),
                .size = WildOr(random_.Between(1, 9)) & INT32_MAX,
                .orders = WildOr(OneOf({0, 1, 2, 9, -1, INT32_MAX})),
                .aggressor = Mostly(random_.Between<std::uint8_t>(0, 2)),
                .id = Pick(listed_).id ^ (random_.OneIn(10) ? 1U << random_.Between(0U, 31U) : 0U)};
    const int deepest = random_.OneIn(2) ? 1 : entry.type == 'E' || entry.type == 'F' ? 2 : 10;
    entry.level = Mostly(static_cast<std::uint8_t>(random_.Between(1, deepest)));
    const int ticks = random_.Between(-2, 2) + (entry.type == '1' || entry.type == 'F' ? 3 : 0);
    entry.price = WildOr(std::int64_t{ticks} * 100) / price_factor;
    if (random_.OneIn(60)) entry.price = OneOf({kNoPrice, INT64_MIN, kNoPrice / 100 + 1});
    if (is_trade && !random_.OneIn(50)) entry.action = OneOf({kNew, kNew, kNew, kChange, kDelete});
    return entry;
  }

  Message NextMessage() {
    Message message{
        .template_id = random_.OneIn(4) ? Mostly(random_.Between<std::uint16_t>(0, 72))
                                        : OneOf<std::uint16_t>({32, 32, 46, 46, 36, 42, 48}),
        .time = NextTime(),
        .indicator = Mostly(OneOf<std::uint8_t>({0, 4, kEnds, kEnds, kEnds, kResent})),
        .longer_block = random_.OneIn(50) ? random_.Between(0, 3000) : random_.Between(0, 9),
        .longer_entries = random_.OneIn(50) ? random_.Between(0, 1500) : random_.Between(0, 9),
        .order_length = random_.Between<std::uint16_t>(0, 30),
        .longer_message = random_.OneIn(4) ? random_.Between(0, 7) : 0,
        .version = Mostly(random_.Between<std::uint16_t>(5, 14))};
    const Layout layout = LayoutOf(message.template_id);
    if (random_.OneIn(2)) message.orders = Mostly(random_.Between<std::uint8_t>(0, 2));
    for (int left = random_.Between(0, random_.OneIn(30) ? 40 : 3); left > 0; --left) {
      message.entries.push_back(
          NextEntry(layout.group == Layout::Group::kTrades, layout.price_factor));
    }
    return message;
  }

  void SendPayload() {
    std::vector<Message> messages(random_.Between<std::size_t>(1, 4));
    for (Message& message : messages) message = NextMessage();
    Payload payload = Packet(messages, time_ + random_.Between(0, 1'000));
    payload.resize(std::min<std::size_t>(payload.size(), 9'000));
    if (random_.OneIn(10)) Pick(payload) = Any<std::uint8_t>();
    if (random_.OneIn(30)) payload.resize(random_.Between<std::size_t>(1, payload.size() + 20));
    const bool is_held = random_.OneIn(4);
    stream_.Frame(payload, is_held ? stream::kIsHeld : 0, Mostly(Pick(channels_)));
    for (int left = is_held ? random_.Between(0, 5) : 0; left > 0; --left) {
      const auto offset =
          static_cast<std::uint16_t>(random_.Between<std::size_t>(0, payload.size()));
      stream_.Do(
          {.offset = Mostly(offset), .kind = random_.OneIn(4) ? Kind::kSkipTo : Kind::kRunTo});
      if (random_.OneIn(2)) CommandInstrument(Pick(listed_));
    }
  }

  void CommandInstrument(Listed& listed) {
    const Entry entry = NextEntry(false, 1);
    switch (random_.Between(0, 9)) {
      case 0:
        return Order(listed, {.kind = Kind::kForget});
      case 1:
        return Order(listed, {.kind = Kind::kMark});
      case 2:
        return Order(listed, {.time_ns = NextTime(), .kind = Kind::kReport});
      case 3:
        return Order(listed, {.time_ns = NextTime(), .kind = Kind::kWithdraw});
      case 4:
        Order(listed, {.kind = Kind::kDetach});
        return AttachAll(listed);
      case 5:
        return Move(listed);
      case 6:
        return Order(listed, {.type = 'J', .kind = Kind::kEntry});
      default:
        return Order(listed, {.value = entry.price,
                              .type = entry.type,
                              .action = entry.action,
                              .level = entry.level,
                              .kind = Kind::kEntry});
    }
  }

  // To another SecurityID, way, channel and depth.
  void Move(Listed& listed) {
    stream_.Do({.value = listed.id, .way = listed.way, .kind = Kind::kUnwatch});
    if (random_.OneIn(2)) SendPayload();
    stream_.Do({.value = listed.id, .way = listed.way, .kind = Kind::kUnwatch});
    stream_.Do({.channel = listed.channel, .kind = Kind::kUnmark});
    listed.id = Any<std::uint32_t>();
    listed.way = random_.Between<std::uint8_t>(0, 3);
    listed.channel = Pick(channels_);
    Order(listed, {.value = listed.id, .way = listed.way, .kind = Kind::kWatch});
    Order(listed,
          {.channel = listed.channel,
           .depth = random_.OneIn(2) ? std::uint8_t{10} : random_.Between<std::uint8_t>(1, 10),
           .kind = Kind::kAssign});
    Order(listed, {.type = 'J', .kind = Kind::kEntry});
  }

  void CommandChannel() {
    const Kind kind = OneOf({Kind::kAdvance, Kind::kDoubt, Kind::kEndEvent, Kind::kUnmark});
    stream_.Do({.time_ns = kind == Kind::kAdvance ? NextTime() : 0,
                .channel = Pick(channels_),
                .kind = kind});
  }

  // Many reads fill the kernel's queue of results, and only then does the sink hold the decoder up.
  void Read(int times) {
    for (int i = 0; i < times; ++i) {
      for (Listed& listed : listed_) {
        stream_.Pass(
            {.time_ns = time_, .slot = Slot{Pick(listed.slots)}, .kind = EventKind::kRead});
      }
    }
  }

  Random random_;
  bool is_wild_;
  std::int64_t time_ = 0;
  std::array<std::uint8_t, 2> channels_{};
  std::vector<Listed> listed_;
  Stream stream_;
};

TEST(RtlDecoder, FollowsTheContractOnRandomStreamsAtAnyPace) {
  const auto first = static_cast<int>(NumberFromEnvironment("FXFIX_DECODER_SEED", 1));
  const auto runs = static_cast<int>(NumberFromEnvironment("FXFIX_DECODER_RUNS", 18));
  std::size_t trades = 0;
  std::size_t two_sided = 0;
  std::size_t malformed = 0;
  std::size_t stalls = 0;
  for (int seed = first; seed < first + runs; ++seed) {
    const Pace pace{
        .idle_per_cent = std::array{0, 20, 70}.at(static_cast<std::size_t>(seed % 3)),
        .stall_per_cent = std::array{0, 50, 98}.at(static_cast<std::size_t>(seed / 3 % 3)),
        .seed = seed};
    const Stream stream = RandomHost(static_cast<std::uint64_t>(seed)).Write(600);
    const Outcome outcome = Driver(pace).Run(stream);
    ASSERT_TRUE(FollowsTheContract(stream, outcome)) << "FXFIX_DECODER_SEED=" << seed;
    for (const Event& event : outcome.events) {
      if (event.kind == EventKind::kTrade) ++trades;
      if (event.kind == EventKind::kQuote && std::max(event.first, event.second) != kNoPrice)
        ++two_sided;
    }
    malformed += outcome.malformed;
    stalls += outcome.stalls;
  }
  EXPECT_GT(std::min({trades, two_sided, malformed, stalls}), 20U * static_cast<unsigned>(runs))
      << "the streams must reach all this";
}

}  // namespace
}  // namespace fxfix::test::decoder
