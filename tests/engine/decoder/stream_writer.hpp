// Writes the decoder's stream. Unlike the simulator's encoder, it writes any template, any length
// and any nonsense.
#pragma once

#include <optional>
#include <vector>

#include "kernels/stream_layout.hpp"

namespace fxfix::test::decoder {

using Payload = std::vector<std::uint8_t>;
using Kind = stream::CommandKind;

inline constexpr std::uint8_t kResent = 0x20;
inline constexpr std::uint8_t kEnds = 0x80;
inline constexpr std::uint8_t kNew = 0;
inline constexpr std::uint8_t kChange = 1;
inline constexpr std::uint8_t kDelete = 2;
inline constexpr std::uint8_t kOverlay = 5;
inline constexpr std::uint32_t kWatchedId = 175'316;

// The contract's table of templates.
struct Layout {
  enum class Group : std::uint8_t { kNone, kBook, kTrades, kStatistics, kReset };

  bool is_known = true;
  bool has_time = true;
  std::optional<std::size_t> indicator_at = 8;
  Group group = Group::kNone;
  std::size_t shortest_entry = 0;
  bool has_orders = false;
  std::int64_t price_factor = 1;
};
[[nodiscard]] Layout LayoutOf(std::uint16_t template_id);

struct Entry {
  std::int64_t price = 0;
  char type = '0';
  std::uint8_t action = kNew;
  std::uint8_t level = 1;
  std::int32_t size = 1;
  std::int32_t orders = 2;
  std::uint8_t aggressor = 1;
  std::uint32_t id = kWatchedId;
};

struct Message {
  std::uint16_t template_id = 46;
  std::int64_t time = 0;
  std::vector<Entry> entries;
  std::uint8_t indicator = kEnds;
  // Bytes more than the least that the template needs.
  int longer_block = 0;
  int longer_entries = 0;
  std::optional<std::uint8_t> orders;  // how many, if it has that group
  std::uint16_t order_length = 24;
  int longer_message = 0;
  std::uint16_t schema = 1;
  std::uint16_t version = 13;
};

[[nodiscard]] Payload Packet(const std::vector<Message>& messages,
                             std::int64_t sending_time = 1000);

class Stream {
 public:
  Stream& Frame(const Payload& bytes, std::uint8_t user, std::uint8_t channel = 0);
  Stream& Send(const std::vector<Message>& messages, std::uint8_t channel = 0);
  Stream& Hold(const std::vector<Message>& messages);
  Stream& Do(const stream::Command& command);
  Stream& Pass(const Event& event);
  // Watches and assigns the instrument, to a depth of ten.
  Stream& Watch(std::uint32_t id, std::uint16_t instrument, std::uint8_t channel = 0,
                std::uint8_t way = 0);
  Stream& Attach(std::uint16_t instrument, std::uint16_t slot,
                 std::int64_t widest = stream::kAnySpread, std::uint8_t flags = 0);
  Stream& Then(const Stream& more);

  [[nodiscard]] std::vector<stream::FrameView> Frames() const;
  [[nodiscard]] const std::vector<stream::Word>& Words() const { return words_; }

 private:
  std::vector<stream::Word> words_;
};

}  // namespace fxfix::test::decoder
