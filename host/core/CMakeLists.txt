fxfix_module(core
  SOURCES assert.cpp decimal.cpp endpoint.cpp file.cpp random.cpp ratio.cpp suggestion.cpp text.cpp
    time.cpp time_zone.cpp
  USES Boost::headers fmt::fmt
  HIDES ${CCTZ_LIBRARY})
