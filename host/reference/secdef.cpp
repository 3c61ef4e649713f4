#include "host/reference/secdef.hpp"

#include <charconv>

#include "host/core/error.hpp"

namespace fxfix {
namespace {

constexpr std::size_t kMaxLine = 1 << 20;
constexpr std::string_view kSeparators = "\x01|";  // the second is how people make FIX readable

template <typename Integer>
std::optional<Integer> TryParseInteger(std::string_view text) noexcept {
  Integer value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc{} && end == text.end() ? std::optional(value) : std::nullopt;
}

// 20260306-15:00:00.000000000, or the same without its punctuation. An expiry is a whole second.
std::optional<Timestamp> TryParseUtc(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, [](char c) { return c == '-' || c == ':' || c == '.'; });
  const auto number = TryParseInteger<std::int64_t>(std::string_view(digits).substr(0, 14));
  if (!number || digits.size() < 14) return std::nullopt;
  const auto part = [&](std::int64_t scale, int limit) {
    return static_cast<int>(*number / scale % limit);
  };
  const auto date =
      TryMakeDate(part(10'000'000'000, 10'000), part(100'000'000, 100), part(1'000'000, 100));
  if (!date) return std::nullopt;
  return Timestamp{date->time_since_epoch()} +
         std::chrono::seconds{part(10'000, 100) * 3'600 + part(100, 100) * 60 + part(1, 100)};
}

// The fields that matter, as text.
struct Fields {
  std::string_view type, action, id, symbol, group, asset, tick, factor, channel, depth;
  std::string_view last_trade, underlying;
  std::string_view feed_type, event_type;  // of the group entry being read

  void Take(int tag, std::string_view value) noexcept {
    // clang-format off
    switch (tag) {
      case 35: type = value; break;
      case 48: id = value; break;
      case 55: symbol = value; break;
      case 264: if (feed_type == "GBX") depth = value; break;
      case 311: underlying = value; break;
      case 865: event_type = value; break;
      case 969: tick = value; break;
      case 980: action = value; break;
      case 1022: feed_type = value; break;
      case 1145: if (event_type == "7") last_trade = value; break;
      case 1151: group = value; break;
      case 1180: channel = value; break;
      case 6937: asset = value; break;
      case 9787: factor = value; break;
      default: break;
    }
    // clang-format on
  }
};

Fields Split(std::string_view line) noexcept {
  Fields fields;
  const char separator =
      line.find('\x01') != std::string_view::npos ? kSeparators[0] : kSeparators[1];
  while (!line.empty()) {
    const std::string_view field = line.substr(0, line.find(separator));
    line.remove_prefix(std::min(line.size(), field.size() + 1));
    const auto equals = field.find('=');
    if (equals == std::string_view::npos) continue;
    fields.Take(TryParseInteger<int>(field.substr(0, equals)).value_or(0),
                field.substr(equals + 1));
  }
  return fields;
}

class LineReader {
 public:
  LineReader(const std::string& path, const DefinitionVisitor& visitor)
      : path_(path), visitor_(visitor) {}

  void Read(std::string_view line) {
    ++line_;
    const Fields fields = Split(Trim(line));
    if (fields.type != "d" || fields.action == "D") return;
    ++definitions_;
    const auto id = TryParseInteger<std::int32_t>(fields.id);
    if (!id || fields.symbol.empty())
      Fail("the definition has no security id (48) or no symbol (55)");
    const Decimal factor = Number(fields.factor, "display factor (9787)");
    const auto depth = TryParseInteger<std::uint8_t>(fields.depth).value_or(0);
    Instrument instrument{
        .id = SecurityId{*id},
        .symbol = Symbol(fields.symbol),
        .group = Symbol(fields.group),
        .display_factor = factor,
        .tick = (Number(fields.tick, "tick (969)") * factor).Trimmed(),
        .depth = depth > 0 && depth < Instrument::kMaxDepth ? depth : Instrument::kMaxDepth};
    if (const auto channel = TryParseInteger<std::uint16_t>(fields.channel))
      instrument.channel = ChannelId{*channel};
    visitor_.instrument(instrument);

    if (fields.underlying.empty() || fields.last_trade.empty()) return;
    const auto instant = TryParseUtc(fields.last_trade);
    if (!instant) Fail("the last trade time (1145) is no time");
    visitor_.expiry({Symbol(fields.asset), *instant, Symbol(fields.underlying),
                     instrument.tick.IsPositive() ? std::optional(instrument.tick) : std::nullopt});
  }

  void Finish() const {
    if (definitions_ == 0) throw Error("{}: this is FIX, but holds no definition (35=d)", path_);
  }

  [[noreturn]] void Fail(std::string_view cause, std::size_t lines_on = 0) const {
    throw Error("{}:{}: {}", path_, line_ + lines_on, cause);
  }

 private:
  // Zero if it is left out, as the tick of some options is.
  [[nodiscard]] Decimal Number(std::string_view text, std::string_view name) const {
    const auto number = text.empty() ? Decimal() : Decimal::TryParse(text);
    if (!number) Fail(fmt::format("the {} is no number", name));
    return number->Trimmed();
  }

  const std::string& path_;
  const DefinitionVisitor& visitor_;
  std::size_t line_ = 0;
  std::size_t definitions_ = 0;
};

}  // namespace

bool LooksLikeFix(std::string_view start) noexcept {
  start = start.substr(0, 256);
  return start.starts_with("35=") ||
         start.find(
             "\x01"
             "35=") != std::string_view::npos ||
         start.find("|35=") != std::string_view::npos;
}

void ReadSecdef(GzipFile& file, std::string text, const DefinitionVisitor& visitor) {
  LineReader reader(file.Path(), visitor);
  do {
    std::string_view rest = text;
    for (auto end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
      reader.Read(rest.substr(0, end));
      rest.remove_prefix(end + 1);
    }
    if (rest.size() > kMaxLine) reader.Fail("the line is longer than 1 MiB", 1);
    text.erase(0, text.size() - rest.size());
    if (visitor.progress) visitor.progress(file.Position());
  } while (file.ReadMore(text));
  reader.Read(text);
  reader.Finish();
}

}  // namespace fxfix
