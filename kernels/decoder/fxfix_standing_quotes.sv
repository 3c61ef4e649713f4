// Keeps what was last reported of each instrument. Latency: 2.
//
// A report or a withdrawal leaves as an OpQuote if it is news, and not at all otherwise. An attach
// leaves with the standing quote in place of its spread.
module fxfix_standing_quotes (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::step_t step_i,
    input  logic                    known_i,
    output fxfix_stream_pkg::step_t step_o,
    output logic [            63:0] widest_spread_o
);

  localparam int InstrumentWidth = fxfix_stream_pkg::InstrumentWidth;

  // Clock 1: the prices. Writing equal ones does no harm, so the write need not wait for the
  // comparison.
  fxfix_stream_pkg::step_t fetched, priced, compared;
  logic known_q, was_known, replaces, forgets;
  logic [63:0] bid, ask;

  fxfix_step_delay u_fetched (.clk_i, .rst_ni, .step_i, .step_o(fetched));
  always_ff @(posedge clk_i) known_q <= known_i;

  assign forgets = fetched.op == fxfix_stream_pkg::OpForget;
  assign replaces = fetched.op == fxfix_stream_pkg::OpReport && (known_q || was_known) ||
      fetched.op == fxfix_stream_pkg::OpWithdraw || fetched.op == fxfix_stream_pkg::OpStart;

  fxfix_slot_ram #(.Width(1), .SlotWidth(InstrumentWidth)) u_known (
      .clk_i, .slot_i(step_i.instrument), .data_o(was_known), .write_i(replaces || forgets), .data_i(known_q));

  fxfix_slot_ram #(.Width(128), .SlotWidth(InstrumentWidth)) u_prices (
      .clk_i,
      .slot_i (step_i.instrument),
      .data_o ({bid, ask}),
      .write_i(replaces),
      .data_i ({fetched.first, fetched.second})
  );

  always_comb begin
    priced = fetched;
    if (fetched.op == fxfix_stream_pkg::OpAttach) {priced.first, priced.second} = {bid, ask};
  end

  logic replaced_q, both_known_q, same_bid_q, same_ask_q;

  fxfix_step_delay u_compared (.clk_i, .rst_ni, .step_i(priced), .step_o(compared));

  always_ff @(posedge clk_i) begin
    replaced_q      <= rst_ni && replaces;
    both_known_q    <= known_q && was_known;
    same_bid_q      <= fetched.first == bid;
    same_ask_q      <= fetched.second == ask;
    widest_spread_o <= fetched.first;
  end

  // Clock 2: the time, which never goes back.
  logic is_news, clears, is_later;
  logic [63:0] standing_time;

  assign clears = compared.op == fxfix_stream_pkg::OpStart;
  assign is_news = replaced_q && !clears && !(both_known_q && same_bid_q && same_ask_q);
  assign is_later = $signed(compared.time_ns) > $signed(standing_time);

  fxfix_slot_ram #(.Width(64), .SlotWidth(InstrumentWidth)) u_times (
      .clk_i,
      .slot_i (fetched.instrument),
      .data_o (standing_time),
      .write_i(clears || is_news && is_later),
      .data_i (clears ? '0 : compared.time_ns)
  );

  always_comb begin
    step_o = compared;
    if (is_news) step_o.op = fxfix_stream_pkg::OpQuote;
    if (is_news && !is_later || compared.op == fxfix_stream_pkg::OpAttach) step_o.time_ns = standing_time;
  end

endmodule
