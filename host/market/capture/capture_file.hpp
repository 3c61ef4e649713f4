// Reads pcap and pcapng. A frame is a view into the stream, and is never copied.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "host/base/files/input_stream.hpp"
#include "host/market/capture/frame.hpp"

namespace fxfix {

// The format is detected from the content. A truncated last record gives a warning; any other
// damage throws Error.
class CaptureFile final : public FrameSource {
 public:
  // `file` goes into each frame.
  CaptureFile(const Input& input, std::uint32_t file, ReadBy read_by = ReadBy::kAnotherThread);

  [[nodiscard]] static bool Recognises(Bytes start) noexcept;

  std::span<const Frame> NextBurst() override;
  [[nodiscard]] Progress Position() const noexcept override { return stream_.Position(); }

  // Only with ReadBy::kCaller.
  void AddPins(std::vector<Pin>& pins) const override;
  [[nodiscard]] std::optional<std::string> Warning() const override { return warning_; }
  [[nodiscard]] bool IsPcapng() const noexcept { return is_pcapng_; }

 private:
  [[nodiscard]] std::uint32_t Word(std::size_t at) const noexcept;
  [[nodiscard]] std::uint16_t HalfWord(std::size_t at) const noexcept;
  [[nodiscard]] std::size_t ReadPcapRecords();
  [[nodiscard]] std::size_t ReadUsualBlocks(std::size_t count);
  [[nodiscard]] std::size_t ReadPcapngBlocks();
  // The length of the block at the read position; nothing if it is not all buffered.
  [[nodiscard]] std::optional<std::size_t> TryMeasureBlock();
  [[nodiscard]] std::optional<Frame> ReadBlock(std::size_t length);
  [[nodiscard]] Frame PacketOfBlock(std::size_t block_length, std::uint32_t interface,
                                    std::size_t data_at, std::size_t captured);
  void End();
  [[noreturn]] void Fail(std::string_view cause) const;

  InputStream stream_;
  std::uint32_t file_;
  Bytes bytes_;  // the buffered bytes
  std::size_t at_ = 0;
  std::size_t wanted_ = 1;  // bytes that the record at the read position needs
  bool has_ended_ = false;
  std::uint64_t frames_ = 0;
  bool is_pcapng_ = false;
  bool swapped_ = false;
  std::vector<LinkType> interfaces_;
  std::optional<std::string> warning_;
  std::array<Frame, kBurst> burst_{};
};

}  // namespace fxfix
