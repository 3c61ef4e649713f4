// CPU affinity. A new thread inherits that of the thread that starts it.
#pragma once

#include <set>

namespace fxfix {

using Cores = std::set<int>;

[[nodiscard]] Cores CoresOfThisThread();
// Throws Error if the system refuses.
void ConfineThisThread(const Cores& cores);

}  // namespace fxfix
