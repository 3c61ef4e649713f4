#include "sim/exchange/desk_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/values/ratio.hpp"
#include "host/rules/calendar.hpp"

namespace fxfix::sim {
namespace {

struct Holding {
  std::string_view account;
  std::string_view root;
  std::string_view type;
  int strikes_up = 0;  // from the one nearest the fixing
  int quantity = 0;
};

constexpr std::array kHoldings{
    Holding{"flow", "6E", "call", -1, 40},  Holding{"flow", "6E", "call", 0, -250},
    Holding{"flow", "6E", "put", 0, 120},   Holding{"flow", "6J", "put", 1, 35},
    Holding{"macro", "6E", "put", -1, -60}, Holding{"macro", "6B", "call", -1, 75},
    Holding{"macro", "6S", "put", 1, -20},
};

}  // namespace

std::string ChannelsToml(std::optional<std::uint16_t> replay_port) {
  std::string text = fmt::format("[channels.{}]\n", kChannel);
  for (const FeedKind feed : {FeedKind::kIncremental, FeedKind::kSnapshot, FeedKind::kDefinition}) {
    text += fmt::format("{} = [\"{}\", \"{}\"]\n", NameOf(feed),
                        FormatEndpoint(EndpointOf(feed, Line::kA)),
                        FormatEndpoint(EndpointOf(feed, Line::kB)));
  }
  if (replay_port)
    text += fmt::format("tcp_replay = [\"{}\"]\n", FormatEndpoint({kLoopback, *replay_port}));
  return text;
}

std::string SpotCsv() {
  std::string text = "pair,spot,forward_points\n";
  for (const Profile& profile : kProfiles) {
    text += fmt::format("{},{},{}\n", profile.spot_pair, profile.spot.ToString(),
                        profile.forward_points.ToString());
  }
  return text;
}

std::string PositionsCsv(const Rulebook& rules, Window window, const std::vector<Answer>& answers) {
  const Date date = rules.chicago.DateOf(window.start);
  auto expiries = Calendar(rules).Between({date, date});
  std::stable_partition(expiries.begin(), expiries.end(),
                        [&](const Expiry& expiry) { return expiry.instant == window.end; });
  std::string text = "account,product,expiry,type,strike,quantity\n";
  for (const Holding& holding : kHoldings) {
    for (const Answer& answer : answers) {
      const auto expiry = std::ranges::find_if(expiries, [&](const Expiry& candidate) {
        const Future& future = *candidate.product->future;
        return future.root == holding.root && future.listing &&
               candidate.underlying == answer.symbol && candidate.OptionStyle() == Style::kEuropean;
      });
      if (expiry == expiries.end()) continue;
      const Decimal& interval = expiry->product->future->listing->interval;
      const Decimal strike =
          *TryRound({answer.price}, interval) + Decimal(holding.strikes_up, 0) * interval;
      text += fmt::format("{},{},{},{},{},{}\n", holding.account, expiry->Code().View(),
                          FormatDate(date), holding.type,
                          strike.Trimmed(answer.price.Places()).ToString(), holding.quantity);
    }
  }
  return text;
}

}  // namespace fxfix::sim
