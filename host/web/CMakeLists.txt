if(NOT FXFIX_HTTP)
  fxfix_module(web SOURCES absent.cpp USES fxfix_publish HIDES fxfix_parts)
  return()
endif()

# Apart, so that cpp-httplib's macros reach no other code.
fxfix_module(http SOURCES http.cpp USES fxfix_publish HIDES fxfix_system PkgConfig::HTTPLIB APART)
set_target_properties(fxfix_http PROPERTIES UNITY_BUILD OFF)
fxfix_module(web
  SOURCES guard.cpp metrics.cpp showcase.cpp site.cpp
  USES fxfix_publish
  HIDES fxfix_http fxfix_system fxfix_tables fxfix_view PkgConfig::PROMETHEUS)
