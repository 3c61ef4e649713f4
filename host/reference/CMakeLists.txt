fxfix_module(reference
  SOURCES channel_file.cpp definitions.cpp position_files.cpp spot_file.cpp
  USES fxfix_exercise fxfix_fixing fxfix_tables fxfix_ticks
  HIDES pugixml::pugixml)
