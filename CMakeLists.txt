cmake_minimum_required(VERSION 3.25)
project(fxfix VERSION 0.1.0 LANGUAGES CXX)

option(FXFIX_TESTS "Build the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(FXFIX_WERROR "Treat warnings as errors" OFF)
set(FXFIX_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

set(FXFIX_RTL_FROM "" CACHE PATH "Another build folder, whose Verilated RTL is to be used")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Modules.cmake)

# The program finds this folder beside its own, in the build tree as when it is installed.
set(FXFIX_XRT_FOLDER lib/fxfix/xrt)

add_subdirectory(host)
add_subdirectory(sim)

install(TARGETS fxfix DESTINATION bin)
install(DIRECTORY ${PROJECT_BINARY_DIR}/${FXFIX_XRT_FOLDER}/ DESTINATION ${FXFIX_XRT_FOLDER})

if(FXFIX_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
