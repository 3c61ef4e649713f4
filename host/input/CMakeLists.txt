fxfix_module(input
  SOURCES byte_source.cpp input.cpp input_stream.cpp read_ahead.cpp unpacker.cpp
  USES fxfix_core fxfix_system
  HIDES PkgConfig::ZSTD ZLIB::ZLIB)
