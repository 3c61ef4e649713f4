#include "sim/exchange/plain.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

namespace fxfix::sim {
namespace {

using Whole = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                            boost::multiprecision::et_off>;

// Never reduced, since the numbers may grow as they like.
struct Fraction {
  Whole above;
  Whole below = 1;

  Fraction operator*(const Fraction& other) const {
    return {above * other.above, below * other.below};
  }
  Fraction operator+(const Fraction& other) const {
    return {above * other.below + other.above * below, below * other.below};
  }
  [[nodiscard]] Fraction Inverse() const { return {below, above}; }
};

Fraction Exactly(const Decimal& number) {
  return {Whole(number.Units()), pow(Whole(10), static_cast<unsigned>(number.Places()))};
}

// For positive numbers.
Decimal Round(const Fraction& number, const Decimal& increment) {
  const Fraction steps = number * Exactly(increment).Inverse() + Fraction{1, 2};
  return {static_cast<std::int64_t>(steps.above / steps.below) * increment.Units(),
          increment.Places()};
}

std::vector<Trade> TradesIn(const History& history, Window window) {
  std::vector<Trade> trades;
  for (const History::Match& match : history.matches) {
    if (match.trade.time < window.start || match.trade.time >= window.end) continue;
    if (!match.correction || match.correction->time >= window.end) {
      trades.push_back(match.trade);
    } else if (match.correction->instead) {
      trades.push_back(*match.correction->instead);
    }
  }
  return trades;
}

Fraction WeightedByVolume(const std::vector<Trade>& trades) {
  Fraction mean{0, 0};
  for (const Trade& trade : trades) {
    mean.above += Whole(trade.price.billionths) * trade.size;
    mean.below += trade.size;
  }
  return mean;
}

std::optional<Fraction> MeanMidpoint(const History& history, Window window) {
  Fraction mean{0, 0};
  for (std::size_t i = 0; i < history.tops.size(); ++i) {
    const Quote& quote = history.tops[i].quote;
    const Timestamp from = std::max(history.tops[i].time, window.start);
    const Timestamp to =
        i + 1 < history.tops.size() ? std::min(history.tops[i + 1].time, window.end) : window.end;
    if (from >= to || quote.bid.IsNone() || quote.ask.IsNone() || quote.bid >= quote.ask) continue;
    mean.above += (Whole(quote.bid.billionths) + quote.ask.billionths) * (to - from).count();
    mean.below += 2 * (to - from).count();
  }
  return mean.below != 0 ? std::optional(mean) : std::nullopt;
}

Fraction Synthetic(const Question& question) {
  const Fraction outright = Exactly(question.profile->spot) +
                            Exactly(question.profile->forward_points) * Exactly(question.pip);
  return question.spot_is_inverted ? outright.Inverse() : outright;
}

}  // namespace

std::optional<Answer> WorkOut(const History& history, const Question& question) {
  const std::vector<Trade> trades = TradesIn(history, question.window);
  const auto midpoint = MeanMidpoint(history, question.window);
  const Fraction to_conventional =
      Exactly(question.profile->display_factor) * Fraction{1, 1'000'000'000};

  Answer answer{.trades = std::ssize(trades)};
  for (const Trade& trade : trades) answer.volume += trade.size;
  for (const Method method : question.rule->tiers) {
    ++answer.tier;
    answer.method = method;
    Fraction exact;
    if (method == Method::kVwap && answer.trades >= question.rule->min_trades) {
      exact = WeightedByVolume(trades) * to_conventional;
    } else if (method == Method::kMidpoint && midpoint) {
      exact = *midpoint * to_conventional;
    } else if (method == Method::kSynthetic) {
      exact = Synthetic(question);
    } else {
      continue;
    }
    answer.price = Round(exact, question.increment);
    answer.unrounded = Round(exact, Decimal(1, 12));
    return answer;
  }
  return std::nullopt;
}

}  // namespace fxfix::sim
