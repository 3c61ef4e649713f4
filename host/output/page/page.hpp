// The page's files, which are built into the program.
#pragma once

#include <array>

#include "host/output/formats/day_results.hpp"

namespace fxfix {

struct PageFile {
  std::string_view name;
  std::string_view type;
  std::string_view text;
};

// The style and the scripts, in the order in which they load.
[[nodiscard]] std::array<PageFile, 4> PageFiles();
// Links to those files, and fills itself from the stream page/events.
[[nodiscard]] std::string LivePage();
// Embeds those files and the day. `record` has a row for each fixing, with its revision.
[[nodiscard]] std::string ReportPage(const DayResults& day, Section record);

}  // namespace fxfix
