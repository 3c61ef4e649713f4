// Keeps the time of each channel's event, and whether its end is in doubt. Latency: 2.
//
// A trade and the end of an event leave with the channel's time. An advance leaves only if it ends
// an event in doubt, and then as that end.
module fxfix_channel_clock (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::step_t step_i,
    output fxfix_stream_pkg::step_t step_o
);

  localparam int ChannelWidth = fxfix_stream_pkg::ChannelWidth;

  // Clock 1: the time.
  fxfix_stream_pkg::step_t fetched, stamped, timed;
  logic [63:0] channel_time;
  logic clears, advances, never_back, moves, moved_q;

  fxfix_step_delay u_fetched (.clk_i, .rst_ni, .step_i, .step_o(fetched));

  assign clears = fetched.op == fxfix_stream_pkg::OpStart;
  assign advances = fetched.op == fxfix_stream_pkg::OpAdvance;
  assign never_back = (fetched.flags & fxfix_stream_pkg::AdvanceNeverBack) != '0;
  assign moves = advances &&
      (never_back ? $signed(fetched.time_ns) > $signed(channel_time) : fetched.time_ns != channel_time);

  fxfix_slot_ram #(.Width(64), .SlotWidth(ChannelWidth)) u_times (
      .clk_i,
      .slot_i (step_i.channel),
      .data_o (channel_time),
      .write_i(clears || moves),
      .data_i (clears ? '0 : fetched.time_ns)
  );

  always_comb begin
    stamped = fetched;
    if (advances || fetched.op == fxfix_stream_pkg::OpTrade || fetched.op == fxfix_stream_pkg::OpEndEvent)
      stamped.time_ns = channel_time;
  end

  fxfix_step_delay u_timed (.clk_i, .rst_ni, .step_i(stamped), .step_o(timed));
  always_ff @(posedge clk_i) moved_q <= rst_ni && moves;

  // Clock 2: the doubt.
  logic doubts, in_doubt;

  assign doubts = timed.op == fxfix_stream_pkg::OpDoubt;

  fxfix_slot_ram #(.Width(1), .SlotWidth(ChannelWidth)) u_doubts (
      .clk_i,
      .slot_i (fetched.channel),
      .data_o (in_doubt),
      .write_i(doubts || moved_q || timed.op == fxfix_stream_pkg::OpEndEvent ||
               timed.op == fxfix_stream_pkg::OpStart),
      .data_i (doubts)
  );

  always_comb begin
    step_o = timed;
    if (doubts || timed.op == fxfix_stream_pkg::OpAdvance) step_o.op = fxfix_stream_pkg::OpNone;
    if (moved_q && in_doubt) step_o.op = fxfix_stream_pkg::OpEndEvent;
  end

endmodule
