// Keeps each instrument's channel and depth. Latency: 2.
//
// A payload's step goes on only if the instrument is on the payload's channel. A command for an
// instrument is given its channel. From here on, every change to a book is an OpEntry.
module fxfix_instrument_table (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::step_t step_i,
    output fxfix_stream_pkg::step_t step_o
);

  localparam int ChannelWidth = fxfix_stream_pkg::ChannelWidth;

  fxfix_stream_pkg::step_t fetched, step_d;
  logic assigns, assigned, on_channel;
  logic [ChannelWidth-1:0] channel;
  logic [3:0] depth;

  fxfix_step_delay u_fetched (.clk_i, .rst_ni, .step_i, .step_o(fetched));

  assign assigns = fetched.op == fxfix_stream_pkg::OpAssign;
  assign on_channel = assigned && channel == fetched.channel;

  fxfix_slot_ram #(.Width(1 + ChannelWidth + 4), .SlotWidth(fxfix_stream_pkg::InstrumentWidth)) u_rows (
      .clk_i,
      .slot_i (step_i.instrument),
      .data_o ({assigned, channel, depth}),
      .write_i(assigns || fetched.op == fxfix_stream_pkg::OpStart),
      .data_i ({assigns, fetched.channel, fetched.depth})
  );

  always_comb begin
    step_d = fetched;
    step_d.depth = depth;
    case (fetched.op)
      fxfix_stream_pkg::OpStart: step_d.channel = ChannelWidth'(fetched.instrument);
      fxfix_stream_pkg::OpAssign: step_d.op = fxfix_stream_pkg::OpNone;
      fxfix_stream_pkg::OpTrade: if (!on_channel) step_d.op = fxfix_stream_pkg::OpNone;
      fxfix_stream_pkg::OpFeedEntry, fxfix_stream_pkg::OpReset: begin
        step_d.op = on_channel ? fxfix_stream_pkg::OpEntry : fxfix_stream_pkg::OpNone;
        if (fetched.op == fxfix_stream_pkg::OpReset) step_d.entry_type = "J";
      end
      fxfix_stream_pkg::OpEntry, fxfix_stream_pkg::OpMark: begin
        step_d.channel = channel;
        if (!assigned) step_d.op = fxfix_stream_pkg::OpNone;
      end
      default: ;
    endcase
  end

  fxfix_step_delay u_step (.clk_i, .rst_ni, .step_i(step_d), .step_o);

endmodule
