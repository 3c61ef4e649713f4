// Takes the AXI4-Stream, and numbers each packet's beats. Latency: 1.
//
// tready follows room_i a clock later. Nothing behind this module stalls, so room_i must fall early.
module fxfix_stream_input (
    input logic clk_i,
    input logic rst_ni,
    input logic room_i,

    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [63:0] s_axis_tdata,
    input  logic [ 7:0] s_axis_tkeep,
    input  logic        s_axis_tlast,
    input  logic [ 7:0] s_axis_tdest,
    input  logic [ 1:0] s_axis_tuser,

    output fxfix_stream_pkg::beat_t                   beat_o,
    output logic                                      is_command_o,
    output logic                                      is_held_o,
    output logic [fxfix_stream_pkg::ChannelWidth-1:0] channel_o,
    // The beat has a gap, lies past the longest payload, or is a payload's and has no such channel.
    output logic                                      broken_o
);

  localparam int IndexWidth = fxfix_stream_pkg::OffsetWidth - 3;
  localparam int ChannelWidth = fxfix_stream_pkg::ChannelWidth;

  logic [IndexWidth-1:0] index_q;
  logic [3:0] bytes;
  logic taken, past_end, has_gap;
  fxfix_stream_pkg::beat_t beat;

  assign taken = s_axis_tvalid && s_axis_tready;
  assign past_end = index_q == IndexWidth'(fxfix_stream_pkg::MaxBeats);
  assign has_gap = s_axis_tlast ? (s_axis_tkeep >> 1 & ~s_axis_tkeep) != '0 : s_axis_tkeep != '1;

  always_comb begin
    bytes = '0;
    for (int i = 0; i < 8; i++) if (s_axis_tkeep[i]) bytes = 4'(i + 1);
  end

  assign beat.valid = rst_ni && taken;
  assign beat.last = s_axis_tlast;
  assign beat.index = index_q;
  assign beat.bytes = past_end ? '0 : bytes;
  assign beat.data = s_axis_tdata;

  always_ff @(posedge clk_i) begin
    s_axis_tready <= rst_ni && room_i;
    if (!rst_ni || taken && s_axis_tlast) index_q <= '0;
    else if (taken && !past_end) index_q <= index_q + 1'b1;

    beat_o <= beat;
    {is_held_o, is_command_o} <= s_axis_tuser;
    channel_o <= s_axis_tdest[ChannelWidth-1:0];
    broken_o <= has_gap || past_end && s_axis_tkeep[0] ||
        !s_axis_tuser[0] && s_axis_tdest[7:ChannelWidth] != '0;
  end

endmodule
