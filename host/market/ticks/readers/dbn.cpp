// Databento Binary Encoding, versions 1 to 3: metadata, and then records that each begin with a
// length.
#include <utility>

#include "host/base/values/error.hpp"
#include "host/market/ticks/readers/databento.hpp"
#include "host/market/ticks/readers/time_text.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kPrelude = 8;
constexpr std::size_t kSchemaAt = 24;
constexpr std::uint16_t kDefinitionSchema = 9;
constexpr std::size_t kMaxMetadata = 256 << 20;
constexpr std::size_t kRecordHeader = 16;
constexpr std::size_t kMaxRecord = std::size_t{255} * 4;

enum class RecordType : std::uint8_t {
  kTrade = 0x00,
  kTopOfBook = 0x01,
  kTenLevels = 0x0a,
  kDefinition = 0x13,
  kMapping = 0x16
};

// The offsets and sizes that differ between versions.
struct Layout {
  std::size_t symbol_size = 0;
  std::size_t symbol_at = 0;  // these three in a definition
  std::size_t asset_at = 0;
  std::size_t underlying_at = 0;
  std::size_t mapped_symbol_at = 0;
};
constexpr std::array kLayouts{Layout{22, 200, 248, 300, 38}, Layout{71, 200, 297, 349, 89},
                              Layout{71, 238, 335, 391, 89}};

class DbnReader {
 public:
  explicit DbnReader(TickReading& reading) : reading_(reading), stream_(reading.stream) {}

  void Read() {
    ReadMetadata();
    for (std::uint64_t count = 0;; ++count) {
      const Bytes bytes = stream_.Peek(kMaxRecord);
      if (bytes.empty()) break;
      const std::size_t length = std::size_t{4} * Load<std::uint8_t>(bytes.data());
      if (length < kRecordHeader) Fail(fmt::format("a record claims {} bytes", length));
      if (length > bytes.size()) {
        reading_.facts.warning = fmt::format("{}: byte {}: the file ends inside a record",
                                             stream_.Name(), stream_.Consumed());
        break;
      }
      fields_ = bytes.first(length);
      ReadRecord();
      stream_.Consume(length);
      if (count % 16'384 == 0) reading_.visitor.progress(stream_.Position());
    }
    if (others_ != 0 && reading_.facts.records + reading_.facts.definitions == 0) {
      throw Error(
          "{}: this DBN has no use here; ask for the schema mbp-1, trades, tbbo or definition",
          stream_.Name());
    }
  }

 private:
  void Require(std::size_t size) const {
    if (size > fields_.size()) Fail("a record or the metadata is too short");
  }

  template <typename T>
  [[nodiscard]] T At(std::size_t offset) const {
    Require(offset + sizeof(T));
    return Load<T>(&fields_[offset]);
  }

  [[nodiscard]] std::string_view TextAt(std::size_t offset, std::size_t size) const {
    Require(offset + size);
    const std::string_view text = TextOf(fields_.subspan(offset, size));
    return text.substr(0, text.find('\0'));
  }

  void ReadMetadata() {
    fields_ = stream_.Peek(kPrelude);
    const auto version = At<std::uint8_t>(3);
    if (version == 0 || version > kLayouts.size())
      throw Error("{}: this is DBN version {}; versions 1 to 3 are read", stream_.Name(), version);
    layout_ = kLayouts.at(version - 1U);
    const std::size_t length = kPrelude + At<std::uint32_t>(4);
    if (length > kMaxMetadata) Fail("the metadata claims over 256 MiB");
    fields_ = stream_.Peek(length);
    if (fields_.size() < length)
      throw Error("{}: the file ends inside its metadata", stream_.Name());
    fields_ = fields_.first(length);
    reading_.facts.starts = TryFromNanoseconds(At<std::uint64_t>(26));
    ReadMappings(version == 1 ? layout_.symbol_size : At<std::uint16_t>(53));
    stream_.Consume(length);
  }

  // Each symbol that was asked for, with the instrument that it stood for over each span of dates.
  void ReadMappings(std::size_t symbol_size) {
    std::size_t at = 108;
    const auto count = [&] { return At<std::uint32_t>(std::exchange(at, at + 4)); };
    const std::size_t schema_text = count();
    at += schema_text;
    for (int list = 0; list < 3; ++list) {
      const std::size_t symbols = count();
      at += symbols * symbol_size;
    }
    for (std::uint32_t mappings = count(); mappings > 0; --mappings) {
      const std::string_view asked = TextAt(std::exchange(at, at + symbol_size), symbol_size);
      for (std::uint32_t spans = count(); spans > 0; --spans, at += 8 + symbol_size) {
        Name(asked, TextAt(at + 8, symbol_size));
      }
    }
  }

  // Either argument may be the id. A name with a dot, such as 6E.c.0, is not a contract's own
  // symbol.
  void Name(std::string_view name, std::string_view id) const {
    if (TryParseInteger<std::int32_t>(name)) std::swap(name, id);
    if (const auto number = TryParseInteger<std::int32_t>(id)) Name(SecurityId{*number}, name);
  }

  void Name(SecurityId id, std::string_view name) const {
    if (name.size() <= Symbol::kMaxLength && name.find('.') == std::string_view::npos)
      reading_.visitor.name(id, Symbol(name));
  }

  void ReadRecord() {
    const auto id = At<SecurityId>(4);
    const auto type = At<RecordType>(1);
    if (type == RecordType::kDefinition) {
      databento::Report({id, TextAt(layout_.symbol_at, layout_.symbol_size),
                         TextAt(layout_.asset_at, 7), TextAt(layout_.underlying_at, 21),
                         At<Price>(24), At<Price>(32), TryFromNanoseconds(At<std::uint64_t>(40))},
                        reading_);
    } else if (type == RecordType::kMapping) {
      Name(id, TextAt(layout_.mapped_symbol_at, layout_.symbol_size));
    } else if (type == RecordType::kTrade || type == RecordType::kTopOfBook ||
               type == RecordType::kTenLevels) {
      const auto received = TryFromNanoseconds(At<std::uint64_t>(32));
      const auto event = TryFromNanoseconds(At<std::uint64_t>(8));
      if (!received && !event) Fail("a record has no time");
      databento::Record record{id,
                               {},
                               event ? *event : *received,
                               received ? *received : *event,
                               Duration{At<std::int32_t>(40)},
                               At<char>(28),
                               At<char>(29),
                               At<std::uint8_t>(30),
                               At<Price>(16),
                               At<std::uint32_t>(24)};
      if (type != RecordType::kTrade) record.top = {At<Price>(48), At<Price>(56)};
      if (!databento::TryReport(record, reading_)) Fail("a trade has no price or no size");
    } else {
      ++others_;
    }
  }

  [[noreturn]] void Fail(std::string_view cause) const {
    throw Error("{}: byte {}: the file is damaged: {}", stream_.Name(), stream_.Consumed(), cause);
  }

  TickReading& reading_;
  InputStream& stream_;
  Layout layout_;
  Bytes fields_;  // of the record being read, or of the metadata
  std::uint64_t others_ = 0;
};

}  // namespace

std::optional<TickFormat> TryRecogniseDbn(Bytes start) noexcept {
  if (start.size() < kSchemaAt + 2 || !TextOf(start).starts_with("DBN") ||
      Load<std::uint8_t>(&start[3]) >= ' ')
    return std::nullopt;
  return Load<std::uint16_t>(&start[kSchemaAt]) == kDefinitionSchema ? TickFormat::kDbnDefinitions
                                                                     : TickFormat::kDbn;
}

void ReadDbn(TickReading& reading) { DbnReader(reading).Read(); }

}  // namespace fxfix
