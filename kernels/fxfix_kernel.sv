// The fixing kernel: events in, exact sums out. It takes one event a clock, whatever their slots.
//
// A slot means nothing until an open event has given it a window. A read is an event like any other:
// its result holds every event before it and none after it, and it changes nothing. The pipeline
// never stalls. event_ready_o falls only while the results of 32 reads are waiting to be taken.
module fxfix_kernel (
    input logic clk_i,
    input logic rst_ni,  // synchronous; drops events in flight, so open the slots again

    // An event moves in each clock with both valid and ready high. Ready does not depend on valid.
    input  logic              event_valid_i,
    output logic              event_ready_o,
    // verilator lint_off UNUSEDSIGNAL
    // The reserved byte is for later layouts.
    input  fxfix_pkg::event_t event_i,
    // verilator lint_on UNUSEDSIGNAL

    // One result for each read, in order. It is stable until it is taken.
    output logic               result_valid_o,
    input  logic               result_ready_i,
    output fxfix_pkg::result_t result_o,

    // An event had an invalid kind or slot, or too long a window, and was dropped. Stays high until
    // reset.
    output logic rejected_o
);

  localparam int SlotWidth = fxfix_pkg::SlotWidth;
  localparam int OffsetWidth = fxfix_pkg::OffsetWidth;
  localparam int SecondWidth = fxfix_pkg::SecondWidth;
  localparam int OpWidth = fxfix_pkg::OpWidth;
  localparam int PlaceLatency = fxfix_pkg::ClipLatency + fxfix_pkg::SecondLatency;

  // Decode.

  logic [15:0] slot;
  logic [63:0] first;
  logic taken, legal, accepted;
  fxfix_pkg::op_t op_d, op_q;
  logic [63:0] time_q, first_q, second_q;
  logic [31:0] fills_q;

  assign slot = event_i.slot;
  assign first = event_i.first;
  assign taken = event_valid_i && event_ready_o;
  assign legal = event_i.kind <= fxfix_pkg::KindRead && slot < 16'(fxfix_pkg::SlotCount) &&
      (event_i.kind != fxfix_pkg::KindOpen || first[63:OffsetWidth] == '0);
  assign accepted = taken && legal;

  assign op_d.open = accepted && event_i.kind == fxfix_pkg::KindOpen;
  assign op_d.trade = accepted && event_i.kind == fxfix_pkg::KindTrade;
  assign op_d.retract = accepted && event_i.kind == fxfix_pkg::KindRetract;
  assign op_d.quote = accepted && event_i.kind == fxfix_pkg::KindQuote;
  assign op_d.read = accepted && event_i.kind == fxfix_pkg::KindRead;
  assign op_d.slot = slot[SlotWidth-1:0];

  always_ff @(posedge clk_i) begin
    op_q       <= rst_ni ? op_d : '0;
    rejected_o <= rst_ni && (rejected_o || taken && !legal);
    time_q     <= event_i.time_ns;
    first_q    <= first;
    second_q   <= event_i.second;
    fills_q    <= event_i.fills;
  end

  // Place the event in its window.

  logic [OffsetWidth-1:0] clipped_offset, placed_offset;
  logic [SecondWidth-1:0] placed_seconds;
  logic clipped_inside, placed_inside;
  fxfix_pkg::op_t placed_op;
  logic [63:0] placed_first, placed_second;
  logic [31:0] placed_fills;

  fxfix_window_clip u_window_clip (
      .clk_i,
      .slot_i  (op_q.slot),
      .open_i  (op_q.open),
      .time_i  (time_q),
      .length_i(first_q[OffsetWidth-1:0]),
      .offset_o(clipped_offset),
      .inside_o(clipped_inside)
  );

  fxfix_seconds_begun u_seconds_begun (
      .clk_i, .offset_i(clipped_offset), .seconds_o(placed_seconds));

  fxfix_delay #(.Width(OffsetWidth + 1), .Depth(fxfix_pkg::SecondLatency)) u_placed_offset (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({clipped_offset, clipped_inside}),
      .data_o({placed_offset, placed_inside})
  );

  fxfix_delay #(.Width(160), .Depth(PlaceLatency)) u_placed_operands (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({first_q, second_q, fills_q}),
      .data_o({placed_first, placed_second, placed_fills})
  );

  fxfix_delay #(.Width(OpWidth), .Depth(PlaceLatency)) u_placed_op (
      .clk_i, .rst_ni, .data_i(op_q), .data_o(placed_op));

  // Measure the quote that it ends.

  logic [fxfix_pkg::TwiceMidWidth-1:0] twice_mid;
  logic [OffsetWidth-1:0] duration;
  logic [SecondWidth-1:0] samples;
  logic counted, measured_disorder, measured_trade;
  logic [63:0] price, size;
  logic [31:0] fills;

  fxfix_quote_span u_quote_span (
      .clk_i,
      .slot_i     (placed_op.slot),
      .open_i     (placed_op.open),
      .quote_i    (placed_op.quote),
      .read_i     (placed_op.read),
      .bid_i      (placed_first),
      .ask_i      (placed_second),
      .offset_i   (placed_offset),
      .seconds_i  (placed_seconds),
      .inside_i   (placed_inside),
      .twice_mid_o(twice_mid),
      .duration_o (duration),
      .samples_o  (samples),
      .counted_o  (counted),
      .disorder_o (measured_disorder)
  );

  logic placed_trade;
  assign placed_trade = placed_inside && (placed_op.trade || placed_op.retract);

  fxfix_delay #(.Width(161), .Depth(fxfix_pkg::SpanLatency)) u_measured_trade (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({placed_trade, placed_first, placed_second, placed_fills}),
      .data_o({measured_trade, price, size, fills})
  );

  // Multiply.

  logic [fxfix_pkg::SumsWidth-1:0] terms;
  logic multiplied_disorder;
  fxfix_pkg::op_t multiplied_op;

  fxfix_terms u_terms (
      .clk_i,
      .trade_i    (measured_trade),
      .price_i    (price),
      .size_i     (size),
      .fills_i    (fills),
      .twice_mid_i(twice_mid),
      .duration_i (duration),
      .samples_i  (samples),
      .counted_i  (counted),
      .terms_o    (terms)
  );

  fxfix_delay #(.Width(1), .Depth(fxfix_pkg::TermsLatency)) u_multiplied_disorder (
      .clk_i, .rst_ni(1'b1), .data_i(measured_disorder), .data_o(multiplied_disorder));

  fxfix_delay #(
      .Width(OpWidth),
      .Depth(fxfix_pkg::SpanLatency + fxfix_pkg::TermsLatency)
  ) u_multiplied_op (
      .clk_i, .rst_ni, .data_i(placed_op), .data_o(multiplied_op));

  // Accumulate.

  logic [fxfix_pkg::SumsWidth-1:0] sums;
  logic [fxfix_pkg::FaultWidth-1:0] faults;
  logic [SlotWidth-1:0] summed_slot;
  logic summed_read;

  fxfix_sums u_sums (
      .clk_i,
      .slot_i    (multiplied_op.slot),
      .clear_i   (multiplied_op.open),
      .subtract_i(multiplied_op.retract),
      .commit_i  (multiplied_op.open || multiplied_op.trade || multiplied_op.retract
                  || multiplied_op.quote),
      .terms_i   (terms),
      .disorder_i(multiplied_disorder),
      .sums_o    (sums),
      .faults_o  (faults)
  );

  fxfix_delay #(.Width(1 + SlotWidth), .Depth(fxfix_pkg::SumsLatency)) u_summed_op (
      .clk_i,
      .rst_ni,
      .data_i({multiplied_op.read, multiplied_op.slot}),
      .data_o({summed_read, summed_slot})
  );

  // Answer reads.

  logic [fxfix_pkg::SumsWidth-1:0] result_sums;
  logic [fxfix_pkg::FaultWidth-1:0] result_faults;
  logic [SlotWidth-1:0] result_slot;
  fxfix_pkg::result_t result;

  fxfix_result_queue #(
      .Width(fxfix_pkg::FaultWidth + SlotWidth + fxfix_pkg::SumsWidth),
      .DepthLog2(5)  // deeper than the pipeline, so reads too can come one a clock
  ) u_results (
      .clk_i,
      .rst_ni,
      .room_o   (event_ready_o),
      .reserve_i(op_d.read),
      .push_i   (summed_read),
      .data_i   ({faults, summed_slot, sums}),
      .valid_o  (result_valid_o),
      .ready_i  (result_ready_i),
      .data_o   ({result_faults, result_slot, result_sums})
  );

  assign result.reserved = '0;
  assign result.faults = {{(16 - fxfix_pkg::FaultWidth) {1'b0}}, result_faults};
  assign result.slot = {{(16 - SlotWidth) {1'b0}}, result_slot};
  assign result.sums = result_sums;
  assign result_o = result;

`ifndef SYNTHESIS
  logic waiting_q;
  fxfix_pkg::result_t offered_q;

  always_ff @(posedge clk_i) begin
    waiting_q <= rst_ni && result_valid_o && !result_ready_i;
    offered_q <= result_o;
    if (rst_ni) begin
      ResultHoldsUntilTaken : assert (!waiting_q || result_valid_o && result_o == offered_q);
      OpenAddsNothing : assert (!multiplied_op.open || terms == '0);
    end
  end
`endif

endmodule
