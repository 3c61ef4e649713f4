fxfix_module(replay
  SOURCES capture_replay.cpp capture_set.cpp days.cpp diagnosis.cpp replay.cpp tick_evidence.cpp tick_replay.cpp tick_sieve.cpp
  USES fxfix_dpdk fxfix_engines fxfix_pipeline fxfix_recovery fxfix_reference)
