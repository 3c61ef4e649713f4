find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

add_subdirectory(fuzz)

# The tests spend their time in the libraries, so their own code is compiled fast instead.
add_compile_options(-O0 -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${FXFIX_WERROR}>:-Werror>)

add_library(fxfix_test_support STATIC
  support/json.cpp support/main.cpp support/packing.cpp support/process.cpp support/rig.cpp
  support/scratch.cpp support/script.cpp)
target_compile_definitions(fxfix_test_support PRIVATE
  FXFIX_PROGRAM="$<TARGET_FILE:fxfix>" FXFIX_DEFAULT_REAL_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
target_link_libraries(fxfix_test_support PUBLIC
  fxfix_doctor fxfix_exchange fxfix_live fxfix_replay fxfix_selftest fxfix_view GTest::gtest
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::ZSTD ZLIB::ZLIB)

file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(fxfix_tests ${test_sources} engine/plain_sums.cpp support/allocations.cpp)
target_link_libraries(fxfix_tests PRIVATE
  fxfix_card_model fxfix_test_support pugixml::pugixml rapidcheck)
add_dependencies(fxfix_tests fxfix)
target_compile_definitions(fxfix_tests PRIVATE FXFIX_SOURCE="${PROJECT_SOURCE_DIR}")
if(NOT CMAKE_UNITY_BUILD)
  target_precompile_headers(fxfix_tests PRIVATE <algorithm> <chrono> <filesystem> <fmt/core.h> <gtest/gtest.h>)
endif()
set_target_properties(fxfix_tests PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source ${test_sources})
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
if(FXFIX_SANITIZE)
  # A process for each test would spend its time in reading the rulebook.
  foreach(shard RANGE 5)
    add_test(NAME shard_${shard} COMMAND fxfix_tests --gtest_brief=1)
    set_tests_properties(shard_${shard} PROPERTIES
      TIMEOUT 900 ENVIRONMENT "GTEST_TOTAL_SHARDS=6;GTEST_SHARD_INDEX=${shard};FXFIX_FAULT_RUNS=25")
  endforeach()
else()
  gtest_discover_tests(fxfix_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endif()
