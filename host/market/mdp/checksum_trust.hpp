// Decides whether a group's UDP checksums mean anything. In a capture made on the sending host, or
// whose addresses were rewritten, they are all wrong.
#pragma once

#include <cstdint>
#include <utility>

#include "host/market/capture/checksum.hpp"

namespace fxfix {

class ChecksumTrust {
 public:
  enum class Verdict : std::uint8_t {
    kUse,
    kReject,
    kUseAndDistrustEarlier,  // the failures before it were real, and those packets were used
  };

  [[nodiscard]] bool IsTrusted() const noexcept { return is_trusted_; }

  // Trust is never withdrawn, so no run of corrupt packets can pass for offloading.
  [[nodiscard]] Verdict Judge(Checksum checksum, bool is_another_trusted) noexcept {
    if (checksum == Checksum::kAbsent) return Verdict::kUse;
    if (checksum == Checksum::kFailed) {
      if (is_trusted_) return Verdict::kReject;
      last_passed_ = false;
      // Its address may be what is corrupt, and then this is the only packet of its group.
      return ++failures_ == 1 && is_another_trusted ? Verdict::kReject : Verdict::kUse;
    }
    // One wrong checksum in 65,536 passes by chance.
    if (is_trusted_ || (failures_ != 0 && !std::exchange(last_passed_, true))) return Verdict::kUse;
    is_trusted_ = true;
    return failures_ != 0 && failures_ <= kMaxRealFailures ? Verdict::kUseAndDistrustEarlier
                                                           : Verdict::kUse;
  }

 private:
  // More at the start come from another capture of the same group, with offloading.
  static constexpr std::uint64_t kMaxRealFailures = 64;

  std::uint64_t failures_ = 0;
  bool last_passed_ = false;
  bool is_trusted_ = false;
};

}  // namespace fxfix
