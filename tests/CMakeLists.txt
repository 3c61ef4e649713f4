find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Tests may look into any module.
include_directories(BEFORE ${PROJECT_SOURCE_DIR})
add_subdirectory(fuzz)

# The tests spend their time in the libraries, so their own code is compiled fast instead.
add_compile_options(-O0 -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${FXFIX_WERROR}>:-Werror>)

set(program $<TARGET_FILE:fxfix>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(program ${PROJECT_BINARY_DIR}/emulated/fxfix)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  file(GENERATE OUTPUT ${program} CONTENT "#!/bin/sh\nexec ${emulator} $<TARGET_FILE:fxfix> \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()

add_library(fxfix_test_support STATIC
  support/json.cpp support/compression.cpp support/process.cpp support/scratch.cpp
  support/script.cpp)
target_compile_definitions(fxfix_test_support PRIVATE
  FXFIX_PROGRAM="${program}" FXFIX_DEFAULT_REAL_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
target_link_libraries(fxfix_test_support PUBLIC
  fxfix::fxfix fxfix_app fxfix_exchange GTest::gtest
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::ZSTD ZLIB::ZLIB)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
if(NOT FXFIX_HTTP)
  list(FILTER sources EXCLUDE REGEX ^output/http/)
endif()
if(NOT FXFIX_VERILATOR)
  list(FILTER sources EXCLUDE REGEX ^engine/kernel_test.cpp)
endif()
if(NOT TARGET fxfix_card_model)
  list(FILTER sources EXCLUDE REGEX ^engine/xrt/)
endif()
list(APPEND sources engine/reference_sums.cpp)

add_executable(fxfix_tests ${sources} support/allocations.cpp support/main.cpp support/rig.cpp)
set_target_properties(fxfix_tests PROPERTIES UNITY_BUILD_MODE GROUP)
# Each of these is one unit, so no two of its files may have the same private name.
foreach(parts "base|rules|exercise" "market|fixing" "engine" "control|output|record" "app")
  set(unit ${sources})
  list(FILTER unit INCLUDE REGEX "^(${parts})/")
  string(MAKE_C_IDENTIFIER ${parts} name)
  set_source_files_properties(${unit} PROPERTIES UNITY_GROUP ${name})
endforeach()
target_link_libraries(fxfix_tests PRIVATE
  $<TARGET_NAME_IF_EXISTS:fxfix_card_model> fxfix_test_support pugixml::pugixml rapidcheck)
add_dependencies(fxfix_tests fxfix)
target_compile_definitions(fxfix_tests PRIVATE FXFIX_SOURCE="${PROJECT_SOURCE_DIR}"
  FXFIX_EMULATED=$<BOOL:${CMAKE_CROSSCOMPILING}>)
if(NOT FXFIX_UNITY)
  target_precompile_headers(fxfix_tests PRIVATE <algorithm> <chrono> <filesystem> <fmt/core.h> <gtest/gtest.h>)
endif()

if(FXFIX_UNITY_GROUPS)
  # A slow process for each test would spend its time in reading the rulebook.
  foreach(shard RANGE 7)
    add_test(NAME shard_${shard} COMMAND fxfix_tests --gtest_brief=1)
    set_tests_properties(shard_${shard} PROPERTIES TIMEOUT 900
      ENVIRONMENT "GTEST_TOTAL_SHARDS=8;GTEST_SHARD_INDEX=${shard};FXFIX_FAULT_RUNS=25;FXFIX_KILLS=6")
  endforeach()
else()
  gtest_discover_tests(fxfix_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endif()
