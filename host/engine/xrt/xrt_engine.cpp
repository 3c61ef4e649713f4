// The kernel on a card. One batch is filled while the other runs.
//
// With shadow sums, the CPU adds the same events, so each answer is checked and nothing has to be
// recomputed if the card fails. Without them, the receipt's signatures vouch for the transfers.
#include <algorithm>
#include <bit>
#include <utility>

#include "host/base/values/error.hpp"
#include "host/engine/cpu/cpu_engine.hpp"
#include "host/engine/make_engine.hpp"
#include "host/engine/xrt/card_runner.hpp"
#include "hw/signature.hpp"

namespace fxfix {
namespace {

// The simulated card shares the CPU with whatever else is running.
constexpr Duration kRealTimeout = std::chrono::milliseconds{100};
constexpr Duration kSimulatedTimeout = std::chrono::seconds{20};
constexpr Duration kEmulatedTimeout = std::chrono::hours{1};

Duration UsualTimeoutOf(const Card& card) noexcept {
  if (card.IsEmulated()) return kEmulatedTimeout;
  return card.IsSimulated() ? kSimulatedTimeout : kRealTimeout;
}

card::Stamp StampFor(const Batch& batch) noexcept {
  return {.layout = batch.IsSigned() ? card::kSecondLayout : card::kFirstLayout,
          .batch = batch.number,
          .event_count = batch.BeatCount()};
}

// OpenCL reports a failed kernel as complete, so only the results reveal a failure.
std::optional<CardFailure> TryFindFailure(const Batch& batch) noexcept {
  using Kind = CardFailure::Kind;
  const card::Stamp stamp = StampFor(batch);
  const card::Receipt& receipt = batch.results.receipt;
  card::Stamp plain = receipt.stamp;
  // What the card made of a damaged batch says nothing about the batch that was sent.
  plain.status &= card::kStatusReadFailed | card::kStatusWriteFailed;
  if (batch.IsSigned() && plain == stamp && receipt.batch_signature != batch.signature)
    return CardFailure{Kind::kDamagedBatch, stamp};
  if (receipt.stamp != stamp) return CardFailure{Kind::kWrongStamp, stamp, receipt.stamp};
  if (receipt.answers != batch.read_count) return CardFailure{Kind::kWrongCount, stamp};
  const auto answers = std::span(batch.results.answers).first(batch.read_count);
  for (const SlotSums& answer : answers) {
    const auto answer_stamp = std::bit_cast<card::Stamp>(answer.reserved);
    if (answer_stamp != stamp) return CardFailure{Kind::kWrongStamp, stamp, answer_stamp};
  }
  if (batch.IsSigned() && receipt.answers_signature != card::SignatureOf(std::as_bytes(answers)))
    return CardFailure{Kind::kDamagedAnswers, stamp};
  return std::nullopt;
}

class XrtEngine final : public Engine {
 public:
  // Throws Error unless the card answers a first batch correctly.
  explicit XrtEngine(const CardChoice& choice) : runner_(choice.xclbin) {
    const bool takes_packets = choice.offload == Offload::kPackets;
    const bool has_shadow = choice.has_shadow && !takes_packets;
    const Duration chosen = choice.timeout.value_or(UsualTimeoutOf(runner_.GetCard()));
    // The first batch also pays for XRT's lazy initialisation.
    timeout_ = std::max({chosen, kSimulatedTimeout, UsualTimeoutOf(runner_.GetCard())});
    flags_ = has_shadow ? 0 : card::kWantsSecondLayout;
    CheckFirstBatch(takes_packets);
    if (takes_packets) flags_ |= card::kHoldsFrames;
    has_shadow_ = has_shadow;
    timeout_ = chosen;
  }

  ~XrtEngine() override { Collect({}); }

  // These two wait for the card only for answers, or when both batches are full.
  void Process(std::span<const Event> events, std::span<SlotSums> results) noexcept override {
    FXFIX_ASSERT((flags_ & card::kHoldsFrames) == 0);
    if (has_shadow_) shadow_.Process(events, results);
    for (const Event& event : events) {
      if (failure_) return;
      Filling().Append(std::span(&event, 1));
      if (event.kind == EventKind::kRead) CountRead(results);
      if (Filling().Room() == 0) Submit(results);
    }
  }

  void ProcessStream(std::span<const stream::Word> frames,
                     std::span<SlotSums> results) noexcept override {
    FXFIX_ASSERT((flags_ & card::kHoldsFrames) != 0);
    while (!frames.empty() && !failure_) {
      if (results.empty() && frames.size() <= Filling().Room()) return Filling().Append(frames);
      const stream::FrameView frame(frames);
      if (frame.Whole().size() > Filling().Room()) {
        Submit(results);
        continue;
      }
      Filling().Append(frame.Whole());
      frames = frames.subspan(frame.Whole().size());
      if (frame.IsRead()) CountRead(results);
    }
  }

  void Flush() noexcept override {
    if (failure_ || runner_.IsRunning()) return;
    Filling().word_count != 0 ? Send() : Collect({});
  }

  [[nodiscard]] std::optional<CardFailure> Failure() const noexcept override { return failure_; }

  [[nodiscard]] std::string CardName() const override {
    const Card& card = runner_.GetCard();
    if (card.IsEmulated()) return std::string(kEmulatedCardName);
    return card.IsSimulated() ? std::string(kSimulatedCardName) : "the card " + card.Name();
  }

  [[nodiscard]] std::optional<std::uint64_t> Clocks() const noexcept override { return clocks_; }

 private:
  [[nodiscard]] Batch& Filling() noexcept { return runner_.GetCard().BatchAt(filling_); }

  // It holds events, and so also resets the decoder.
  void CheckFirstBatch(bool takes_packets) {
    SlotSums sums;
    XrtEngine::Process(
        std::array{Event{.first = 1, .kind = EventKind::kOpen},
                   Event{0, 3, 5, 1, {}, EventKind::kTrade}, Event{.kind = EventKind::kRead}},
        {&sums, 1});
    if (!failure_) return;
    card::Stamp older = failure_->expected;
    older.layout = card::kFirstLayout;
    if (flags_ == 0 || failure_->stamp != older) throw Error("{}", Describe(*failure_));
    throw Error("the xclbin on {} {}; build it again", XrtEngine::CardName(),
                takes_packets ? "has no decoder, so it takes only --offload events"
                              : "cannot check its transfers, so it needs the shadow sums");
  }

  void CountRead(std::span<SlotSums>& unanswered) noexcept {
    const std::size_t reads = ++Filling().read_count;
    if (reads == std::min(Batch::kMaxAnswers, unanswered.size())) Submit(unanswered);
  }

  // Sends the batch, and waits for it if it holds reads.
  void Submit(std::span<SlotSums>& unanswered) noexcept {
    const std::size_t reads = Filling().read_count;
    FXFIX_ASSERT(reads <= unanswered.size());
    Send();
    if (reads != 0) Collect(unanswered.first(reads));
    unanswered = unanswered.subspan(reads);
  }

  void Send() noexcept {
    Collect({});
    if (failure_) return;
    Filling().Close(++batches_sent_, flags_);
    runner_.Start(filling_);
    is_other_in_flight_ = true;
    filling_ ^= 1U;
    Filling().word_count = Filling().read_count = 0;
  }

  // Waits for the batch in flight, if any. With shadow sums its answers must equal `results`, and
  // otherwise they become them.
  void Collect(std::span<SlotSums> results) noexcept {
    using Kind = CardFailure::Kind;
    if (!std::exchange(is_other_in_flight_, false)) return;
    const Batch& batch = runner_.GetCard().BatchAt(filling_ ^ 1U);
    const card::Stamp stamp = StampFor(batch);
    if (const auto status = runner_.TryAwait(timeout_); status != 0) {
      failure_ = {status ? Kind::kRuntimeError : Kind::kNoAnswer, stamp, {}, status.value_or(0)};
      return;
    }
    failure_ = TryFindFailure(batch);
    for (std::size_t i = 0; i < results.size() && !failure_; ++i) {
      SlotSums answer = batch.results.answers[i];
      answer.reserved = {};
      if (!has_shadow_) results[i] = answer;
      if (answer != results[i])
        failure_ = CardFailure{Kind::kWrongSums, stamp, stamp, 0, {answer, results[i]}};
    }
    if (!failure_) clocks_ += batch.results.receipt.clocks;
  }

  CpuEngine shadow_;
  bool has_shadow_ = true;
  std::uint32_t flags_ = 0;
  CardRunner runner_;
  Duration timeout_{};
  std::size_t filling_ = 0;
  bool is_other_in_flight_ = false;
  std::uint32_t batches_sent_ = 0;
  std::uint64_t clocks_ = 0;
  std::optional<CardFailure> failure_;
};

}  // namespace

std::unique_ptr<Engine> MakeXrtEngine(const CardChoice& card) {
  return std::make_unique<XrtEngine>(card);
}

}  // namespace fxfix
