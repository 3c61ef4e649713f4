// The contract in docs/offload.md, written down as plainly as possible.
#pragma once

#include <array>
#include <deque>
#include <map>

#include "tests/engine/decoder/reference_steps.hpp"

namespace fxfix::test::decoder {

class ReferenceDecoder {
 public:
  // Its commands must be valid.
  explicit ReferenceDecoder(const Stream& stream);

  [[nodiscard]] const std::vector<Event>& Events() const { return events_; }
  [[nodiscard]] std::size_t Malformed() const { return malformed_; }

 private:
  // Nothing if it is unknown, and kNoPrice if it is empty.
  using Level = std::optional<std::int64_t>;

  struct Top {
    bool is_known = false;
    std::int64_t bid = kNoPrice;
    std::int64_t ask = kNoPrice;
  };

  struct Book {
    std::optional<std::uint8_t> channel;
    std::size_t depth = 0;
    std::map<char, std::array<Level, 10>> sides;
    bool is_marked = false;
    Top standing;
    std::int64_t standing_time = 0;
    std::map<Slot, std::uint64_t> widest_spreads;
  };

  struct ChannelEvent {
    std::int64_t time = 0;
    bool is_in_doubt = false;
  };

  struct State {
    std::uint8_t settings = 0;
    std::map<std::pair<unsigned, unsigned>, std::pair<std::uint32_t, std::uint16_t>> rows;
    std::map<std::uint16_t, Book> books;
    std::map<std::uint8_t, ChannelEvent> channels;
    std::deque<Step> waiting;
    std::uint8_t waiting_channel = 0;
  };

  void TakePayload(stream::FrameView frame);
  void Obey(const stream::Command& command);
  void ObeyForInstrument(const stream::Command& command, Book& book);
  void RunTo(std::size_t offset, bool skips = false);
  void Take(const Step& step, std::uint8_t channel);
  [[nodiscard]] Book* FindWatched(std::uint32_t id, std::uint8_t channel);
  void Advance(std::uint8_t channel, std::int64_t time);
  void EndEvent(std::uint8_t channel);
  void Trade(const Book& book, const Entry& entry, std::int64_t time);
  static void Apply(Book& book, const Entry& entry);
  [[nodiscard]] Top TopOf(Book& book) const;
  void Report(Book& book, std::int64_t time);
  void Stand(Book& book, const Top& top, std::int64_t time);
  void SendStanding(const Book& book, Slot slot);

  State state_;
  std::vector<Event> events_;
  std::size_t malformed_ = 0;
};

}  // namespace fxfix::test::decoder
