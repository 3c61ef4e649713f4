// One packet: the check, and each reader that relies on it. This keeps no state, and so runs far
// faster than decoder_fuzz.
#include "host/market/mdp/definition.hpp"
#include "host/market/mdp/packet.hpp"
#include "host/market/mdp/snapshot.hpp"
#include "tests/fuzz/input.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fxfix;
  const Bytes payload = std::as_bytes(std::span(data, size));
  Packet packet;
  if (CheckPacket(payload, packet).defect != Defect::kNone) return 0;
  ForEachMessage(packet.messages, [&](const std::byte* header) {
    const Message message(header);
    const wire::Template& layout = message.Layout();
    if (layout.IsDefinition()) {
      static_cast<void>(TryReadDefinition(message));
      static_cast<void>(TryReadListedExpiry(message));
    }
    if (layout.kind == wire::Kind::kSnapshot)
      static_cast<void>(ReadSnapshot(message, packet.sent, Instrument::kMaxDepth));
    if (!layout.HasEntries()) return;
    const Group entries = message.FirstGroup();
    FXFIX_ASSERT(entries[entries.Count()] <= header + message.Size());
    FXFIX_ASSERT(entries.Count() == 0 || entries.EntryLength() >= layout.min_entry);
  });
  return 0;
}
