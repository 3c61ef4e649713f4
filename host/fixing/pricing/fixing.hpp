// A fixing, as it is reported.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "host/engine/engine_kind.hpp"
#include "host/fixing/pricing/reason.hpp"
#include "host/market/events/instrument.hpp"
#include "host/rules/assumptions.hpp"
#include "host/rules/fixing_rule.hpp"
#include "host/rules/schedule.hpp"

namespace fxfix {

enum class Status : std::uint8_t { kFinal, kIncomplete, kUnavailable, kIndicative, kProvisional };
constexpr auto NamesOf(Status /*unused*/) {
  return NameList("final", "incomplete", "unavailable", "indicative", "provisional");
}

// Another reading of the rules, which would change the tier or the price.
struct Doubt {
  std::string reading;  // "rounding=tick", or "count=lots rounding=tick"
  std::optional<int> tier;
  std::optional<Decimal> price;

  friend bool operator==(const Doubt&, const Doubt&) = default;
};

// Names a fixing in events and in the store: "6EH6 2026-03-06T14:59:00Z 2026-03-06T15:00:00Z".
// Any procedure but the FX fixing follows by name.
[[nodiscard]] inline std::string SubjectOf(Symbol symbol, Window window, Procedure procedure = {}) {
  std::string subject =
      std::string(symbol.View()) + " " + FormatUtc(window.start) + " " + FormatUtc(window.end);
  if (!procedure.IsFxFixing()) subject.append(" ").append(procedure.View());
  return subject;
}

struct Fixing {
  Date date{};
  Symbol symbol;
  std::optional<SecurityId> security_id;
  Window window;
  Procedure procedure;
  Status status = Status::kUnavailable;
  std::optional<int> tier;  // a cross has none
  Method method = Method::kVwap;
  std::optional<Decimal> price;
  std::optional<Decimal> unrounded;
  std::optional<std::int64_t> trades;
  std::optional<std::int64_t> volume;
  std::optional<Decimal> published;
  std::string tier_text;  // why that tier applied
  std::vector<Reason> reasons;
  std::vector<Doubt> doubts;

  Decimal tick;                   // of the future
  std::vector<Reading> matching;  // all the readings that give the published price
  std::vector<std::pair<std::string, bool>>
      rule_matches;                  // whether each of the rule's own doubts does
  std::optional<EngineKind> engine;  // that made its sums; a store does not keep it

  [[nodiscard]] bool IsUnderWay() const noexcept {
    return status == Status::kIndicative || status == Status::kProvisional;
  }
  [[nodiscard]] FixingKey Key() const noexcept { return {window, symbol, procedure}; }
  [[nodiscard]] std::string Subject() const { return SubjectOf(symbol, window, procedure); }
  [[nodiscard]] const Reason* FindReason(Reason::Code code) const noexcept {
    const auto found = std::find_if(reasons.begin(), reasons.end(),
                                    [&](const Reason& reason) { return reason.code == code; });
    return found != reasons.end() ? &*found : nullptr;
  }

  friend bool operator==(const Fixing&, const Fixing&) = default;
};

[[nodiscard]] inline bool AreFinal(const std::vector<Fixing>& fixings) noexcept {
  return std::all_of(fixings.begin(), fixings.end(),
                     [](const Fixing& fixing) { return fixing.status == Status::kFinal; });
}

}  // namespace fxfix
