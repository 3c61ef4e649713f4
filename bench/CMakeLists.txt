if(CMAKE_CROSSCOMPILING OR NOT FXFIX_DPDK)
  return()
endif()
find_package(benchmark REQUIRED)
pkg_check_modules(PCAP REQUIRED IMPORTED_TARGET libpcap)

add_executable(pcap_loop EXCLUDE_FROM_ALL pcap_loop.cpp)
target_compile_options(pcap_loop PRIVATE ${FXFIX_WARNINGS})
target_link_libraries(pcap_loop PRIVATE PkgConfig::PCAP)

add_executable(fxfix_bench EXCLUDE_FROM_ALL
  dpdk_bench.cpp engines_bench.cpp latency_bench.cpp main.cpp memory_bench.cpp process_bench.cpp)
target_compile_options(fxfix_bench PRIVATE ${FXFIX_WARNINGS})
target_compile_definitions(fxfix_bench PRIVATE FXFIX_PCAP_LOOP="$<TARGET_FILE:pcap_loop>")
target_link_libraries(fxfix_bench PRIVATE fxfix_test_support benchmark::benchmark)
add_dependencies(fxfix_bench fxfix pcap_loop)
