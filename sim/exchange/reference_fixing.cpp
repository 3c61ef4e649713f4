#include "sim/exchange/reference_fixing.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

namespace fxfix::sim {
namespace {

using BigInt = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                             boost::multiprecision::et_off>;

// Never reduced, since the integers are unbounded.
struct Fraction {
  BigInt numerator;
  BigInt denominator = 1;

  Fraction operator*(const Fraction& other) const {
    return {numerator * other.numerator, denominator * other.denominator};
  }
  Fraction operator+(const Fraction& other) const {
    return {numerator * other.denominator + other.numerator * denominator,
            denominator * other.denominator};
  }
  [[nodiscard]] Fraction Inverse() const { return {denominator, numerator}; }
};

Fraction ToFraction(const Decimal& number) {
  return {BigInt(number.Units()), pow(BigInt(10), static_cast<unsigned>(number.Places()))};
}

// For positive numbers.
Decimal Round(const Fraction& number, const Decimal& increment) {
  const Fraction steps = number * ToFraction(increment).Inverse() + Fraction{1, 2};
  return {static_cast<std::int64_t>(steps.numerator / steps.denominator) * increment.Units(),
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
    mean.numerator += BigInt(trade.price.billionths) * trade.size;
    mean.denominator += trade.size;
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
    mean.numerator += (BigInt(quote.bid.billionths) + quote.ask.billionths) * (to - from).count();
    mean.denominator += 2 * (to - from).count();
  }
  return mean.denominator != 0 ? std::optional(mean) : std::nullopt;
}

Fraction Synthetic(const FixingInputs& inputs) {
  const Fraction outright = ToFraction(inputs.profile->spot) +
                            ToFraction(inputs.profile->forward_points) * ToFraction(inputs.pip);
  return inputs.spot_is_inverted ? outright.Inverse() : outright;
}

}  // namespace

std::optional<Answer> ComputeFixing(const History& history, const FixingInputs& inputs) {
  const std::vector<Trade> trades = TradesIn(history, inputs.window);
  const auto midpoint = MeanMidpoint(history, inputs.window);
  const Fraction to_conventional =
      ToFraction(inputs.profile->display_factor) * Fraction{1, 1'000'000'000};

  Answer answer{.trades = std::ssize(trades)};
  for (const Trade& trade : trades) answer.volume += trade.size;
  for (const Method method : inputs.rule->tiers) {
    ++answer.tier;
    answer.method = method;
    Fraction exact;
    if (method == Method::kVwap && answer.trades >= inputs.rule->min_trades) {
      exact = WeightedByVolume(trades) * to_conventional;
    } else if (method == Method::kMidpoint && midpoint) {
      exact = *midpoint * to_conventional;
    } else if (method == Method::kSynthetic) {
      exact = Synthetic(inputs);
    } else {
      continue;
    }
    answer.price = Round(exact, inputs.increment);
    answer.unrounded = Round(exact, Decimal(1, 12));
    return answer;
  }
  return std::nullopt;
}

}  // namespace fxfix::sim
