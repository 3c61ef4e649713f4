fxfix_module(recovery
  SOURCES conversation.cpp credentials.cpp tcp_replay.cpp
  USES fxfix_feed fxfix_system)
