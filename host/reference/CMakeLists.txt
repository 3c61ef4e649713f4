fxfix_module(reference
  SOURCES channel_file.cpp definitions.cpp gzip_file.cpp position_files.cpp secdef.cpp spot_file.cpp
  USES fxfix_exercise fxfix_fixing fxfix_tables
  HIDES pugixml::pugixml ZLIB::ZLIB)
