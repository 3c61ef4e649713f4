if(FXFIX_SANITIZE)
  add_library(fxfix_library STATIC fixer.cpp)
else()
  add_library(fxfix_library SHARED fixer.cpp)
  target_link_options(fxfix_library PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined)
endif()
add_library(fxfix::fxfix ALIAS fxfix_library)
# A minor release may add fields. Callers then compile unchanged, but an old binary must not load it.
set_target_properties(fxfix_library PROPERTIES
  OUTPUT_NAME fxfix EXPORT_NAME fxfix
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib VISIBILITY_INLINES_HIDDEN ON)
target_sources(fxfix_library PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/fxfix/fixer.hpp)
target_compile_features(fxfix_library PUBLIC cxx_std_20)
target_compile_options(fxfix_library PRIVATE ${FXFIX_WARNINGS})
target_link_libraries(fxfix_library PRIVATE fxfix_control)
