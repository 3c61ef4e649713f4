// Why a card is no longer trusted. It is plain data, so that the packet path can record it.
#pragma once

#include <cstdint>
#include <string>

#include "host/engine/mismatch.hpp"
#include "hw/card_layout.hpp"

namespace fxfix {

struct CardFailure {
  enum class Kind : std::uint8_t {
    kNoAnswer,
    kRuntimeError,
    kWrongStamp,
    kWrongCount,
    kDamagedBatch,
    kDamagedAnswers,
    kWrongSums,
    // These are of no one batch.
    kWrongSlot,
    kMalformed,
    kLongPayload,
    kManyInstruments,
  };

  // The card works, and has found something other than the host has.
  [[nodiscard]] bool IsDisagreement() const noexcept {
    return kind == Kind::kWrongSums || kind == Kind::kMalformed ||
           (kind == Kind::kWrongStamp && stamp.batch == expected.batch &&
            (stamp.status & card::kStatusMalformed) != 0 &&
            (stamp.status & card::kStatusReadFailed) == 0);
  }

  Kind kind = Kind::kNoAnswer;
  card::Stamp expected;
  card::Stamp stamp;
  int runtime_status = 0;
  Mismatch sums;  // the card's and the CPU's
};

[[nodiscard]] std::string Describe(const CardFailure& failure);

}  // namespace fxfix
