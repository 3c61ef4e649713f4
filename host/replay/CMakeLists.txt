fxfix_module(replay
  SOURCES capture_set.cpp diagnosis.cpp replay.cpp
  USES fxfix_pipeline fxfix_recovery fxfix_reference)
