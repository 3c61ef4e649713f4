# A folder has room for one Verilated model.
fxfix_verilate(packet_kernel_rtl TOP fxfix_packet_kernel SOURCES ${kernel_sources} RUNTIME_OF fxfix_kernel_rtl)
