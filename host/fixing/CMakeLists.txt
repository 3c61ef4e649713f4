fxfix_module(fixing FOLDERS pricing windows USES fxfix_engine)

fxfix_module(packet_path SOURCES packet_path.cpp USES fxfix_fixing GROUP packet_path)
fxfix_hot(fxfix_packet_path)
