// The host's handle on the decoder in the card. Each call says what the host has concluded beyond
// plain decoding; docs/offload.md has the commands that they become.
//
// A call that makes a quote comes after the listener has heard of that quote, because the listener
// may open a window first.
#pragma once

#include <bitset>
#include <optional>

#include "host/market/mdp/book.hpp"
#include "host/market/offload/frame_writer.hpp"
#include "host/rules/feed_reading.hpp"

namespace fxfix {

class CardDecoder {
 public:
  // What the card had no room for. Its sums are then worthless.
  enum class Excess : std::uint8_t { kNone, kPayload, kInstrument };

  explicit CardDecoder(FrameSink& sink) : frames(sink) {}

  void Start(const FeedReading& reading) noexcept;
  void BeginPayload(ChannelIndex channel, const Packet& packet) noexcept;

  void Watch(SecurityId id, InstrumentIndex index) noexcept;
  void Unwatch(SecurityId id, InstrumentIndex index) noexcept;
  // Does nothing if neither the channel nor the depth has changed.
  void Assign(InstrumentIndex index, ChannelIndex channel, std::uint8_t depth,
              const Book& book) noexcept;

  // `widest` is the widest spread that has a midpoint, if there is a limit.
  void Open(InstrumentIndex index, const Event& open, std::optional<Price> widest) noexcept;
  void Attach(InstrumentIndex index, Slot slot, std::optional<Price> widest,
              std::uint8_t flags = 0) noexcept;
  void Detach(InstrumentIndex index) noexcept;

  void Forget(InstrumentIndex index) noexcept;
  // Sends nothing if the two books are the same, so the card keeps the one that it built.
  void Replace(InstrumentIndex index, const Book& old, const Book& book) noexcept;
  // The book has been empty since then, and that is news whatever was reported before.
  void ReportEmpty(InstrumentIndex index, Timestamp time) noexcept;
  void Report(InstrumentIndex index, Timestamp time) noexcept;
  void Withdraw(InstrumentIndex index, Timestamp time) noexcept;

  void Advance(ChannelIndex channel, Timestamp time) noexcept;
  void Doubt(ChannelIndex channel) noexcept;
  void EndEvent(ChannelIndex channel) noexcept;
  void MarkOnly(ChannelIndex channel, std::span<const InstrumentIndex> marked) noexcept;

  [[nodiscard]] Excess FirstExcess() const noexcept { return excess_; }

  FrameWriter frames;

 private:
  struct Kept {
    std::optional<ChannelIndex> channel;
    std::uint8_t depth = 0;
    std::optional<std::uint8_t> way;  // of its SecurityID
    bool has_missed = false;          // entries, for want of a row
    bool has_slots = false;
  };

  [[nodiscard]] static bool Fits(InstrumentIndex index) noexcept {
    return IndexOf(index) < stream::kInstrumentCount;
  }
  // An instrument that does not fit matters only once it has a window.
  void Write(InstrumentIndex index, stream::Command command) noexcept;
  void Write(ChannelIndex channel, stream::Command command) noexcept;
  void WriteBook(InstrumentIndex index, const Book& book) noexcept;
  void Exceed(Excess excess) noexcept;

  bool with_implieds_ = false;
  Excess excess_ = Excess::kNone;
  std::array<Kept, stream::kInstrumentCount> kept_{};
  std::array<std::bitset<stream::kRowCount>, stream::kWayCount> taken_rows_{};
};

}  // namespace fxfix
