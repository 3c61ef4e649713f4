fxfix_module(input
  SOURCES input.cpp input_stream.cpp mapped_file.cpp unpacker.cpp
  USES fxfix_core fxfix_system
  HIDES PkgConfig::ZSTD ZLIB::ZLIB)
