fxfix_module(journal
  SOURCES definition_message.cpp folder.cpp journal.cpp tap.cpp
  USES fxfix_pipeline fxfix_system
  HIDES ZLIB::ZLIB)
