# Apart from the rest, so that DPDK's compiler flags reach one file.
fxfix_module(dpdk SOURCES dpdk.cpp USES fxfix_core HIDES fxfix_system PkgConfig::DPDK)

fxfix_module(capture
  SOURCES capture_file.cpp dpdk_file.cpp igmp.cpp merged_source.cpp pcap_writing.cpp socket_port.cpp
  USES fxfix_core fxfix_dpdk fxfix_input fxfix_system)
