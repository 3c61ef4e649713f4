// Explains a fixing step by step, as a person would check it.
#pragma once

#include "host/fixing/pricing/fixing_record.hpp"
#include "host/output/formats/record.hpp"

namespace fxfix {

struct Step {
  std::string title;
  std::string text;
  std::vector<Section> tables;  // they point into the FixingRecord
};

[[nodiscard]] std::vector<Step> ExplainStepByStep(const FixingRecord& record);

[[nodiscard]] Section StepsSection(const std::vector<Step>& steps);
// A long table is shown only at its two ends, unless `in_full`.
void WriteSteps(const std::vector<Step>& steps, bool in_full, const Output& output);

}  // namespace fxfix
