fxfix_module(ticks
  SOURCES databento.cpp databento_csv.cpp dbn.cpp fix_fields.cpp fix_text.cpp plain_csv.cpp
    tick_file.cpp time_and_sales.cpp time_text.cpp
  USES fxfix_core fxfix_input fxfix_tables
  HIDES fxfix_feed)
