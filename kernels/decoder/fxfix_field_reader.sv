// Picks a field out of the passing beats, at any alignment.
//
// aim_i names the field by its last byte, which must lie in a beat of a later clock. When that beat
// passes, found_o is high and field_o holds the field, in the same clock. A new aim replaces the old
// one, and the end of the packet cancels it, so the reader never waits for a byte that does not come.
module fxfix_field_reader #(
    parameter int Bytes = 8
) (
    input  logic                                     clk_i,
    input  logic                                     rst_ni,
    input  fxfix_stream_pkg::beat_t                  beat_i,
    input  logic                                     aim_i,
    input  logic [fxfix_stream_pkg::OffsetWidth-1:0] last_byte_i,
    output logic                                     found_o,
    output logic [                      8*Bytes-1:0] field_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;

  logic aimed_q;
  logic [OffsetWidth-4:0] index_q;
  logic [2:0] lane_q;
  logic [8*Bytes-1:0] before_q;  // the bytes before this beat
  logic [8*Bytes+63:0] window;

  assign window  = {beat_i.data, before_q};
  assign found_o = aimed_q && beat_i.valid && beat_i.index == index_q && 4'(lane_q) < beat_i.bytes;
  assign field_o = (8 * Bytes)'(window >> 8 >> {lane_q, 3'b000});

  always_ff @(posedge clk_i) begin
    if (beat_i.valid) before_q <= window[8*Bytes+63:64];
    if (aim_i) {index_q, lane_q} <= last_byte_i;
    aimed_q <= rst_ni && !(beat_i.valid && beat_i.last) && (aim_i || aimed_q && !found_o);
  end

`ifndef SYNTHESIS
  logic between_packets_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || beat_i.valid) between_packets_q <= !rst_ni || beat_i.last;
    if (rst_ni) IdleBetweenPackets : assert (!between_packets_q || !aimed_q);
  end
`endif

endmodule
