find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

add_subdirectory(fuzz)

# The tests spend their time in the libraries, so their own code is compiled fast instead.
add_compile_options(-O0 -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${FXFIX_WERROR}>:-Werror>)

set(program $<TARGET_FILE:fxfix_program>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(program ${PROJECT_BINARY_DIR}/emulated/fxfix)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  file(GENERATE OUTPUT ${program} CONTENT "#!/bin/sh\nexec ${emulator} $<TARGET_FILE:fxfix_program> \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()

add_library(fxfix_test_support STATIC
  support/archives.cpp support/json.cpp support/compression.cpp support/process.cpp support/scratch.cpp
  support/network_namespace.cpp support/script.cpp)
target_compile_definitions(fxfix_test_support PRIVATE
  FXFIX_PROGRAM="${program}" FXFIX_DEFAULT_REAL_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
target_link_libraries(fxfix_test_support PUBLIC
  fxfix::fxfix fxfix_app fxfix_vectors GTest::gtest
  PRIVATE LibArchive::LibArchive nlohmann_json::nlohmann_json PkgConfig::ZSTD ZLIB::ZLIB)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
if(NOT FXFIX_HTTP)
  list(FILTER sources EXCLUDE REGEX ^output/http/)
endif()
if(FXFIX_VERILATOR)
  list(APPEND sources engine/decoder/driver.cpp engine/decoder/reference_decoder.cpp
    engine/decoder/reference_steps.cpp engine/decoder/stream_writer.cpp)
else()
  list(FILTER sources EXCLUDE REGEX "^engine/(kernel_test.cpp|decoder/)")
endif()
if(NOT TARGET fxfix_card_model)
  list(FILTER sources EXCLUDE REGEX ^engine/xrt/)
endif()
list(APPEND sources engine/reference_sums.cpp)

add_library(fxfix_test_main OBJECT support/allocations.cpp support/fake_host.cpp support/main.cpp
  support/rig.cpp)
set_source_files_properties(support/allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(fxfix_test_main PUBLIC
  $<TARGET_NAME_IF_EXISTS:fxfix_card_model> fxfix_test_support pugixml::pugixml rapidcheck)
target_compile_definitions(fxfix_test_main PUBLIC FXFIX_SOURCE="${PROJECT_SOURCE_DIR}"
  FXFIX_EMULATED=$<BOOL:${CMAKE_CROSSCOMPILING}>)

function(fxfix_add_tests target)
  add_executable(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_link_libraries(${target} PRIVATE fxfix_test_main)
  add_dependencies(${target} fxfix)
endfunction()

fxfix_add_tests(fxfix_tests ${sources})
# Each of these is one unit, so no two of its files may have the same private name.
foreach(unit "base|rules|exercise" "market|fixing" "engine" "control|output|record" "app")
  string(MAKE_C_IDENTIFIER ${unit} name)
  string(REPLACE "|" ";" parts ${unit})
  foreach(part ${parts})
    set(own ${sources})
    list(FILTER own INCLUDE REGEX "^${part}/")
    set_source_files_properties(${own} PROPERTIES UNITY_GROUP ${name})
    if(NOT FXFIX_UNITY_GROUPS)
      fxfix_add_tests(fxfix_${part}_tests EXCLUDE_FROM_ALL ${own})  # for `make check`
    endif()
  endforeach()
endforeach()
# For `make faults`: the fault test alone, optimised.
add_executable(fxfix_faults EXCLUDE_FROM_ALL app/live/faults_test.cpp support/allocations.cpp support/main.cpp
  support/rig.cpp)
target_compile_options(fxfix_faults PRIVATE -O2)
target_link_libraries(fxfix_faults PRIVATE fxfix_test_support)

if(NOT FXFIX_UNITY)
  target_precompile_headers(fxfix_tests PRIVATE <algorithm> <chrono> <filesystem> <fmt/core.h> <gtest/gtest.h>)
endif()

if(FXFIX_SANITIZE OR CMAKE_CROSSCOMPILING)
  # A slow process for each test would spend its time in reading the rulebook.
  foreach(shard RANGE 7)
    add_test(NAME shard_${shard} COMMAND fxfix_tests --gtest_brief=1)
    set_tests_properties(shard_${shard} PROPERTIES TIMEOUT 900
      ENVIRONMENT "GTEST_TOTAL_SHARDS=8;GTEST_SHARD_INDEX=${shard};FXFIX_FAULT_RUNS=25;FXFIX_KILLS=6")
  endforeach()
else()
  gtest_discover_tests(fxfix_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endif()

set(tree ${CMAKE_CURRENT_BINARY_DIR}/part_order)
file(CONFIGURE OUTPUT ${tree}/host/early/a.cpp CONTENT "#include \"host/late/b.hpp\"\n")
add_test(NAME Build.RefusesAnIncludeOfALaterPart
  COMMAND ${CMAKE_COMMAND} -DROOT=${tree} "-DPARTS=host/early;host/late" -P ${PROJECT_SOURCE_DIR}/cmake/CheckPartOrder.cmake)
set_tests_properties(Build.RefusesAnIncludeOfALaterPart PROPERTIES
  PASS_REGULAR_EXPRESSION "CMake Error.*host/early/a.cpp: #include")
