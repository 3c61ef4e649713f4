if(NOT FXFIX_PROGRAM)
  return()
endif()

fxfix_embed(texts PageMarkup page/page.html)
fxfix_embed(texts PageStyle page/page.css)
fxfix_embed(texts PageScript page/page.js)
fxfix_embed(texts PlotScript page/plot.js)
fxfix_embed(texts ChartLibrary ${CHART_JS})
fxfix_module(output
  FOLDERS events formats page
  SOURCES ${texts}
  USES fxfix_control
  HIDES nlohmann_json::nlohmann_json ${CSV_LIBRARY})

# Apart, so that cpp-httplib's macros reach no other code.
if(FXFIX_HTTP)
  fxfix_module(http
    SOURCES http/access.cpp http/http_site.cpp http/metrics.cpp http/http.cpp
    USES fxfix_output
    HIDES PkgConfig::HTTPLIB PkgConfig::PROMETHEUS
    APART)
  set_source_files_properties(http/http.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_compile_options(fxfix_http PRIVATE $<$<CONFIG:Release>:-O1>)  # as for the rest of the output
else()
  fxfix_module(http SOURCES http/absent.cpp USES fxfix_output HIDES fxfix_features APART)
endif()
