// Keeps each slot's standing quote, and computes its weights once its end is known.
// Latency: fxfix_pkg::SpanLatency.
//
// A quote ends the standing one and takes its place. A read measures the standing one up to the
// read's time, and leaves it standing. The weights are zero for every other event, and for a quote
// that was one-sided, locked or crossed.
module fxfix_quote_span (
    input  logic                                clk_i,
    input  logic [    fxfix_pkg::SlotWidth-1:0] slot_i,
    input  logic                                open_i,
    input  logic                                quote_i,
    input  logic                                read_i,
    input  logic [                        63:0] bid_i,
    input  logic [                        63:0] ask_i,
    input  logic [  fxfix_pkg::OffsetWidth-1:0] offset_i,
    input  logic [  fxfix_pkg::SecondWidth-1:0] seconds_i,
    input  logic                                inside_i,
    output logic [fxfix_pkg::TwiceMidWidth-1:0] twice_mid_o,
    output logic [  fxfix_pkg::OffsetWidth-1:0] duration_o,   // how long it stood in the window
    output logic [  fxfix_pkg::SecondWidth-1:0] samples_o,    // how many seconds began meanwhile
    output logic                                counted_o,    // it stood in the window at all
    output logic                                disorder_o    // it ended before it began
);

  localparam int OffsetWidth = fxfix_pkg::OffsetWidth;
  localparam int SecondWidth = fxfix_pkg::SecondWidth;
  localparam int TwiceMidWidth = fxfix_pkg::TwiceMidWidth;

  typedef struct packed {
    logic                     two_sided;
    logic                     came_inside;
    logic [TwiceMidWidth-1:0] twice_mid;
    logic [OffsetWidth-1:0]   offset;
    logic [SecondWidth-1:0]   seconds;
  } quote_t;

  // Clock 1: work out the new quote while the standing one is fetched.
  quote_t arriving_q, standing;
  logic replace_q, measure_q;

  always_ff @(posedge clk_i) begin
    // NoPrice is the largest number, so a missing bid already fails the comparison.
    arriving_q.two_sided   <= quote_i && ask_i != fxfix_pkg::NoPrice && $signed(bid_i) < $signed(ask_i);
    arriving_q.came_inside <= inside_i;
    arriving_q.twice_mid   <= {bid_i[63], bid_i} + {ask_i[63], ask_i};
    arriving_q.offset      <= offset_i;
    arriving_q.seconds     <= seconds_i;
    replace_q              <= quote_i || open_i;
    measure_q              <= quote_i || read_i;
  end

  fxfix_slot_ram #(.Width(2 + TwiceMidWidth + OffsetWidth + SecondWidth)) u_quotes (
      .clk_i, .slot_i, .data_o(standing), .write_i(replace_q), .data_i(arriving_q));

  // Clock 2: measure.
  logic measured_q, two_sided_q, came_inside_q;
  logic [TwiceMidWidth-1:0] twice_mid_q;
  logic [OffsetWidth:0] duration_q;
  logic [SecondWidth-1:0] samples_q;

  always_ff @(posedge clk_i) begin
    measured_q    <= measure_q;
    two_sided_q   <= standing.two_sided;
    came_inside_q <= standing.came_inside;
    twice_mid_q   <= standing.twice_mid;
    duration_q    <= {1'b0, arriving_q.offset} - {1'b0, standing.offset};
    samples_q     <= arriving_q.seconds - standing.seconds;
  end

  // Clock 3: keep what counts.
  logic backwards, has_weight;
  assign backwards  = duration_q[OffsetWidth];
  assign has_weight = measured_q && two_sided_q && !backwards;

  always_ff @(posedge clk_i) begin
    twice_mid_o <= twice_mid_q;
    duration_o  <= has_weight ? duration_q[OffsetWidth-1:0] : '0;
    samples_o   <= has_weight ? samples_q : '0;
    counted_o   <= has_weight && (came_inside_q || duration_q != '0);
    disorder_o  <= measured_q && backwards;
  end

endmodule
