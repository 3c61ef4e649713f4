fxfix_module(system SOURCES cores.cpp descriptor.cpp socket.cpp USES fxfix_core Threads::Threads)
