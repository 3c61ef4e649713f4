# Most of a checking build's time goes into the same headers, so there the modules share a few units.
# No two sources of one unity group may have the same private name.
if(FXFIX_UNITY_GROUPS)
  add_library(fxfix_unity_groups STATIC)
  set_target_properties(fxfix_unity_groups PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(fxfix_unity_groups PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(fxfix_unity_groups PRIVATE ${FXFIX_WARNINGS})
endif()

# fxfix_add_parts(UNITY_GROUP FOLDER...)
function(fxfix_add_parts unity_group)
  foreach(folder ${ARGN})
    add_subdirectory(${folder})
  endforeach()
endfunction()

# fxfix_module(NAME [FOLDERS folder...] [SOURCES file...] [USES target...] [HIDES target...] [APART])
#
# A library fxfix_NAME of this part, from every .cpp file in the FOLDERS, and the SOURCES. Its headers
# need what it USES; only its sources need what it HIDES. It can include the headers of its own part
# and of those, so a part that is not named here does not compile. One that is APART joins no unity group.
function(fxfix_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "APART" "" "FOLDERS;SOURCES;USES;HIDES")
  foreach(folder ${module_FOLDERS})
    file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND module_SOURCES ${found})
  endforeach()
  foreach(used ${module_USES} ${module_HIDES})
    if(used MATCHES "^fxfix_" AND NOT TARGET ${used})
      message(FATAL_ERROR "fxfix_${name} cannot use ${used}, which does not come before it")
    endif()
  endforeach()

  set(target fxfix_${name})
  if(module_SOURCES AND (module_APART OR NOT FXFIX_UNITY_GROUPS))
    set(scope PUBLIC)
    add_library(${target} STATIC ${module_SOURCES})
    target_compile_options(${target} PRIVATE ${FXFIX_WARNINGS})
    target_link_libraries(${target} PRIVATE ${module_HIDES})
  else()
    set(scope INTERFACE)
    add_library(${target} INTERFACE)
    if(module_SOURCES)
      fxfix_join_unity_group(${module_SOURCES})
      target_link_libraries(fxfix_unity_groups PRIVATE ${module_USES} ${module_HIDES})
      target_link_libraries(${target} INTERFACE fxfix_unity_groups)
    endif()
  endif()
  target_link_libraries(${target} ${scope} ${module_USES})

  set(view ${PROJECT_SOURCE_DIR})
  if(NOT FXFIX_UNITY_GROUPS)
    # A root under which this folder alone can be seen.
    set(view ${PROJECT_BINARY_DIR}/include/${name})
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    cmake_path(GET folder PARENT_PATH above)
    file(MAKE_DIRECTORY ${view}/${above})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${folder} SYMBOLIC)
  endif()
  target_include_directories(${target} ${scope} ${view})
endfunction()

function(fxfix_join_unity_group)
  foreach(source ${ARGN})
    cmake_path(ABSOLUTE_PATH source)
    target_sources(fxfix_unity_groups PRIVATE ${source})
    set_source_files_properties(${source} TARGET_DIRECTORY fxfix_unity_groups PROPERTIES UNITY_GROUP ${unity_group})
  endforeach()
endfunction()

# fxfix_hot(TARGET...)
#
# Lets the packet path be inlined across files. The objects also hold plain code, for any linker.
function(fxfix_hot)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT FXFIX_SANITIZE
      AND NOT FXFIX_UNITY_GROUPS)
    foreach(target ${ARGN})
      target_compile_options(${target} PRIVATE -flto -ffat-lto-objects)
      target_link_options(${target} INTERFACE -flto=auto)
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
    DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/rtl
    VERILATOR_ARGS -Wall --assert -O3 --x-assign unique --x-initial unique)
  target_link_libraries(fxfix_${name} PUBLIC Threads::Threads)

  # Each generated file would parse Verilator's headers again, so they become two units: what runs
  # at every clock, and the rest, which is not worth optimising.
  get_target_property(slow fxfix_${name} SOURCES)
  list(FILTER slow INCLUDE REGEX "\\.cpp$")
  set_source_files_properties(${slow} PROPERTIES HEADER_FILE_ONLY ON)
  set(fast ${slow})
  set(is_slow "__Slow|__Trace|/verilated[a-z_]*\\.cpp$")
  list(FILTER fast EXCLUDE REGEX ${is_slow})
  list(FILTER slow INCLUDE REGEX ${is_slow})
  foreach(unit fast slow)
    list(JOIN ${unit} "\"\n#include \"" includes)
    file(CONFIGURE OUTPUT rtl/${unit}.cpp CONTENT "#include \"${includes}\"\n")
    target_sources(fxfix_${name} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/rtl/${unit}.cpp)
  endforeach()
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/rtl/slow.cpp PROPERTIES COMPILE_OPTIONS -O0)
endfunction()

# fxfix_embed(LIST FUNCTION FILE)
#
# Adds to LIST the source of a `std::string_view fxfix::FUNCTION()` that returns the text of the file.
function(fxfix_embed list function file)
  cmake_path(ABSOLUTE_PATH file)
  file(READ ${file} text)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded_text.cpp.in ${source} @ONLY)
  set(${list} ${${list}} ${source} PARENT_SCOPE)
endfunction()
