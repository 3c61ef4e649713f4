// Works out the fixings in files: captures, or vendors' ticks.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "host/base/values/progress.hpp"
#include "host/control/pipeline.hpp"
#include "host/engine/engines.hpp"
#include "host/market/definitions/definitions.hpp"
#include "host/market/tcp_replay/credentials.hpp"
#include "host/market/ticks/tick.hpp"

namespace fxfix {

enum class CaptureKind : std::uint8_t { kFile, kDpdk };
constexpr auto NamesOf(CaptureKind /*unused*/) { return NameList("file", "dpdk"); }

struct ReplayRequest {
  std::vector<std::string> paths;
  CaptureKind capture = CaptureKind::kFile;
  EngineChoice engine;
  PacketPathOptions pipeline;
  TickOptions ticks;  // but for its reading and its date
  KnownInstruments known;
  std::vector<Endpoint> replay_servers;  // to ask for what every line lost
  Credentials credentials;
  // Gives the selection's `needed`, which the feed's option definitions can change.
  std::function<std::vector<std::pair<Date, Symbol>>(const Calendar&)> needed;
  bool settlements_suffice = false;  // as a result, where no window is touched
  std::function<void(const std::string&)> warn;
  ProgressObserver progress;
  // With this, each trading day's files are replayed apart, so many days at a time.
  std::optional<unsigned> jobs;
  // Takes each day's dossiers as it ends, one day at a time, in place of the result.
  std::function<void(const std::vector<FixingRecord>&, const std::string& source)> keep_day;
};

struct ReplayResult {
  std::vector<Fixing> fixings;
  std::vector<Settlement> settlements;
  std::set<Date> dates;  // of the windows touched, and of the settlements
  FeedCounters counters;
  std::string card;  // in words; empty if none was used
  std::optional<CardFailure> card_failure;
  std::optional<std::uint64_t> tick_records;  // if the input was ticks
  std::vector<FixingRecord> fixing_records;   // of the fixings, if trails were kept
  std::vector<std::string> failures;          // of whole days, where there were several
};

// The calendar learns what the feed's option definitions say. Throws Error, with the cause, if the
// files give no result at all.
[[nodiscard]] ReplayResult Replay(const ReplayRequest& request, Calendar& calendar,
                                  const SpotRates& spot);

}  // namespace fxfix
