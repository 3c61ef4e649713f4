// The fields of CME's FIX text that fxfix has a use for, still as text.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "host/base/values/text.hpp"

namespace fxfix {

struct FixEntry {
  std::string_view action, type, id, symbol, rpt_seq, price, size, orders, level, aggressor,
      trade_id;
  std::string_view date, settlement_flags, trade_type;
};

struct FixMessage {
  std::string_view type, sent, transacted, indicator, duplicate, status, number;
  std::string_view trade_type;  // before the entries, and so for them all
  // Of a definition.
  std::string_view action, id, symbol, group, asset, tick, factor, channel, depth, last_trade,
      underlying;
  std::string_view feed_type, event_type;  // of the group entry being read
};

// Of one line.
struct FixFields {
  // SOH, and what people and their tools write in its place.
  static constexpr auto kSeparators = NameList("\x01", "^A", "<SOH>", "\\x01", "\\001", "|");

  FixMessage message;
  std::vector<FixEntry> entries;
  std::string_view separator;
  std::size_t line = 0;
};

// The lines of a text that are not blank, split into their fields.
class FixLines {
 public:
  // The text must stay as it is while the lines are used.
  void Split(std::string_view text, std::size_t first_line);

  [[nodiscard]] std::size_t size() const noexcept { return lines_.size(); }
  // Reuses the memory of `fields`.
  void Get(std::size_t index, FixFields& fields) const;

 private:
  struct Field {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
    std::uint32_t use = 0;  // its row in the table of tags
  };
  struct Line {
    std::size_t number = 0;
    std::size_t fields_end = 0;
    std::string_view separator;
  };

  void SplitLine(std::string_view line, std::string_view separator);

  const char* text_ = nullptr;
  std::vector<Field> fields_;
  std::vector<Line> lines_;
};

}  // namespace fxfix
