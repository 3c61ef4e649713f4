fxfix_module(pipeline
  SOURCES packet_path.cpp pipeline.cpp
  USES fxfix_capture fxfix_engine fxfix_feed fxfix_fixing)
