// Our kernel on a card, through XRT's OpenCL API.
#pragma once

#include <array>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "hw/card_layout.hpp"

namespace fxfix {

// Events, or whole frames of the stream. Page-aligned, so that XRT transfers it without a copy.
struct Batch {
  static constexpr std::size_t kMaxEvents = 8'192;
  static constexpr std::size_t kBeatWords = std::tuple_size_v<card::Beat>;
  static constexpr std::size_t kMaxAnswers = kSlotCount;
  static constexpr std::size_t kPage = 4'096;

  struct Results {
    card::Receipt receipt;
    std::array<SlotSums, kMaxAnswers> answers;
  };

  [[nodiscard]] std::size_t Room() const noexcept { return words.size() - word_count; }
  [[nodiscard]] std::uint32_t BeatCount() const noexcept { return word_count / kBeatWords; }
  [[nodiscard]] bool IsSigned() const noexcept { return (flags & card::kWantsSecondLayout) != 0; }

  // They must fit.
  template <typename Item>
  void Append(std::span<const Item> items) noexcept {
    std::memcpy(&words[word_count], items.data(), items.size_bytes());
    word_count += static_cast<std::uint32_t>(items.size_bytes() / sizeof words.front());
  }

  // Fills the last beat with frames that only pad.
  void Close(std::uint32_t own_number, std::uint32_t own_flags) noexcept {
    while (word_count % kBeatWords != 0) words[word_count++] = 0;
    number = own_number;
    flags = own_flags;
  }

  alignas(kPage) std::array<std::uint64_t, kMaxEvents * kBeatWords> words;
  alignas(kPage) Results results;
  std::uint32_t number = 0;
  std::uint32_t flags = 0;
  std::uint32_t word_count = 0;
  std::uint32_t read_count = 0;
  std::uint64_t signature = 0;  // of the words, once a signed batch has run
};

class Card {
 public:
  // With no xclbin it is the simulated card. No other process can use the kernel meanwhile. Throws
  // Error, with the cause and the remedy.
  explicit Card(const std::optional<std::string>& xclbin_path);
  ~Card();

  [[nodiscard]] const std::string& Name() const noexcept { return name_; }
  [[nodiscard]] bool IsSimulated() const noexcept { return name_ == card::kSimulatedPlatform; }
  // By Vitis, which is far slower than our simulation.
  [[nodiscard]] bool IsEmulated() const noexcept { return is_emulated_; }

  // There are two, so that one can be filled while the other runs.
  [[nodiscard]] Batch& BatchAt(std::size_t index) noexcept { return batches_[index]; }
  // Sends the batch, runs the kernel and fetches the results. Blocks, for ever if the card hangs.
  // Returns OpenCL's status, which is success even if the kernel failed.
  [[nodiscard]] int Run(std::size_t index) noexcept;

 private:
  struct OpenCl;

  std::array<Batch, 2> batches_{};
  std::unique_ptr<OpenCl> cl_;
  std::string name_;
  bool is_emulated_ = false;
};

}  // namespace fxfix
