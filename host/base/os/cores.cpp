#include "host/base/os/cores.hpp"

#include <sched.h>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

Cores CoresOfThisThread() {
  cpu_set_t mask{};
  sched_getaffinity(0, sizeof mask, &mask);
  Cores cores;
  for (std::size_t core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &mask)) cores.insert(static_cast<int>(core));
  }
  return cores;
}

void ConfineThisThread(const Cores& cores) {
  cpu_set_t mask{};
  for (const int core : cores) CPU_SET(static_cast<std::size_t>(core), &mask);
  if (sched_setaffinity(0, sizeof mask, &mask) != 0) {
    throw Error("core {} cannot be used: {}", *cores.begin(), LastSystemError());
  }
}

}  // namespace fxfix
