#include "host/control/pipeline.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

bool Pipeline::Collect() {
  if (!Marks().IsEmpty()) CollectMarks();
  if (Findings().IsEmpty()) return false;
  if (Findings().HasOverflowed()) {
    throw Error("one burst of packets closed more windows than can be kept");
  }
  // The calendar is the packet path's own, and has its listed expiries already.
  Findings().HandOver([&](const Finding& finding) {
    if (const auto* evidence = std::get_if<Evidence>(&finding)) pricer_.Update(*evidence);
    if (const auto* settlement = std::get_if<Settlement>(&finding)) pricer_.Update(*settlement);
    return true;
  });
  return true;
}

void Pipeline::CollectMarks() {
  if (Marks().HasOverflowed())
    throw Error("one burst of packets held more trades and quotes than can be kept");
  pricer_.AllTrails().Add(Marks());
}

void Pipeline::Finish() {
  Source().Finish();
  Windows().Finish();
  Collect();
}

}  // namespace fxfix
