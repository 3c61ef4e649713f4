file(STRINGS ${PROJECT_SOURCE_DIR}/kernels/sources.f kernel_sources)
list(TRANSFORM kernel_sources PREPEND ${PROJECT_SOURCE_DIR}/kernels/)

# Generated code: not held to our warnings, and its headers count as the system's.
add_library(fxfix_verilated STATIC)
set_target_properties(fxfix_verilated PROPERTIES SYSTEM ON UNITY_BUILD OFF)
verilate(fxfix_verilated
  SOURCES ${kernel_sources}
  TOP_MODULE fxfix_kernel
  PREFIX Vfxfix_kernel
  VERILATOR_ARGS -Wall --assert -O3 --x-assign unique --x-initial unique)
target_link_libraries(fxfix_verilated PUBLIC Threads::Threads)

fxfix_module(kernel_model SOURCES kernel_model.cpp HIDES fxfix_verilated)
