// Which cores a thread may run on. A new thread starts with those of its maker.
#pragma once

#include <set>

namespace fxfix {

using Cores = std::set<int>;

[[nodiscard]] Cores CoresOfThisThread();
// Throws Error if the system refuses.
void ConfineThisThread(const Cores& cores);

}  // namespace fxfix
