# fxfix_add_parts(UNITY_GROUP FOLDER...)
#
# The parts come in order. The build stops if one includes a header of a later one.
function(fxfix_add_parts unity_group)
  set_property(GLOBAL APPEND PROPERTY FXFIX_PARTS ${ARGN})
  foreach(folder ${ARGN})
    if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()

add_custom_target(fxfix_part_order)

# To be called after the last fxfix_add_parts.
function(fxfix_check_part_order)
  get_property(parts GLOBAL PROPERTY FXFIX_PARTS)
  list(TRANSFORM parts APPEND /*.?pp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CheckPartOrder.cmake)
  add_custom_command(OUTPUT part_order.checked
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DPARTS=${parts}" -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch part_order.checked
    DEPENDS ${sources} ${script}
    COMMENT "Checking that each part includes only those before it"
    VERBATIM)
  target_sources(fxfix_part_order PRIVATE part_order.checked)
endfunction()

function(fxfix_add_library target)
  add_library(${target} STATIC)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE ${FXFIX_WARNINGS})
  add_dependencies(${target} fxfix_part_order)
endfunction()

# The longest unit, which Ninja starts first because it is declared first. It holds commands, formats
# and the store, for which -O2 takes half as long again to compile and saves 3% of the instructions.
if(FXFIX_UNITY_GROUPS AND FXFIX_PROGRAM)
  fxfix_add_library(fxfix_program_group)
  target_compile_options(fxfix_program_group PRIVATE $<$<CONFIG:Release>:-O1>)
  # The fuzzers only pass through it, on their way to the parsers.
  if(FXFIX_SANITIZE MATCHES fuzzer)
    target_compile_options(fxfix_program_group PRIVATE -O0)
  endif()
endif()

# fxfix_module(NAME [FOLDERS folder...] [SOURCES file...] [USES target...] [HIDES target...]
#              [GROUP unity_group | APART | UNFUZZED])
#
# A library fxfix_NAME of this part, from every .cpp file in the FOLDERS, and the SOURCES. Its headers
# need what it USES; only its sources need what it HIDES.
#
# Most of a build's time goes into the same headers and templates, so the modules of a unity group
# are compiled as one unit, in which no two sources may have the same private name. The group is the
# part's, unless GROUP names another or the module stays APART. One that no fuzzer needs is UNFUZZED,
# and stays apart in their build, which then does not compile it.
function(fxfix_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "APART;UNFUZZED" "GROUP" "FOLDERS;SOURCES;USES;HIDES")
  foreach(folder ${module_FOLDERS})
    file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND module_SOURCES ${found})
  endforeach()
  if(module_UNFUZZED AND FXFIX_SANITIZE MATCHES fuzzer)
    set(module_APART ON)
  endif()
  if(module_GROUP)
    set(unity_group ${module_GROUP})
  endif()

  set(target fxfix_${name})
  if(FXFIX_UNITY_GROUPS AND NOT module_APART)
    set(target fxfix_${unity_group}_group)
    add_library(fxfix_${name} INTERFACE)
    target_link_libraries(fxfix_${name} INTERFACE ${target})
  endif()
  if(NOT TARGET ${target})
    fxfix_add_library(${target})
  endif()
  target_sources(${target} PRIVATE ${module_SOURCES})
  target_link_libraries(${target} PUBLIC ${module_USES} PRIVATE ${module_HIDES})
endfunction()

# fxfix_hot(TARGET...)
#
# Lets the packet path be inlined across files even where it is not one unit. The objects also hold
# plain code, for any linker.
function(fxfix_hot)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT FXFIX_SANITIZE
      AND NOT FXFIX_UNITY_GROUPS)
    foreach(target ${ARGN})
      target_compile_options(${target} PRIVATE -flto -ffat-lto-objects)
      target_link_options(${target} INTERFACE -flto=auto)
    endforeach()
  endif()
endfunction()

# fxfix_verilate(NAME TOP module SOURCES file... [TRACE] [RUNTIME_OF target])
#
# A static library fxfix_NAME of generated code, which is held to neither our warnings nor the
# sanitizers. Its headers count as the system's. So the checking builds can all take it from the
# usual one, which FXFIX_RTL_FROM names. It holds Verilator's runtime, unless it takes another's.
function(fxfix_verilate name)
  cmake_parse_arguments(PARSE_ARGV 1 rtl "TRACE" "TOP;RUNTIME_OF" "SOURCES")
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
    target_link_libraries(fxfix_${name} INTERFACE ${rtl_RUNTIME_OF})
    return()
  endif()
  add_library(fxfix_${name} STATIC)
  set_target_properties(fxfix_${name} PROPERTIES SYSTEM ON UNITY_BUILD OFF)
  target_compile_options(fxfix_${name} PRIVATE -fno-sanitize=all -g0)
  set(mode --x-assign unique --x-initial unique)
  if(FXFIX_RTL_COVERAGE)
    # With no noise, which would toggle bits that no test reaches.
    set(probe ${PROJECT_SOURCE_DIR}/hw/coverage/probe)
    set(rtl_SOURCES ${probe}.vlt ${rtl_SOURCES} ${probe}.sv)
    set(mode --x-assign 0 --x-initial 0 --coverage-line --public-flat-rw)
  endif()
  verilate(fxfix_${name} ${trace} SOURCES ${rtl_SOURCES} TOP_MODULE ${rtl_TOP} PREFIX V${rtl_TOP}
    DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/rtl
    VERILATOR_ARGS -Wall --assert -O3 ${mode})
  target_link_libraries(fxfix_${name} PUBLIC Threads::Threads PRIVATE ${rtl_RUNTIME_OF})

  # Each generated file would parse Verilator's headers again, so they become two units: what runs
  # at every clock, and the rest. Not even that is left at -O0, because the linker may take its
  # copy of an inline function, such as one of std::string's, for the whole program.
  get_target_property(slow fxfix_${name} SOURCES)
  list(FILTER slow INCLUDE REGEX "\\.cpp$")
  set_source_files_properties(${slow} PROPERTIES HEADER_FILE_ONLY ON)
  if(rtl_RUNTIME_OF)
    list(FILTER slow EXCLUDE REGEX "/verilated(_threads|_cov|_dpi)?\\.cpp$")
  endif()
  set(fast ${slow})
  set(is_slow "__Slow|__Trace|/verilated[a-z_]*\\.cpp$")
  list(FILTER fast EXCLUDE REGEX ${is_slow})
  list(FILTER slow INCLUDE REGEX ${is_slow})
  list(REVERSE slow)  # Verilator's own sources come last, and specialise templates that the others use
  foreach(unit fast slow)
    list(JOIN ${unit} "\"\n#include \"" includes)
    file(CONFIGURE OUTPUT rtl/${unit}.cpp CONTENT "#include \"${includes}\"\n")
    target_sources(fxfix_${name} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/rtl/${unit}.cpp)
  endforeach()
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/rtl/slow.cpp PROPERTIES COMPILE_OPTIONS -O1)
  if(FXFIX_RTL_COVERAGE)
    target_compile_options(fxfix_${name} PRIVATE -O1)
    if(NOT rtl_RUNTIME_OF)
      target_sources(fxfix_${name} PRIVATE ${probe}.cpp)
    endif()
  endif()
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
