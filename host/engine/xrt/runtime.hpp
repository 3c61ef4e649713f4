// XRT's OpenCL library. It is loaded only when a card is asked for, and only once its driver is
// known to be there: without one, its first call aborts the process.
#pragma once

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

#include <string>

namespace fxfix {

// Throws Error if this build has no simulated card.
[[nodiscard]] std::string SimulatedXclbinPath();

class XrtRuntime {
 public:
  // A process has one driver, so the first call decides. Throws Error, with what to install.
  explicit XrtRuntime(bool is_simulated);

  // As in `xrt.Function<decltype(clFinish)>("clFinish")`.
  template <typename Signature>
  [[nodiscard]] Signature* Function(const char* name) const {
    return reinterpret_cast<Signature*>(Find(name));
  }

 private:
  [[nodiscard]] void* Find(const char* name) const;

  void* library_;
};

}  // namespace fxfix
