#include "sim/exchange/load.hpp"

#include <deque>

#include "sim/exchange/contract.hpp"

namespace fxfix::sim {
namespace {

class LoadWriter {
 public:
  LoadWriter(const Rulebook& rules, const Scenario& scenario, const Load& load,
             const std::function<void(const Arrival&)>& receive)
      : rules_(rules), scenario_(scenario), load_(load), receive_(receive) {}

  std::vector<Answer> Write() {
    load_.shape == LoadShape::kWindow ? FillWindow() : FillDay();
    std::vector<Answer> answers;
    for (std::size_t i = 0; i < load_.instruments; ++i) {
      if (const auto answer = contracts_[i].Fix(window_)) answers.push_back(*answer);
    }
    return answers;
  }

 private:
  void Send(Timestamp time, const Buffer& messages) {
    // No two packets are sent in one nanosecond.
    sent_ = std::max(time + std::chrono::microseconds{50}, sent_ + Duration{1});
    Arrival arrival{sent_, {}, MakePacket(++number_, sent_, messages)};
    for (const Line line : {Line::kA, Line::kB}) {
      if (line == Line::kB && !load_.on_both_lines) break;
      arrival.destination = EndpointOf(FeedKind::kIncremental, line);
      arrival.checksum = RightChecksumOf(arrival);
      receive_(arrival);
    }
  }

  void Open(Timestamp time, std::size_t spreads) {
    constexpr std::size_t kPairs = 4;
    Send(time, encoder_.Reset({time}, kChannel));
    for (std::size_t i = 0; i < load_.instruments + spreads; ++i) {
      Contract& contract = contracts_.emplace_back(
          rules_, kProfiles[i % kPairs], scenario_.date, static_cast<SecurityId>(4'200 + 10 * i),
          random_, std::chrono::months{i % load_.instruments / kPairs}, encoder_);
      Definition definition = contract.GetDefinition();
      if (i >= load_.instruments) {
        definition.kind = Definition::Kind::kSpread;
        definition.symbol += "-" + definition.symbol;
      }
      Send(time, encoder_.Define(definition, std::nullopt));
      for (const Buffer& message : contract.Rebuild(time)) Send(time, message);
    }
  }

  Contract& AnyContract() {
    return contracts_[random_.Between<std::size_t>(0, contracts_.size() - 1)];
  }

  void FillWindow() {
    Open(window_.start - std::chrono::seconds{1}, 0);
    const Duration step = (window_.end - window_.start) / load_.packets;
    for (Timestamp time = window_.start; number_ + 1 < load_.packets; time += step) {
      Contract& contract = AnyContract();
      Send(time, random_.OneIn(10)
                     ? contract.TradeMessage(time)
                     : contract.QuotesMessage(time, random_.Between<std::size_t>(1, 3)));
    }
    Send(window_.end, encoder_.SessionStatistics({window_.end}, {}));
  }

  void FillDay() {
    const Duration length =
        std::clamp<Duration>(load_.packets * std::chrono::milliseconds{40},
                             10 * (window_.end - window_.start), std::chrono::hours{20});
    const Timestamp start = window_.end - length * 4 / 5;
    Open(start - std::chrono::seconds{1}, load_.instruments);
    Timestamp time = start;
    for (; number_ + 1 < load_.packets; time = start + length / load_.packets * number_)
      SendEvent(time);
    time = std::max(time, window_.end);
    Send(time, encoder_.SessionStatistics({time}, {}));
  }

  // Of a thousand events in the real capture, 12 were trades, 18 were statuses, and 31 were quotes
  // that moved a statistic. Five book messages in six had one entry.
  void SendEvent(Timestamp time) {
    Contract& contract = AnyContract();
    const int kind = random_.Between(0, 999);
    if (kind < 12 && number_ + 2 < load_.packets) {
      // The trade summary is sent at once, and the rest of its event in the next packet.
      const EventMessages messages = contract.MarketOrder(time);
      if (messages.empty()) return;
      Send(time, messages.front());
      Buffer rest;
      for (const Buffer& message : std::span(messages).subspan(1)) rest += message;
      Send(time, rest);
    } else if (kind < 12 + 18) {
      Send(time, contract.SetStatus(time, kReadyToTrade).front());
    } else {
      Buffer messages = contract.QuotesMessage(time, random_.OneIn(6) ? 2 : 1);
      if (kind < 12 + 18 + 31) messages += encoder_.SessionStatistics({time}, {});
      Send(time, messages);
    }
  }

  const Rulebook& rules_;
  const Scenario& scenario_;
  const Load& load_;
  const std::function<void(const Arrival&)>& receive_;
  Window window_ = WindowOf(rules_, scenario_);
  Encoder encoder_{load_.schema};
  Random random_{scenario_.seed};
  std::deque<Contract> contracts_;  // the spreads come last
  std::uint32_t number_ = 0;
  Timestamp sent_;
};

}  // namespace

std::vector<Answer> SimulateLoad(const Rulebook& rules, const Scenario& scenario, const Load& load,
                                 const std::function<void(const Arrival&)>& receive) {
  FXFIX_ASSERT(load.packets >= Load::kMinPackets && load.instruments <= Load::kMaxLoadInstruments);
  return LoadWriter(rules, scenario, load, receive).Write();
}

}  // namespace fxfix::sim
