fxfix_module(reference
  SOURCES definitions.cpp gzip_file.cpp secdef.cpp spot_file.cpp
  USES fxfix_fixing fxfix_tables
  HIDES ZLIB::ZLIB)
