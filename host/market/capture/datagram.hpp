// What capture hands to the feed.
#pragma once

#include "host/base/values/bytes.hpp"
#include "host/base/values/endpoint.hpp"
#include "host/market/capture/checksum.hpp"

namespace fxfix {

struct Datagram {
  Endpoint destination;
  Bytes payload;
  bool cut_short = false;  // the frame holds only the start of what was sent
  Checksum checksum = Checksum::kAbsent;
  WordSum pseudo_header = 0;

  // These two need a checksum that is not kAbsent, and so a UDP header before the payload.
  [[nodiscard]] Checksum Verify(WordSum of_payload) const noexcept {
    const WordSum sum =
        pseudo_header + SumOfWords(Load<std::uint64_t>(payload.data() - 8)) + of_payload;
    return sum % 0xffff == 0 ? Checksum::kPassed : Checksum::kFailed;
  }
  // A sender that leaves the checksum to its NIC writes the sum of the pseudo-header alone.
  [[nodiscard]] bool IsChecksumOffloaded() const noexcept {
    return pseudo_header % 0xffff == Load<std::uint16_t>(payload.data() - 2) % 0xffffU;
  }
};

}  // namespace fxfix
