fxfix_module(capture
  SOURCES capture_file.cpp igmp.cpp merged_source.cpp pcap_writing.cpp socket_port.cpp
  USES fxfix_core fxfix_input fxfix_system)
