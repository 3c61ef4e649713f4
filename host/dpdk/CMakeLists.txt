if(FXFIX_DPDK)
  # Apart, so that DPDK's compiler flags reach no other code.
  fxfix_module(dpdk SOURCES dpdk.cpp dpdk_file.cpp port.cpp USES fxfix_capture HIDES PkgConfig::DPDK APART)
else()
  fxfix_module(dpdk SOURCES absent.cpp USES fxfix_capture HIDES fxfix_parts APART)
endif()
