fxfix_module(core
  SOURCES assert.cpp decimal.cpp file.cpp ratio.cpp suggestion.cpp text.cpp time.cpp time_zone.cpp
  USES fmt::fmt
  HIDES Boost::headers ${CCTZ_LIBRARY})
