fxfix_module(selftest
  SOURCES junit.cpp selftest.cpp streams.cpp
  USES fxfix_engines
  HIDES fxfix_card fxfix_system pugixml::pugixml)
