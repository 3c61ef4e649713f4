fxfix_module(publish
  SOURCES csv.cpp exercise_report.cpp explanation.cpp fixing_report.cpp json.cpp record.cpp rules_report.cpp
    table.cpp trail_report.cpp
  USES fxfix_exercise fxfix_fixing fxfix_rules
  HIDES nlohmann_json::nlohmann_json ${CSV_LIBRARY})
