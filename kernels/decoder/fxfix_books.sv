// Keeps every instrument's book, and gives a report or a withdrawal its top. Latency: 4.
module fxfix_books (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::step_t step_i,
    output fxfix_stream_pkg::step_t step_o,  // with the top's bid and ask
    output logic                    known_o  // the top is known
);

  localparam logic [63:0] Empty = fxfix_pkg::NoPrice;
  localparam logic [63:0] Unknown = fxfix_stream_pkg::UnknownPrice;
  localparam logic [31:0] EntryTypes = "FE10";

  // Clocks 1 and 2: the four sides.
  logic is_entry, forgets;
  logic [4*64-1:0] bests;

  assign is_entry = step_i.op == fxfix_stream_pkg::OpEntry;
  assign forgets = step_i.op == fxfix_stream_pkg::OpForget || step_i.op == fxfix_stream_pkg::OpStart;

  for (genvar side = 0; side < 4; side++) begin : gen_side
    localparam int Levels = side < 2 ? fxfix_stream_pkg::BookDepth : fxfix_stream_pkg::ImpliedDepth;

    fxfix_book_side #(.Levels(Levels)) u_side (
        .clk_i,
        .instrument_i(step_i.instrument),
        .forget_i    (forgets),
        .empty_i     (is_entry && step_i.entry_type == "J"),
        .update_i    (is_entry && step_i.entry_type == EntryTypes[8*side+:8]),
        .action_i    (step_i.action),
        .level_i     (step_i.level),
        .depth_i     (side < 2 ? step_i.depth : 4'(Levels)),
        .price_i     (step_i.first),
        .best_o      (bests[64*side+:64])
    );
  end

  // Clock 3: the better of the real and the implied. Unknown is the least number and Empty the
  // greatest, which is the right order for asks as it is.
  logic [63:0] real_bid, real_ask, implied_bid, implied_ask, bid_q, ask_q;
  logic counts_implied_q, implied_bid_wins, implied_ask_wins;
  fxfix_stream_pkg::step_t chosen, step_d;

  fxfix_step_delay #(.Depth(3)) u_chosen (.clk_i, .rst_ni, .step_i, .step_o(chosen));

  assign {implied_ask, implied_bid, real_ask, real_bid} = bests;
  assign implied_ask_wins = $signed(implied_ask) < $signed(real_ask);
  assign implied_bid_wins = implied_bid == Unknown || real_bid == Empty ||
      real_bid != Unknown && implied_bid != Empty && $signed(implied_bid) > $signed(real_bid);

  always_ff @(posedge clk_i) begin
    bid_q <= counts_implied_q && implied_bid_wins ? implied_bid : real_bid;
    ask_q <= counts_implied_q && implied_ask_wins ? implied_ask : real_ask;
    if (chosen.op == fxfix_stream_pkg::OpStart)
      counts_implied_q <= (chosen.flags & fxfix_stream_pkg::StartImpliedQuotes) != '0;
  end

  // Clock 4: the top.
  logic reports, both_known;

  assign reports = chosen.op == fxfix_stream_pkg::OpReport;
  assign both_known = bid_q != Unknown && ask_q != Unknown;

  always_comb begin
    step_d = chosen;
    if (reports || chosen.op == fxfix_stream_pkg::OpWithdraw || chosen.op == fxfix_stream_pkg::OpStart)
      {step_d.first, step_d.second} = reports && both_known ? {bid_q, ask_q} : {Empty, Empty};
  end

  fxfix_step_delay u_step (.clk_i, .rst_ni, .step_i(step_d), .step_o);
  // With one side empty there is no midpoint, whatever the other is.
  always_ff @(posedge clk_i) known_o <= reports && (both_known || bid_q == Empty || ask_q == Empty);

endmodule
