#include "sim/exchange/load.hpp"

#include <deque>

#include "sim/exchange/contract.hpp"

namespace fxfix::sim {

std::vector<Answer> SimulateLoad(const Rulebook& rules, const Scenario& scenario, const Load& load,
                                 const std::function<void(const Arrival&)>& receive) {
  constexpr std::size_t kPairs = 4;
  FXFIX_ASSERT(load.packets >= Load::kMinPackets && load.instruments <= Load::kMaxLoadInstruments);
  const Window window = WindowOf(rules, scenario);
  const Encoder encoder(load.schema);
  Random random(scenario.seed);
  std::uint32_t number = 0;
  const auto send = [&](Timestamp time, const Buffer& message) {
    const Timestamp sent = time + std::chrono::microseconds{50};
    Arrival arrival{sent, EndpointOf(FeedKind::kIncremental, Line::kA),
                    MakePacket(++number, sent, message)};
    arrival.checksum = RightChecksumOf(arrival);
    receive(arrival);
    if (!load.on_both_lines) return;
    arrival.destination = EndpointOf(FeedKind::kIncremental, Line::kB);
    arrival.checksum = RightChecksumOf(arrival);
    receive(arrival);
  };

  const Timestamp open = window.start - std::chrono::seconds{1};
  std::deque<Contract> contracts;
  send(open, encoder.Reset({open}, kChannel));
  for (std::size_t i = 0; i < load.instruments; ++i) {
    Contract& contract = contracts.emplace_back(rules, kProfiles[i % kPairs], scenario.date,
                                                static_cast<SecurityId>(4'200 + 10 * i), random,
                                                std::chrono::months{i / kPairs}, encoder);
    send(open, encoder.Define(contract.GetDefinition(), std::nullopt));
    for (const Buffer& message : contract.Rebuild(open)) send(open, message);
  }

  const Duration step = (window.end - window.start) / load.packets;
  for (Timestamp time = window.start; number + 1 < load.packets; time += step) {
    Contract& contract = contracts[random.Between<std::size_t>(0, load.instruments - 1)];
    send(time, random.OneIn(10) ? contract.TradeMessage(time)
                                : contract.QuotesMessage(time, random.Between<std::size_t>(1, 3)));
  }
  send(window.end, encoder.SessionStatistics({window.end}, {}));

  std::vector<Answer> answers;
  for (const Contract& contract : contracts) {
    if (const auto answer = contract.Fix(window)) answers.push_back(*answer);
  }
  return answers;
}

}  // namespace fxfix::sim
