#include "host/market/capture/capture_file.hpp"

#include <algorithm>
#include <utility>

#include "host/base/values/error.hpp"
#include "host/market/capture/pcap_encoder.hpp"

namespace fxfix {
namespace {

constexpr std::uint32_t kPcapMicroseconds = 0xa1b2c3d4;
constexpr std::uint32_t kPcapNanoseconds = 0xa1b23c4d;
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

// Each record's place depends on the one before, so the loop must not wait for the cache. A
// prefetch beyond the buffer does no harm.
void Prefetch(const std::byte* record) noexcept {
  constexpr std::uintptr_t kAhead = 2'048;
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(record) + kAhead;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): no pointer may be moved beyond the buffer
  const auto* const ahead = reinterpret_cast<const std::byte*>(address);
  __builtin_prefetch(ahead);
  __builtin_prefetch(ahead + 64);
  __builtin_prefetch(ahead + 128);
}

bool IsPcapMagic(std::uint32_t magic) noexcept {
  return magic == kPcapMicroseconds || magic == kPcapNanoseconds;
}

}  // namespace

bool CaptureFile::Recognises(Bytes start) noexcept {
  const std::uint32_t magic = start.size() < sizeof magic ? 0 : Load<std::uint32_t>(start.data());
  return magic == kSectionBlock || IsPcapMagic(magic) || IsPcapMagic(__builtin_bswap32(magic));
}

CaptureFile::CaptureFile(const Input& input, std::uint32_t file, ReadBy read_by)
    : stream_(input, read_by), file_(file), bytes_(stream_.Peek(kPcapFileHeader)) {
  const std::string& name = stream_.Name();
  if (bytes_.empty()) throw Error("{}: the file is empty", name);
  if (!Recognises(bytes_))
    throw Error("{}: this is no capture: it starts like neither pcap nor pcapng", name);
  if (bytes_.size() < kPcapFileHeader) throw Error("{}: the file ends inside its header", name);
  is_pcapng_ = Word(0) == kSectionBlock;
  swapped_ = IsPcapMagic(__builtin_bswap32(Word(0)));
  burst_.fill({.file = file});
  if (is_pcapng_) return;
  interfaces_.push_back(static_cast<LinkType>(Word(20) & 0xffffU));
  burst_.fill({.link = interfaces_.front(), .file = file});
  at_ = kPcapFileHeader;
}

std::uint32_t CaptureFile::Word(std::size_t at) const noexcept {
  return swapped_ ? LoadBig32(bytes_.data() + at) : Load<std::uint32_t>(bytes_.data() + at);
}

std::uint16_t CaptureFile::HalfWord(std::size_t at) const noexcept {
  return swapped_ ? LoadBig16(bytes_.data() + at) : Load<std::uint16_t>(bytes_.data() + at);
}

std::span<const Frame> CaptureFile::NextBurst() {
  std::size_t count = 0;
  while (count == 0 && !has_ended_) {
    stream_.Consume(std::exchange(at_, 0));
    bytes_ = stream_.Peek(wanted_);
    if (bytes_.size() < std::exchange(wanted_, 1)) {
      End();
    } else {
      count = is_pcapng_ ? ReadPcapngBlocks() : ReadPcapRecords();
    }
  }
  return {burst_.data(), count};
}

void CaptureFile::AddPins(std::vector<Pin>& pins) const {
  const Pin& pin = stream_.PinOfPeeked();
  if (std::find(pins.begin(), pins.end(), pin) == pins.end()) pins.push_back(pin);
}

// The loop keeps its state in locals, since a store to a frame could otherwise change any member.
std::size_t CaptureFile::ReadPcapRecords() {
  const std::byte* at = bytes_.data() + at_;
  const std::byte* const end = bytes_.data() + bytes_.size();
  const bool swapped = swapped_;
  std::uint64_t number = frames_;
  std::size_t captured = 0;
  Frame* frame = burst_.data();
  for (; frame != burst_.data() + kBurst; ++frame) {
    const auto left = static_cast<std::size_t>(end - at);
    captured = 0;
    if (left < kPcapRecordHeader) break;
    captured = Load<std::uint32_t>(at + 8);
    if (swapped) [[unlikely]] {
      captured = LoadBig32(at + 8);
    }
    if (captured > kMaxFrame || left - kPcapRecordHeader < captured) break;
    Prefetch(at);
    frame->bytes = {at + kPcapRecordHeader, captured};
    frame->number = ++number;
    at += kPcapRecordHeader + captured;
  }
  at_ = static_cast<std::size_t>(at - bytes_.data());
  frames_ = number;
  if (captured > kMaxFrame) Fail(fmt::format("a record claims {} bytes", captured));
  if (frame != burst_.data() + kBurst && at != end) wanted_ = kPcapRecordHeader + captured;
  return static_cast<std::size_t>(frame - burst_.data());
}

// The same for the usual blocks of pcapng: whole, valid, enhanced, and in our own byte order.
std::size_t CaptureFile::ReadUsualBlocks(std::size_t count) {
  constexpr std::size_t kDataAt = 28;
  const std::byte* at = bytes_.data() + at_;
  const std::byte* const end = bytes_.data() + bytes_.size();
  const std::span<const LinkType> interfaces = interfaces_;
  std::uint64_t number = frames_;
  for (; count != kBurst && end - at >= std::ptrdiff_t{kDataAt}; ++count) {
    const std::size_t length = Load<std::uint32_t>(at + 4);
    const std::size_t interface = Load<std::uint32_t>(at + 8);
    const std::size_t captured = Load<std::uint32_t>(at + 20);
    if (Load<std::uint32_t>(at) != kEnhancedPacketBlock || length % 4 != 0 || length > kMaxBlock ||
        length > static_cast<std::size_t>(end - at) || kDataAt + captured + 4 > length ||
        Load<std::uint32_t>(at + length - 4) != length || interface >= interfaces.size())
      break;
    Prefetch(at);
    burst_[count].bytes = {at + kDataAt, captured};
    burst_[count].link = interfaces[interface];
    burst_[count].number = ++number;
    at += length;
  }
  at_ = static_cast<std::size_t>(at - bytes_.data());
  frames_ = number;
  return count;
}

std::size_t CaptureFile::ReadPcapngBlocks() {
  std::size_t count = 0;
  while (true) {
    if (!swapped_) count = ReadUsualBlocks(count);
    if (count == kBurst || at_ == bytes_.size()) break;
    const auto length = TryMeasureBlock();
    if (!length) break;
    if (const auto frame = ReadBlock(*length)) burst_[count++] = *frame;
    at_ += *length;
  }
  return count;
}

std::optional<std::size_t> CaptureFile::TryMeasureBlock() {
  const std::size_t left = bytes_.size() - at_;
  if (left < kBlockFrame) {
    wanted_ = kBlockFrame;
    return std::nullopt;
  }
  if (Word(at_) == kSectionBlock && Word(at_ + 8) != kByteOrderMagic) {
    swapped_ = !swapped_;
    if (Word(at_ + 8) != kByteOrderMagic) Fail("a section header has no byte-order mark");
  }
  const std::size_t length = Word(at_ + 4);
  if (length < kBlockFrame || length % 4 != 0 || length > kMaxBlock) {
    Fail(fmt::format("a block claims {} bytes", length));
  }
  if (left < length) {
    wanted_ = length;
    return std::nullopt;
  }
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

void CaptureFile::End() {
  has_ended_ = true;
  if (bytes_.empty() && !stream_.WasCut()) return;
  warning_ = fmt::format("{}: byte {}, after frame {}: the file ends inside a record",
                         stream_.Name(), stream_.Consumed(), frames_);
}

void CaptureFile::Fail(std::string_view cause) const {
  throw Error("{}: byte {}, after frame {}: the file is damaged: {}", stream_.Name(),
              stream_.Consumed() + at_, frames_, cause);
}

}  // namespace fxfix
