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

# Apart, so that turning the feature off compiles little again.
if(FXFIX_HTTP)
  fxfix_module(http
    SOURCES http/access.cpp http/http_site.cpp http/metrics.cpp http/http.cpp
    USES fxfix_output
    HIDES PkgConfig::PROMETHEUS
    APART)
  target_compile_definitions(fxfix_http PRIVATE FXFIX_HTTP_MODULE="${FXFIX_OWN_FOLDER}/http.so")
  target_compile_options(fxfix_http PRIVATE $<$<CONFIG:Release>:-O1>)  # as for the rest of the output

  add_library(fxfix_http_protocol MODULE http/protocol.cpp)
  set_target_properties(fxfix_http_protocol PROPERTIES
    PREFIX "" OUTPUT_NAME http LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${FXFIX_OWN_FOLDER})
  target_include_directories(fxfix_http_protocol PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(fxfix_http_protocol PRIVATE ${FXFIX_WARNINGS} $<$<CONFIG:Release>:-O1>)
  target_link_libraries(fxfix_http_protocol PRIVATE PkgConfig::HTTPLIB fmt::fmt)
  add_dependencies(fxfix_http fxfix_http_protocol)
else()
  fxfix_module(http SOURCES http/absent.cpp USES fxfix_output HIDES fxfix_features APART)
endif()
