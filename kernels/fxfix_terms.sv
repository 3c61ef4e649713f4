// Turns a trade, or the span of a quote, into what it adds to each sum.
// Latency: fxfix_pkg::TermsLatency.
//
// One event is never both, so price x size and (bid + ask) x duration share a multiplier.
module fxfix_terms (
    input  logic                                clk_i,
    input  logic                                trade_i,      // a trade inside the window
    input  logic [                        63:0] price_i,
    input  logic [                        63:0] size_i,
    input  logic [                        31:0] fills_i,
    input  logic [fxfix_pkg::TwiceMidWidth-1:0] twice_mid_i,
    input  logic [  fxfix_pkg::OffsetWidth-1:0] duration_i,   // these three are zero for a trade
    input  logic [  fxfix_pkg::SecondWidth-1:0] samples_i,
    input  logic                                counted_i,
    output fxfix_pkg::sums_t                    terms_o
);

  localparam int OffsetWidth = fxfix_pkg::OffsetWidth;
  localparam int SecondWidth = fxfix_pkg::SecondWidth;
  localparam int ValueWidth = fxfix_pkg::TwiceMidWidth;
  localparam int SampledWidth = ValueWidth + SecondWidth + 1;

  // First clock: choose the operands.
  logic trade_q, counted_q;
  logic [ValueWidth-1:0] value_q;
  logic [63:0] weight_q;
  logic [31:0] fills_q;
  logic [SecondWidth-1:0] samples_q;

  always_ff @(posedge clk_i) begin
    trade_q   <= trade_i;
    counted_q <= counted_i;
    value_q   <= trade_i ? {price_i[63], price_i} : twice_mid_i;
    weight_q  <= trade_i ? size_i : {{(64 - OffsetWidth) {1'b0}}, duration_i};
    fills_q   <= fills_i;
    samples_q <= samples_i;
  end

  // verilator lint_off UNUSEDSIGNAL
  // Only bid + ask has 65 bits, and its weight has 47, so the top bit repeats the sign.
  logic [ValueWidth+63:0] weighted;
  // verilator lint_on UNUSEDSIGNAL
  logic [SampledWidth-1:0] sampled;

  fxfix_multiplier #(.AWidth(ValueWidth), .BWidth(64)) u_weighted (
      .clk_i, .a_i(value_q), .b_i(weight_q), .product_o(weighted));

  fxfix_multiplier #(.AWidth(ValueWidth), .BWidth(SecondWidth + 1)) u_sampled (
      .clk_i, .a_i(value_q), .b_i({1'b0, samples_q}), .product_o(sampled));

  logic trade, counted;
  logic [ValueWidth-1:0] value;
  logic [63:0] weight;
  logic [31:0] fills;
  logic [SecondWidth-1:0] samples;

  fxfix_delay #(
      .Width(2 + ValueWidth + 64 + 32 + SecondWidth),
      .Depth(fxfix_pkg::MultiplyLatency)
  ) u_operands (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({trade_q, counted_q, value_q, weight_q, fills_q, samples_q}),
      .data_o({trade, counted, value, weight, fills, samples})
  );

  // Last clock: hand each result to its sum.
  fxfix_pkg::sums_t terms_q;

  always_ff @(posedge clk_i) begin
    terms_q.notional <= trade ? weighted[127:0] : '0;
    terms_q.volume <= trade ? weight : '0;
    terms_q.trades <= {63'b0, trade};
    terms_q.fills <= trade ? {{32{fills[31]}}, fills} : '0;
    terms_q.twice_mid_by_time <= trade ? '0 : weighted[127:0];
    terms_q.quoted_ns <= trade ? '0 : weight;
    terms_q.twice_mid_by_quote <= counted ? {{(128 - ValueWidth) {value[ValueWidth-1]}}, value} : '0;
    terms_q.quotes <= {63'b0, counted};
    terms_q.twice_mid_by_second <= {{(128 - SampledWidth) {sampled[SampledWidth-1]}}, sampled};
    terms_q.seconds <= {{(64 - SecondWidth) {1'b0}}, samples};
  end

  assign terms_o = terms_q;

endmodule
