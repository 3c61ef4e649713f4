#include "host/market/ticks/readers/fix_fields.hpp"

#include <algorithm>
#include <array>

#include "host/base/values/byte_search.hpp"
#include "host/market/ticks/readers/readers.hpp"

namespace fxfix {
namespace {

// Where the value of a tag goes. Either place may be null.
struct FixTagUse {
  std::uint32_t tag = 0;
  std::string_view FixMessage::*in_message = nullptr;
  std::string_view FixEntry::*in_entry = nullptr;
};

constexpr std::uint32_t kFixDepthTag = 264;
constexpr std::uint32_t kFixActionTag = 279;
constexpr std::uint32_t kFixTradeTypeTag = 828;
constexpr std::uint32_t kFixEventTimeTag = 1145;

// The first row is for no tag, and the last has the highest.
constexpr auto kFixTagUses = std::to_array<FixTagUse>({
    {},
    {34, &FixMessage::number},
    {35, &FixMessage::type},
    {43, &FixMessage::duplicate},
    {48, &FixMessage::id, &FixEntry::id},
    {52, &FixMessage::sent},
    {55, &FixMessage::symbol, &FixEntry::symbol},
    {60, &FixMessage::transacted},
    {83, nullptr, &FixEntry::rpt_seq},
    {kFixDepthTag},
    {269, nullptr, &FixEntry::type},
    {270, nullptr, &FixEntry::price},
    {271, nullptr, &FixEntry::size},
    {kFixActionTag},
    {311, &FixMessage::underlying},
    {326, &FixMessage::status},
    {346, nullptr, &FixEntry::orders},
    {731, nullptr, &FixEntry::settlement_flags},
    {kFixTradeTypeTag},
    {865, &FixMessage::event_type},
    {969, &FixMessage::tick},
    {980, &FixMessage::action},
    {1003, nullptr, &FixEntry::trade_id},
    {1022, &FixMessage::feed_type},
    {1023, nullptr, &FixEntry::level},
    {kFixEventTimeTag},
    {1151, &FixMessage::group},
    {1180, &FixMessage::channel},
    {5796, nullptr, &FixEntry::date},
    {5797, nullptr, &FixEntry::aggressor},
    {5799, &FixMessage::indicator},
    {6937, &FixMessage::asset},
    {9787, &FixMessage::factor},
    {37711, nullptr, &FixEntry::trade_id},
});

constexpr auto kFixUseOfTag = [] {
  std::array<std::uint8_t, kFixTagUses.back().tag + 1> uses{};
  for (std::size_t row = 0; row < kFixTagUses.size(); ++row)
    uses[kFixTagUses[row].tag] = static_cast<std::uint8_t>(row);
  return uses;
}();

// For a tag whose place depends on the fields before it.
void SetFixFieldInContext(std::uint32_t tag, std::string_view value, FixFields& fields) {
  FixMessage& message = fields.message;
  if (tag == kFixActionTag) {
    FixEntry& entry = fields.entries.emplace_back();
    entry.action = value;
    entry.trade_type = message.trade_type;
  } else if (tag == kFixTradeTypeTag) {
    (fields.entries.empty() ? message.trade_type : fields.entries.back().trade_type) = value;
  } else if (tag == kFixDepthTag && message.feed_type == "GBX") {
    message.depth = value;
  } else if (tag == kFixEventTimeTag && message.event_type == "7") {
    message.last_trade = value;
  }
}

struct FixTag {
  std::size_t number = 0;  // zero if the field has none that could be of use
  std::size_t size = 0;    // with its equals sign
};

[[gnu::always_inline]] inline FixTag ReadFixTag(std::string_view field) noexcept {
  std::size_t number = 0;
  for (std::size_t at = 0; at < field.size() && number < kFixUseOfTag.size(); ++at) {
    const std::size_t digit = static_cast<unsigned char>(field[at]) - std::size_t{'0'};
    if (digit > 9) return field[at] == '=' ? FixTag{number, at + 1} : FixTag{};
    number = number * 10 + digit;
  }
  return {};
}

std::string_view FixSeparatorOf(std::string_view line) noexcept {
  for (const std::string_view separator : FixFields::kSeparators) {
    if (line.find(separator) != std::string_view::npos) return separator;
  }
  return FixFields::kSeparators.back();
}

}  // namespace

void FixLines::Split(std::string_view text, std::size_t first_line) {
  text_ = text.data();
  fields_.clear();
  lines_.clear();
  for (std::size_t number = first_line; !text.empty(); ++number) {
    const std::string_view line = Trim(TakeUntil(text, '\n'));
    if (line.empty()) continue;
    const std::string_view separator = FixSeparatorOf(line);
    SplitLine(line, separator);
    lines_.push_back({number, fields_.size(), separator});
  }
}

void FixLines::SplitLine(std::string_view line, std::string_view separator) {
  auto ends = SearchFor(line, separator.front());
  const auto origin = static_cast<std::size_t>(line.data() - text_);
  for (std::size_t at = 0; at < line.size();) {
    const std::size_t end = ends.Next();
    if (separator.size() > 1 && end < line.size() && !line.substr(end).starts_with(separator))
      continue;
    const auto [tag, size] = ReadFixTag({line.data() + at, end - at});
    if (tag < kFixUseOfTag.size() && kFixUseOfTag[tag] != 0) {
      fields_.push_back({static_cast<std::uint32_t>(origin + at + size),
                         static_cast<std::uint32_t>(end - at - size), kFixUseOfTag[tag]});
    }
    at = end + separator.size();
  }
}

void FixLines::Get(std::size_t index, FixFields& fields) const {
  const Line& line = lines_[index];
  fields.message = {};
  fields.entries.clear();
  fields.separator = line.separator;
  fields.line = line.number;
  for (std::size_t i = index == 0 ? 0 : lines_[index - 1].fields_end; i < line.fields_end; ++i) {
    const std::string_view value(text_ + fields_[i].start, fields_[i].size);
    const auto& [tag, in_message, in_entry] = kFixTagUses[fields_[i].use];
    if (in_message != nullptr) fields.message.*in_message = value;
    if (in_entry != nullptr && !fields.entries.empty()) fields.entries.back().*in_entry = value;
    if (in_message == nullptr && in_entry == nullptr) SetFixFieldInContext(tag, value, fields);
  }
}

bool LooksLikeFix(std::string_view text) noexcept {
  text = text.substr(0, 256);
  const auto precedes_type = [&](std::string_view separator) {
    return text.find(std::string(separator) + "35=") != std::string_view::npos;
  };
  return text.starts_with("35=") || std::ranges::any_of(FixFields::kSeparators, precedes_type);
}

}  // namespace fxfix
