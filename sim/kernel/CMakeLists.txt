if(NOT FXFIX_VERILATOR)
  return()
endif()

file(STRINGS ${PROJECT_SOURCE_DIR}/kernels/sources.f kernel_sources)
list(TRANSFORM kernel_sources PREPEND ${PROJECT_SOURCE_DIR}/kernels/)

fxfix_verilate(kernel_rtl TOP fxfix_kernel SOURCES ${kernel_sources})
add_subdirectory(packets)
fxfix_module(kernel_model
  SOURCES kernel_model.cpp packet_kernel_model.cpp
  HIDES fxfix_packet_kernel_rtl fxfix_kernel_rtl
  APART)
