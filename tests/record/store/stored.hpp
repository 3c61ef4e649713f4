// A store in a scratch folder, and the program run against it.
#pragma once

#include "tests/support/json.hpp"
#include "tests/support/process.hpp"
#include "tests/support/script.hpp"

namespace fxfix::test {

class Stored : public testing::Test {
 protected:
  // 6EH6 by its trades, 6SH6 by its midpoint, 6JH6 by the spot rate, and the cross of the first
  // two.
  static Script Morning(std::string_view date = "2026-03-06") {
    Script script(date);
    script.Open({"6EH6", "6SH6", "6JH6", "RFH6"})
        .Quote("6SH6", "08:58:30", "1.1338", "1.1340")
        .Trade("6EH6", "08:58:59", "1.0900")
        .Trades("6EH6", "08:59:05", 16, "1.08495")
        .Trade("6EH6", "08:59:10", "1.0860", 7, 501)
        .Trades("6EH6", "08:59:15", 4, "1.0850")
        .Trade("6EH6", "08:59:16", "1.0860", 7, 501, sim::Action::kDelete)
        .Quote("6SH6", "08:59:45", "1.1340", "1.1344")
        .Trade("6EH6", "09:00:00", "1.0800");
    return script;
  }

  [[nodiscard]] ProcessResult Run(std::vector<std::string> words) const {
    words.insert(words.end(), {"--store", path});
    return Fxfix(words);
  }
  [[nodiscard]] ProcessResult Keep(const Script& script, std::string_view yen = "150",
                                   std::vector<std::string> more = {}) const {
    more.insert(
        more.begin(),
        {"replay", scratch.Capture("a.pcap", script.arrivals), "--format", "json", "--spot",
         scratch.Write("spot.csv", fmt::format("pair,spot,forward_points\nUSD/JPY,{},0\n", yen)),
         "--positions",
         scratch.Write(
             "book.csv",
             "account,product,expiry,type,strike,quantity\n"
             "</script><b>,EUU,2026-03-06,call,1.0850,10\ndesk,JPU,2026-03-06,put,0.00665,-3\n")});
    return Run(more);
  }
  [[nodiscard]] std::string History(const std::string& symbol,
                                    const std::vector<std::string>& keys) const {
    return JsonRows(Run({"history", "--symbol", symbol, "--revisions", "--format", "json"}).out,
                    "/fixings", keys);
  }

  Scratch scratch;
  std::string path = scratch.Path("fxfix.db");
};

}  // namespace fxfix::test
