fxfix_module(selftest
  SOURCES junit.cpp selftest.cpp streams.cpp
  USES fxfix_engine
  HIDES pugixml::pugixml)
