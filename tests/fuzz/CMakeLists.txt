# `make fuzz` builds these with Clang. The seeds come from the usual build.
add_executable(fxfix_fuzz_seeds seeds.cpp)
target_link_libraries(fxfix_fuzz_seeds PRIVATE fxfix_exchange)
target_compile_definitions(fxfix_fuzz_seeds PRIVATE
  FXFIX_XCLBIN="${PROJECT_BINARY_DIR}/${FXFIX_XRT_FOLDER}/simulated/fxfix.xclbin")
add_dependencies(fxfix_fuzz_seeds fxfix)

file(GLOB fuzz_sources CONFIGURE_DEPENDS *_fuzz.cpp)
set(fuzz_targets "")
foreach(source ${fuzz_sources})
  cmake_path(GET source STEM target)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE fxfix_app)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  list(APPEND fuzz_targets ${target})
endforeach()
add_custom_target(fuzzers DEPENDS ${fuzz_targets})
