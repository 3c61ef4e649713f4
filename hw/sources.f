-F ../kernels/sources.f
fxfix_card_pkg.sv
fxfix_control.sv
fxfix_event_queue.sv
fxfix_reader.sv
fxfix_writer.sv
fxfix_unpacker.sv
fxfix_datapath.sv
fxfix_signature.sv
fxfix_batch.sv
fxfix.v
