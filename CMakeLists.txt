cmake_minimum_required(VERSION 3.25)
project(fxfix VERSION 0.2.0 LANGUAGES CXX
  DESCRIPTION "CME's FX fixing prices and option exercise, from the MDP 3.0 feed")

include(CMakeDependentOption)
option(FXFIX_PROGRAM "Build the program, and not only the library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(FXFIX_DPDK "Capture through DPDK" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_XRT "The xrt engine" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_VERILATOR "The rtl engine and the simulated card" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_HTTP "The live page, its JSON and the metrics" ON FXFIX_PROGRAM OFF)
cmake_dependent_option(FXFIX_TESTS "Build the tests and the benchmarks" ON FXFIX_PROGRAM OFF)

option(FXFIX_WERROR "Treat warnings as errors" OFF)
option(FXFIX_UNITY "Compile many files as one unit: quicker at first, slower after an edit" ON)
cmake_dependent_option(FXFIX_UNITY_GROUPS "Let a unit hold several parts, and not one module" ON FXFIX_UNITY OFF)
set(FXFIX_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
option(FXFIX_RTL_COVERAGE "Make the Verilated RTL record its coverage" OFF)
set(FXFIX_RTL_FROM "" CACHE PATH "Another build folder, whose Verilated RTL is to be used")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Modules.cmake)

# The program finds this folder beside its own, in the build tree as when it is installed.
set(FXFIX_OWN_FOLDER lib/fxfix)
set(FXFIX_XRT_FOLDER ${FXFIX_OWN_FOLDER}/xrt)

# The program, and the simulated card that it loads for --engine xrt. Declared in any other folder,
# Ninja would take the name to mean the executable alone.
if(FXFIX_PROGRAM)
  add_custom_target(fxfix ALL)
endif()

# In the order in which the data flows. A part can use only those before it.
fxfix_add_parts(core
  kernels hw
  host/base      # what knows nothing of markets
  host/rules     # what CME says
  host/market    # bytes in, market events out
  sim/kernel
  host/engine    # events in, sums out
  host/fixing    # sums to a price, and whether it is final
  host/exercise  # prices to decisions
  host/control)  # collects, prices, decides, and hands the results to the sinks
fxfix_add_parts(program
  host/output    # results for people and programs
  host/record    # what is kept
  sim/exchange
  host/app       # the ways in: the library, replay, the appliance and the commands
  sim/card)
fxfix_check_part_order()

if(NOT FXFIX_SANITIZE)
  add_subdirectory(packaging)
endif()
if(FXFIX_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
