fxfix_module(reference
  SOURCES definitions.cpp gzip_file.cpp position_files.cpp secdef.cpp spot_file.cpp
  USES fxfix_exercise fxfix_fixing fxfix_tables
  HIDES ZLIB::ZLIB)
