fxfix_module(core
  SOURCES assert.cpp decimal.cpp endpoint.cpp file.cpp huge_pages.cpp random.cpp ratio.cpp
    suggestion.cpp text.cpp time.cpp time_zone.cpp
  USES fxfix_kernel_layout Boost::headers fmt::fmt
  HIDES ${CCTZ_LIBRARY})

# Apart, so that turning a part off compiles little again.
fxfix_module(parts SOURCES parts.cpp USES fxfix_core APART)
target_compile_definitions(fxfix_parts PRIVATE FXFIX_VERSION="${PROJECT_VERSION}")
foreach(part DPDK XRT VERILATOR HTTP)
  target_compile_definitions(fxfix_parts PRIVATE FXFIX_${part}=$<IF:$<BOOL:${FXFIX_${part}}>,true,false>)
endforeach()
