cmake_minimum_required(VERSION 3.25)
project(embed CXX)

set(FXFIX_URL "" CACHE STRING "A git repository to build fxfix from, in place of the installed one")
if(FXFIX_URL)
  include(FetchContent)
  FetchContent_Declare(fxfix GIT_REPOSITORY ${FXFIX_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(fxfix)
else()
  find_package(fxfix 0.1 REQUIRED)
endif()

add_executable(embed main.cpp)
target_link_libraries(embed PRIVATE fxfix::fxfix pcap)
