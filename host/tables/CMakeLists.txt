fxfix_module(tables
  SOURCES csv_header.cpp csv_records.cpp csv_stream.cpp csv_table.cpp spelling.cpp text_file.cpp toml_import.cpp
    toml_value.cpp
  USES fxfix_core fxfix_input
  HIDES tomlplusplus::tomlplusplus ${CSV_LIBRARY})
