fxfix_module(engine
  SOURCES card_trouble.cpp cpu_engine.cpp mismatch.cpp verifying_engine.cpp
  USES fxfix_card_layout fxfix_core)
