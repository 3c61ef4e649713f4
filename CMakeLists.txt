cmake_minimum_required(VERSION 3.25)
project(fxfix VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "CME's FX fixing prices and option exercise, from the MDP 3.0 feed")

include(CMakeDependentOption)
option(FXFIX_PROGRAM "Build the program, and not only the library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(FXFIX_DPDK "Capture through DPDK" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_XRT "The xrt engine" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_VERILATOR "The rtl engine and the simulated card" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_HTTP "The live page, its JSON and the metrics" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_TESTS "Build the tests and the benchmarks" ON FXFIX_PROGRAM OFF)

option(FXFIX_WERROR "Treat warnings as errors" OFF)
option(FXFIX_UNITY "Compile each module as one unit: quicker at first, slower after an edit" ON)
option(FXFIX_LUMPS "For the checking builds: compile many modules as one unit" OFF)
set(FXFIX_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(FXFIX_RTL_FROM "" CACHE PATH "Another build folder, whose Verilated RTL is to be used")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Modules.cmake)

# The program finds this folder beside its own, in the build tree as when it is installed.
set(FXFIX_XRT_FOLDER lib/fxfix/xrt)

# A module can use only those before it.
fxfix_add_modules(library
  kernels hw host/core host/system host/input host/capture host/engine host/feed host/tables host/ticks
  host/rules host/fixing host/exercise host/reference host/pipeline host/api)
fxfix_hot(fxfix_feed fxfix_pipeline)

if(FXFIX_PROGRAM)
  fxfix_add_modules(program
    host/dpdk sim/kernel host/card host/engines host/recovery host/replay host/journal host/publish
    host/store host/view host/web host/live host/doctor host/selftest)
  fxfix_add_modules(simulator sim/exchange host/cli sim/card)
endif()
if(NOT FXFIX_LUMPS)
  add_subdirectory(packaging)
endif()
if(FXFIX_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
