// Puts a replay's results into the store. It waits for the disk, which a live run's sink must not.
#pragma once

#include <vector>

#include "host/control/result_sink.hpp"
#include "host/record/store/store.hpp"

namespace fxfix {

class StoreSink final : public ResultSink {
 public:
  StoreSink(const std::string& path, const Rulebook& rules, bool reinstates)
      : store(path, Store::Access::kWrite), rules_(rules), reinstates_(reinstates) {}

  void OnResults(const ResultUpdate& update) override;

  Store store;
  std::vector<Receipt> receipts;

 private:
  const Rulebook& rules_;
  bool reinstates_;
};

}  // namespace fxfix
