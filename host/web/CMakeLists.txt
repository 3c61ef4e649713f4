fxfix_module(web
  SOURCES guard.cpp http.cpp metrics.cpp showcase.cpp site.cpp
  USES fxfix_publish
  HIDES fxfix_feed fxfix_system fxfix_tables fxfix_view PkgConfig::HTTPLIB PkgConfig::PROMETHEUS)
