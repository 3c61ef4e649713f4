#include "host/market/mdp/routine_books.hpp"

namespace fxfix {
namespace {

// The level, the action and the type of an entry, counted from the first of each, a byte apiece.
class RoutineAction {
 public:
  explicit RoutineAction(const std::byte* entry) noexcept
      : bits_((Load<std::uint32_t>(entry + wire::book::kLevel.offset - 1) >> 8U) - kFirst) {
    static_assert(wire::book::kAction.offset == wire::book::kLevel.offset + 1 &&
                  wire::book::kType.offset == wire::book::kLevel.offset + 2);
  }

  // A bid or an ask, with one of the first four actions and the first 16 levels.
  [[nodiscard]] bool IsInTable() const noexcept { return (bits_ & ~0x01'03'0fU) == 0; }
  [[nodiscard]] std::size_t Side() const noexcept { return bits_ >> 16U; }
  // An action that is not routine has a level beyond any depth.
  [[nodiscard]] const BookSide::Shift& Shift() const noexcept { return kShifts[bits_ & 0xffffU]; }

 private:
  static constexpr std::uint32_t kFirst = std::uint32_t{wire::book::kBid} << 16U | 1U;
  static constexpr auto kShifts = [] {
    std::array<BookSide::Shift, 0x0310> shifts;
    shifts.fill({.at = 0xff});
    for (const BookAction action : {BookAction::kNew, BookAction::kChange, BookAction::kDelete}) {
      for (std::size_t level = 1; level <= Instrument::kMaxDepth; ++level)
        shifts[static_cast<std::size_t>(action) << 8U | (level - 1)] =
            BookSide::Shift::For(action, level);
    }
    return shifts;
  }();

  std::uint32_t bits_;
};

enum class RoutineOutcome : std::uint8_t { kApplied, kChangedBest, kLeft };

RoutineOutcome ApplyRoutineEntry(Security& security, const Message& message,
                                 const std::byte* entry) noexcept {
  const RoutineAction action(entry);
  if (!action.IsInTable()) [[unlikely]] {
    const bool is_implied = static_cast<std::uint8_t>(wire::book::kType.In(entry) -
                                                      wire::book::kImpliedBid) < Book::kSides;
    return is_implied ? RoutineOutcome::kApplied : RoutineOutcome::kLeft;
  }
  const BookSide::Shift& shift = action.Shift();
  if (shift.at >= security.instrument.depth || !Message::HasSmallPriceIn(entry, wire::book::kPrice))
      [[unlikely]] {
    return RoutineOutcome::kLeft;
  }
  BookSide& side = security.book.real[action.Side()];
  const Price best = side.Best();
  side.Apply(shift, message.SmallPriceIn(entry, wire::book::kPrice), security.instrument.depth);
  if (side.Best() != best) [[unlikely]] {
    return RoutineOutcome::kChangedBest;
  }
  return RoutineOutcome::kApplied;
}

// Out of the loop's way, which then has its registers to itself.
[[gnu::noinline, gnu::cold]] void KeepRoutineEntry(Securities& securities, const Security& security,
                                                   const Packet& packet,
                                                   const std::byte* entry) noexcept {
  securities.RecentUpdatesOf(security).Add(
      ReadBookUpdate(Message::AsBook(packet.messages.data()), entry));
}

}  // namespace

[[gnu::flatten]] RoutineStop ApplyRoutineBooks(Securities& securities, ChannelIndex channel,
                                               RoutinePackets packets, Timestamp until) noexcept {
  using State = SecurityTable::State;
  const CheckedFrame* const* const end = packets.data() + packets.size();
  for (const CheckedFrame* const* at = packets.data(); at != end; ++at) {
    const Packet& packet = (*at)->packet;
    if ((*at)->heading.routine != Routine::kBook || packet.last_event >= until) return {at};
    const Message message = Message::AsBook(packet.messages.data());
    const wire::Template& layout = message.Layout();
    const Entries entries = Group(message.Block() + wire::kUsualBlockLength).All();
    for (const std::byte* entry = entries.first; entry != entries.end; entry += entries.length) {
      const SecurityId id{layout.security_id.In(entry)};
      const SecurityTable::Cell& cell = securities.Table().FirstCellFor(id);
      if (cell.id != id || cell.state != State::kWatched) [[unlikely]] {
        if (cell.id != id || cell.state == State::kFree) return {at, entry};
        continue;
      }
      Security& security = securities[cell.instrument_index];
      if (!security.IsNext(channel, layout.rpt_seq.In(entry))) [[unlikely]] {
        return {at, entry};
      }
      const RoutineOutcome outcome = ApplyRoutineEntry(security, message, entry);
      if (outcome == RoutineOutcome::kLeft) return {at, entry};
      security.NoteEntry(security.rpt_seq + 1, packet.last_event, packet.number);
      if (security.keeps_recent_updates) KeepRoutineEntry(securities, security, packet, entry);
      if (outcome == RoutineOutcome::kChangedBest) return {at, entry + entries.length, &security};
    }
  }
  return {end};
}

}  // namespace fxfix
