// Reports what was wrong with a replay's input.
#pragma once

#include "host/app/replay/replay.hpp"
#include "host/base/files/input.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

// "a.pcap and 2 other files"
[[nodiscard]] std::string NameInput(const ReplayRequest& request);
// The input is valid, but touches no window.
class NoWindowError : public Error {
 public:
  using Error::Error;
};

// Throws Untouched, with the time that the input does cover.
[[noreturn]] void ThrowNoWindow(const ReplayRequest& request, const Rulebook& rules, Span covered);

// Warns of what captures lacked, and notes it on the fixings. Throws Error if they gave no result.
void Diagnose(const std::vector<Input>& inputs, const ReplayRequest& request,
              const PacketPath& path, const Pricer& pricer, const Rulebook& rules,
              ReplayResult& result);

}  // namespace fxfix
