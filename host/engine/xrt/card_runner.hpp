// Runs batches on a thread of its own, because OpenCL allocates, locks and may never return.
#pragma once

#include <memory>
#include <optional>
#include <thread>

#include "host/base/values/time.hpp"
#include "host/engine/xrt/card.hpp"

namespace fxfix {

// One batch runs at a time. Only the constructor and the destructor allocate or lock.
class CardRunner {
 public:
  explicit CardRunner(const std::optional<std::string>& xclbin_path);
  ~CardRunner();

  // A batch that is running must not be touched.
  [[nodiscard]] Card& GetCard() const noexcept;
  void Start(std::size_t batch_index) noexcept;
  [[nodiscard]] bool IsRunning() const noexcept;
  // OpenCL's status for the last batch; nothing if it has not ended within that time.
  [[nodiscard]] std::optional<int> TryAwait(Duration longest) const noexcept;

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
};

}  // namespace fxfix
