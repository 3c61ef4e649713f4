fxfix_module(control FOLDERS . USES fxfix_exercise fxfix_packet_path)
