// Reads pcap and pcapng in place: a frame is a view into the mapped file.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "host/capture/frame.hpp"
#include "host/capture/mapped_file.hpp"

namespace fxfix {

// The format is told by content. A record cut short by the end of the file ends the reading with a
// warning; any other damage is an Error.
class CaptureFile final : public FrameSource {
 public:
  // `file` goes into each frame.
  CaptureFile(std::string path, std::uint32_t file);

  std::span<const Frame> NextBurst() override;
  [[nodiscard]] Progress Position() const noexcept override;

  [[nodiscard]] const std::optional<std::string>& Warning() const noexcept { return warning_; }

 private:
  [[nodiscard]] std::uint32_t Word(std::size_t at) const noexcept;
  [[nodiscard]] std::uint16_t HalfWord(std::size_t at) const noexcept;
  void ReadFileHeader();
  [[nodiscard]] std::size_t ReadPcapRecords();
  [[nodiscard]] std::size_t ReadPcapngBlocks();
  // The length of the block at the reading position; nothing if the file ends inside it.
  [[nodiscard]] std::optional<std::size_t> TryMeasureBlock();
  [[nodiscard]] std::optional<Frame> ReadBlock(std::size_t length);
  [[nodiscard]] Frame PacketOfBlock(std::size_t block_length, std::uint32_t interface,
                                    std::size_t data_at, std::size_t captured);
  void EndAtCut();
  [[noreturn]] void Fail(std::string_view cause) const;

  std::string path_;
  std::uint32_t file_;
  MappedFile mapping_;
  Bytes bytes_;
  std::size_t at_ = 0;
  std::uint64_t frames_ = 0;
  bool is_pcapng_ = false;
  bool swapped_ = false;
  std::vector<LinkType> interfaces_;
  std::optional<std::string> warning_;
  std::array<Frame, kBurst> burst_{};
};

}  // namespace fxfix
