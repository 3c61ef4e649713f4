// Decides whether a group's UDP checksums mean anything. In a capture made on the sending host, or
// whose addresses were rewritten, they are all wrong.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "host/market/mdp/packet.hpp"

namespace fxfix {

class ChecksumTrust {
 public:
  enum class Verdict : std::uint8_t {
    kUse,
    kReject,
    kUseAndDistrustEarlier,  // the failures before it were real, and those packets were used
  };

  struct Failure {
    std::uint32_t number = 0;
    Timestamp sent;
  };

  [[nodiscard]] std::optional<Failure> FirstUsedFailure() const noexcept {
    return first_used_failure_;
  }
  [[nodiscard]] bool IsTrusted() const noexcept { return is_trusted_; }

  // If so, the packet is used and Judge need not see it.
  [[nodiscard]] bool IsRoutine(Checksum checksum) const noexcept {
    return checksum == Checksum::kAbsent || (checksum == Checksum::kPassed && is_trusted_);
  }

  // Trust is never withdrawn, so no run of corrupt packets can pass for offloading.
  [[nodiscard]] Verdict Judge(const Packet& packet, bool is_another_trusted) noexcept {
    if (packet.checksum == Checksum::kAbsent) return Verdict::kUse;
    if (packet.checksum == Checksum::kFailed) {
      if (is_trusted_) return Verdict::kReject;
      last_passed_.reset();
      // Its address may be what is corrupt, and then this is the only packet of its group.
      if (++failures_ == 1 && is_another_trusted) return Verdict::kReject;
      if (!first_used_failure_) first_used_failure_ = {packet.number, packet.sent};
      return Verdict::kUse;
    }
    // One wrong checksum in 65,536 passes by chance, and a capture may hold that packet twice.
    const auto passed_before = std::exchange(last_passed_, packet.sent);
    if (is_trusted_ || (failures_ != 0 && passed_before.value_or(packet.sent) == packet.sent))
      return Verdict::kUse;
    is_trusted_ = true;
    return failures_ != 0 && failures_ <= kMaxRealFailures ? Verdict::kUseAndDistrustEarlier
                                                           : Verdict::kUse;
  }

 private:
  // More at the start come from another capture of the same group, with offloading.
  static constexpr std::uint64_t kMaxRealFailures = 64;

  std::uint64_t failures_ = 0;
  std::optional<Failure> first_used_failure_;
  std::optional<Timestamp> last_passed_;  // when it was sent
  bool is_trusted_ = false;
};

}  // namespace fxfix
