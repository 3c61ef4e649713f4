# fxfix_module(NAME SOURCES file... [USES target...] [HIDES target...])
#
# A static library fxfix_NAME. Its headers need what it USES; only its sources need what it HIDES.
function(fxfix_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SOURCES;USES;HIDES")
  add_library(fxfix_${name} STATIC ${module_SOURCES})
  target_include_directories(fxfix_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(fxfix_${name} PRIVATE ${FXFIX_WARNINGS})
  target_link_libraries(fxfix_${name} PUBLIC ${module_USES} PRIVATE ${module_HIDES})
endfunction()

# fxfix_hot(TARGET...)
#
# Lets the packet path be inlined across files. The objects also hold plain code, for any linker.
function(fxfix_hot)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT FXFIX_SANITIZE)
    foreach(target ${ARGN})
      target_compile_options(${target} PRIVATE -flto -ffat-lto-objects)
      target_link_options(${target} INTERFACE -flto=1)
    endforeach()
  endif()
endfunction()

# fxfix_verilate(NAME TOP module SOURCES file... [TRACE])
#
# A static library fxfix_NAME of generated code, which is held to neither our warnings nor the
# sanitizers. Its headers count as the system's. So the checking builds can all take it from the
# usual one, which FXFIX_RTL_FROM names.
function(fxfix_verilate name)
  cmake_parse_arguments(PARSE_ARGV 1 rtl "TRACE" "TOP" "SOURCES")
  if(rtl_TRACE)
    set(trace TRACE)
  endif()
  if(FXFIX_RTL_FROM)
    file(RELATIVE_PATH part ${PROJECT_BINARY_DIR} ${CMAKE_CURRENT_BINARY_DIR})
    set(built ${FXFIX_RTL_FROM}/${part})
    add_library(fxfix_${name} STATIC IMPORTED GLOBAL)
    set_target_properties(fxfix_${name} PROPERTIES IMPORTED_LOCATION ${built}/libfxfix_${name}.a)
    target_include_directories(fxfix_${name} INTERFACE ${built}/rtl ${VERILATOR_ROOT}/include
      ${VERILATOR_ROOT}/include/vltstd)
    return()
  endif()
  add_library(fxfix_${name} STATIC)
  set_target_properties(fxfix_${name} PROPERTIES SYSTEM ON UNITY_BUILD OFF)
  target_compile_options(fxfix_${name} PRIVATE -fno-sanitize=all -g0)
  verilate(fxfix_${name} ${trace} SOURCES ${rtl_SOURCES} TOP_MODULE ${rtl_TOP} PREFIX V${rtl_TOP}
    DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/rtl OPT_SLOW -O0
    VERILATOR_ARGS -Wall --assert -O3 --x-assign unique --x-initial unique)
  target_link_libraries(fxfix_${name} PUBLIC Threads::Threads)
endfunction()

# fxfix_embed(TARGET FUNCTION FILE)
#
# Gives TARGET a `std::string_view fxfix::FUNCTION()` that returns the text of the file.
function(fxfix_embed target function file)
  file(READ ${file} text)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded_text.cpp.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
endfunction()
