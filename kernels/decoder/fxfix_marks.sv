// Keeps a list of each channel's marked instruments, and turns the end of an event into a report of
// each. Latency: 1. The end of an event takes a clock, and one more for each instrument.
//
// An instrument joins a list only while it is in none, so no list can loop.
module fxfix_marks (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    valid_i,
    output logic                    ready_o,
    input  fxfix_stream_pkg::step_t step_i,
    input  logic                    room_i,
    output fxfix_stream_pkg::step_t step_o,  // OpNone a clock after room_i was low
    output logic                    busy_o
);

  localparam int InstrumentWidth = fxfix_stream_pkg::InstrumentWidth;
  localparam int LinkWidth = 1 + InstrumentWidth;  // whether there is an instrument, and which

  // These are read within the clock, so that a list is followed at one link a clock.
  logic [LinkWidth-1:0] firsts[1<<fxfix_stream_pkg::ChannelWidth];
  logic [LinkWidth-1:0] nexts[1<<InstrumentWidth];
  logic marked[1<<InstrumentWidth];

  logic following_q, reports_q, taken, clears, marks, ends, follows;
  logic [LinkWidth-1:0] first, link;
  logic [InstrumentWidth-1:0] instrument;
  fxfix_stream_pkg::step_t step_d;

  assign ready_o = room_i && !following_q;
  assign busy_o = valid_i || following_q;
  assign taken = valid_i && ready_o;
  assign follows = room_i && following_q;
  assign clears = taken && step_i.op == fxfix_stream_pkg::OpStart;
  assign marks = taken && !marked[step_i.instrument] &&
      (step_i.op == fxfix_stream_pkg::OpEntry || step_i.op == fxfix_stream_pkg::OpMark);
  assign ends = taken &&
      (step_i.op == fxfix_stream_pkg::OpEndEvent || step_i.op == fxfix_stream_pkg::OpUnmark);

  assign first = firsts[step_i.channel];
  assign link = following_q ? nexts[step_o.instrument] : first;
  assign instrument = following_q ? step_o.instrument : step_i.instrument;

  always_ff @(posedge clk_i) begin
    if (clears || marks || ends) firsts[step_i.channel] <= {marks, step_i.instrument};
    if (marks) nexts[step_i.instrument] <= first;
    if (clears || marks || follows) marked[instrument] <= marks;

    if (ends) reports_q <= step_i.op == fxfix_stream_pkg::OpEndEvent;
    if (ends || follows) following_q <= link[InstrumentWidth];
    if (!rst_ni) following_q <= 1'b0;
  end

  // While a list is followed, the output keeps the event's time and the place in the list.
  always_comb begin
    step_d = step_i;
    if (following_q) {step_d.time_ns, step_d.instrument} = {step_o.time_ns, step_o.instrument};
    if (!taken || ends) step_d.op = fxfix_stream_pkg::OpNone;
    if (ends || follows) begin
      step_d.instrument = link[InstrumentWidth-1:0];
      if (link[InstrumentWidth] && (following_q ? reports_q : step_i.op == fxfix_stream_pkg::OpEndEvent))
        step_d.op = fxfix_stream_pkg::OpReport;
    end
  end

  fxfix_step_delay u_step (.clk_i, .rst_ni, .step_i(step_d), .step_o);

endmodule
