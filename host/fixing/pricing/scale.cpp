#include "host/fixing/pricing/scale.hpp"

#include <fmt/core.h>

namespace fxfix {
namespace {

// Without the zeros on either side.
Int128 DigitsOf(const Decimal& number) noexcept {
  auto digits = static_cast<std::uint64_t>(number.Units());
  if (digits != number.Units()) return number.Units();
  while (digits != 0 && digits % 10 == 0) digits /= 10;
  return digits;
}

bool IsUsualTick(const Decimal& tick, const FixingPlan& plan) noexcept {
  return DigitsOf(tick) < 1'000 && IsWithinFivefold(tick, plan.future->tick.On(plan.date));
}

}  // namespace

bool IsDefinedOnScale(const Evidence& evidence) noexcept {
  const auto& instrument = evidence.instrument;
  return evidence.plan.future == nullptr || !instrument ||
         (DigitsOf(instrument->display_factor) == 1 &&
          IsUsualTick(instrument->tick, evidence.plan));
}

std::optional<std::string> TryDescribeWrongScale(const Evidence& evidence,
                                                 const std::optional<Ratio>& price) {
  const Future* const future = evidence.plan.future;
  if (future == nullptr || !evidence.instrument) return std::nullopt;
  const std::string factor = evidence.instrument->display_factor.Trimmed().ToString();
  const auto rounded = price ? TryRound(*price, future->tick.On(evidence.plan.date)) : std::nullopt;
  if (rounded && !future->IsOnScale(*rounded)) {
    return fmt::format("its display factor of {} gives a price of {}, and {} is near {}", factor,
                       rounded->Trimmed().ToString(), future->pair.ToString(),
                       future->near->ToString());
  }
  if (IsDefinedOnScale(evidence)) return std::nullopt;
  if (IsUsualTick(evidence.instrument->tick, evidence.plan))
    return fmt::format("its display factor of {} is no power of ten", factor);
  return fmt::format("its tick is {}, and that of {} is {}",
                     evidence.instrument->tick.Trimmed().ToString(), future->root,
                     future->tick.On(evidence.plan.date).ToString());
}

}  // namespace fxfix
