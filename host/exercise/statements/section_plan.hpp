// The first pass over a CSV file of positions: which sections are read, and the columns that they
// have between them.
#pragma once

#include <map>

#include "host/exercise/statements/section_walk.hpp"

namespace fxfix {

enum class StatementPart : std::uint8_t { kPositions, kUnknown, kMaybeTrades, kTrades, kOther };

class SectionPlan {
 public:
  struct Header {
    std::vector<std::size_t> slots;  // of each cell; empty if no such section is read
    std::size_t width = 0;           // with the blank headings at the end
    bool has_account = false;
    bool is_of_positions = false;
  };

  // Throws Error if it is not clear which sections hold positions.
  SectionPlan(const LongText& text, char delimiter, const std::string& path,
              const NamesPosition& names_position);

  // Null unless the section is read.
  [[nodiscard]] const Header* HeaderOf(std::size_t section) const {
    return sections_[section].is_read ? &sections_[section].header->second : nullptr;
  }
  [[nodiscard]] bool HasParts() const noexcept { return sections_.size() > 1 || has_labels_; }

  std::vector<std::string> headings;
  std::size_t first_line = 0;  // zero if nothing is read

 private:
  using Headers = std::map<std::vector<std::string>, Header>;
  struct Section {
    Headers::iterator header;
    std::size_t line;
    StatementPart kind;
    bool is_read = false;
  };

  void Add(const SectionStart& start, const std::string& path);

  // A file's only table is its positions, whatever its title.
  void Choose(const std::string& path);

  void GiveSlots(Headers::iterator place);

  Headers headers_;
  std::vector<Section> sections_;
  bool has_labels_ = false;
};

}  // namespace fxfix
