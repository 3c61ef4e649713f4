#include "host/capture/capture_file.hpp"

#include <algorithm>
#include <utility>

#include "host/core/error.hpp"

namespace fxfix {
namespace {

constexpr std::uint32_t kPcapMicroseconds = 0xa1b2c3d4;
constexpr std::uint32_t kPcapNanoseconds = 0xa1b23c4d;
constexpr std::size_t kPcapFileHeader = 24;
constexpr std::size_t kPcapRecordHeader = 16;
constexpr std::size_t kMaxFrame = 262'144;  // libpcap's own limit

constexpr std::uint32_t kSectionBlock = 0x0a0d0d0a;
constexpr std::uint32_t kInterfaceBlock = 1;
constexpr std::uint32_t kObsoletePacketBlock = 2;
constexpr std::uint32_t kSimplePacketBlock = 3;
constexpr std::uint32_t kEnhancedPacketBlock = 6;
constexpr std::uint32_t kByteOrderMagic = 0x1a2b3c4d;
constexpr std::size_t kBlockFrame = 12;  // the type, and the length before and after the body
constexpr std::size_t kMaxBlock = std::size_t{16} << 20U;
constexpr std::size_t kMaxInterfaces = 256;

// The memory that a later record will need, asked for before the decoder waits on it.
constexpr std::size_t kPrefetchAhead = 4096;

bool IsPcapMagic(std::uint32_t magic) noexcept {
  return magic == kPcapMicroseconds || magic == kPcapNanoseconds;
}

std::string_view WhatElse(std::uint32_t magic) noexcept {
  if ((magic & 0xffffU) == 0x8b1f) return "this is compressed with gzip; unpack it first";
  if (magic == 0xfd2fb528) return "this is compressed with zstd; unpack it first";
  return "this is no capture: it starts like neither pcap nor pcapng";
}

}  // namespace

CaptureFile::CaptureFile(std::string path, std::uint32_t file)
    : path_(std::move(path)), file_(file), mapping_(path_), bytes_(mapping_.Contents()) {
  interfaces_.reserve(kMaxInterfaces);
  ReadFileHeader();
}

std::uint32_t CaptureFile::Word(std::size_t at) const noexcept {
  return swapped_ ? LoadBig32(bytes_.data() + at) : Load<std::uint32_t>(bytes_.data() + at);
}

std::uint16_t CaptureFile::HalfWord(std::size_t at) const noexcept {
  return swapped_ ? LoadBig16(bytes_.data() + at) : Load<std::uint16_t>(bytes_.data() + at);
}

void CaptureFile::ReadFileHeader() {
  if (bytes_.empty()) throw Error("{}: the file is empty", path_);
  const std::uint32_t magic = bytes_.size() < sizeof magic ? 0 : Word(0);
  is_pcapng_ = magic == kSectionBlock;
  swapped_ = IsPcapMagic(__builtin_bswap32(magic));
  if (!is_pcapng_ && !swapped_ && !IsPcapMagic(magic))
    throw Error("{}: {}", path_, WhatElse(magic));
  if (bytes_.size() < kPcapFileHeader) throw Error("{}: the file ends inside its header", path_);
  if (is_pcapng_) return;
  interfaces_.push_back(static_cast<LinkType>(Word(20) & 0xffffU));
  at_ = kPcapFileHeader;
}

std::span<const Frame> CaptureFile::NextBurst() {
  mapping_.AdvanceTo(at_);
  return {burst_.data(), is_pcapng_ ? ReadPcapngBlocks() : ReadPcapRecords()};
}

Progress CaptureFile::Position() const noexcept { return {at_, bytes_.size()}; }

std::size_t CaptureFile::ReadPcapRecords() {
  std::size_t count = 0;
  while (count < kBurst && at_ < bytes_.size()) {
    const std::size_t left = bytes_.size() - at_;
    const std::size_t captured = left < kPcapRecordHeader ? 0 : Word(at_ + 8);
    if (captured > kMaxFrame) Fail(fmt::format("a record claims {} bytes", captured));
    if (left < kPcapRecordHeader + captured) {
      EndAtCut();
      break;
    }
    if (left > 2 * kPrefetchAhead) {
      __builtin_prefetch(bytes_.data() + at_ + kPrefetchAhead);
      __builtin_prefetch(bytes_.data() + at_ + kPrefetchAhead + 64);
      __builtin_prefetch(bytes_.data() + at_ + kPrefetchAhead + 128);
    }
    burst_[count++] = {bytes_.subspan(at_ + kPcapRecordHeader, captured), interfaces_.front(),
                       file_, ++frames_};
    at_ += kPcapRecordHeader + captured;
  }
  return count;
}

std::size_t CaptureFile::ReadPcapngBlocks() {
  std::size_t count = 0;
  while (count < kBurst && at_ < bytes_.size()) {
    const auto length = TryMeasureBlock();
    if (!length) {
      EndAtCut();
      break;
    }
    if (const auto frame = ReadBlock(*length)) burst_[count++] = *frame;
    at_ += *length;
  }
  return count;
}

std::optional<std::size_t> CaptureFile::TryMeasureBlock() {
  const std::size_t left = bytes_.size() - at_;
  if (left < kBlockFrame) return std::nullopt;
  if (Word(at_) == kSectionBlock && Word(at_ + 8) != kByteOrderMagic) {
    swapped_ = !swapped_;
    if (Word(at_ + 8) != kByteOrderMagic) Fail("a section header has no byte-order mark");
  }
  const std::size_t length = Word(at_ + 4);
  if (length < kBlockFrame || length % 4 != 0 || length > kMaxBlock) {
    Fail(fmt::format("a block claims {} bytes", length));
  }
  if (left < length) return std::nullopt;
  if (Word(at_ + length - 4) != length) Fail("a block's two lengths differ");
  return length;
}

std::optional<Frame> CaptureFile::ReadBlock(std::size_t length) {
  const auto require_body = [&](std::size_t body) {
    if (length < kBlockFrame + body) Fail("a block is too short for its type");
  };
  switch (Word(at_)) {
    case kEnhancedPacketBlock:
      require_body(20);
      return PacketOfBlock(length, Word(at_ + 8), 28, Word(at_ + 20));
    case kObsoletePacketBlock:
      require_body(20);
      return PacketOfBlock(length, HalfWord(at_ + 8), 28, Word(at_ + 20));
    case kSimplePacketBlock:
      require_body(4);
      return PacketOfBlock(length, 0, 12, std::min<std::size_t>(Word(at_ + 8), length - 16));
    case kInterfaceBlock:
      require_body(8);
      if (interfaces_.size() == kMaxInterfaces) Fail("a section has over 256 interfaces");
      interfaces_.push_back(static_cast<LinkType>(HalfWord(at_ + 8)));
      return std::nullopt;
    case kSectionBlock:
      interfaces_.clear();
      return std::nullopt;
    default:
      return std::nullopt;
  }
}

Frame CaptureFile::PacketOfBlock(std::size_t block_length, std::uint32_t interface,
                                 std::size_t data_at, std::size_t captured) {
  if (interface >= interfaces_.size()) Fail("a packet names an interface that was not described");
  if (data_at + captured + 4 > block_length) Fail("a packet runs past its block");
  return {bytes_.subspan(at_ + data_at, captured), interfaces_[interface], file_, ++frames_};
}

void CaptureFile::EndAtCut() {
  warning_ = fmt::format("{}: byte {}, after frame {}: the file ends inside a record", path_, at_,
                         frames_);
  at_ = bytes_.size();
}

void CaptureFile::Fail(std::string_view cause) const {
  throw Error("{}: byte {}, after frame {}: the file is damaged: {}", path_, at_, frames_, cause);
}

}  // namespace fxfix
