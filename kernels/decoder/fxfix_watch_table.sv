// Finds the instrument of an entry's SecurityID, and drops the entry if there is none. Latency: 2.
//
// All ways are read at once. The host chooses the way when it watches, so nothing here searches.
module fxfix_watch_table (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::step_t step_i,
    output fxfix_stream_pkg::step_t step_o
);

  localparam int InstrumentWidth = fxfix_stream_pkg::InstrumentWidth;
  localparam int RowWidth = fxfix_stream_pkg::RowWidth;
  localparam int WayWidth = fxfix_stream_pkg::WayWidth;
  localparam int WayCount = 1 << WayWidth;

  fxfix_stream_pkg::step_t fetched, compared;

  fxfix_step_delay u_fetched (.clk_i, .rst_ni, .step_i, .step_o(fetched));
  fxfix_step_delay u_compared (.clk_i, .rst_ni, .step_i(fetched), .step_o(compared));

  logic [4*RowWidth-1:0] digits;
  logic [WayCount-1:0] matches_q;
  logic [WayCount*InstrumentWidth-1:0] instruments_q;
  logic watches, edits;

  assign digits  = (4 * RowWidth)'(step_i.security_id);
  assign watches = fetched.op == fxfix_stream_pkg::OpWatch;
  assign edits   = watches || fetched.op == fxfix_stream_pkg::OpUnwatch;

  for (genvar way = 0; way < WayCount; way++) begin : gen_way
    logic [RowWidth-1:0] row;
    logic used;
    logic [31:0] security_id;
    logic [InstrumentWidth-1:0] instrument;

    // RowOf in stream_layout.hpp.
    always_comb begin
      row = '0;
      for (int n = 0; n < 4; n++) begin
        row = row ^ RowWidth'({2{digits[n*RowWidth+:RowWidth]}} >> (RowWidth - n * way));
      end
    end

    fxfix_slot_ram #(.Width(1 + 32 + InstrumentWidth), .SlotWidth(RowWidth)) u_rows (
        .clk_i,
        .slot_i (step_i.op == fxfix_stream_pkg::OpStart ? step_i.instrument : row),
        .data_o ({used, security_id, instrument}),
        .write_i(fetched.op == fxfix_stream_pkg::OpStart || edits && fetched.way == WayWidth'(way)),
        .data_i ({watches, fetched.security_id, fetched.instrument})
    );

    always_ff @(posedge clk_i) begin
      matches_q[way] <= used && security_id == fetched.security_id;
      instruments_q[way*InstrumentWidth+:InstrumentWidth] <= instrument;
    end
  end

  always_comb begin
    step_o = compared;
    if (compared.op == fxfix_stream_pkg::OpTrade || compared.op == fxfix_stream_pkg::OpFeedEntry) begin
      if (matches_q == '0) step_o.op = fxfix_stream_pkg::OpNone;
      for (int way = 0; way < WayCount; way++) begin
        if (matches_q[way]) step_o.instrument = instruments_q[way*InstrumentWidth+:InstrumentWidth];
      end
    end
    if (compared.op == fxfix_stream_pkg::OpWatch || compared.op == fxfix_stream_pkg::OpUnwatch) begin
      step_o.op = fxfix_stream_pkg::OpNone;
    end
  end

endmodule
