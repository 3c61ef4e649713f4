if(NOT FXFIX_VERILATOR)
  return()
endif()

file(STRINGS ${PROJECT_SOURCE_DIR}/kernels/sources.f kernel_sources)
list(TRANSFORM kernel_sources PREPEND ${PROJECT_SOURCE_DIR}/kernels/)

fxfix_verilate(kernel_rtl TOP fxfix_kernel SOURCES ${kernel_sources})
fxfix_module(kernel_model SOURCES kernel_model.cpp HIDES fxfix_kernel_rtl APART)
