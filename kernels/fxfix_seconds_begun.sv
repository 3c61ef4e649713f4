// How many seconds have begun before an offset: ceil(offset / 10^9), with no divider.
// Latency: fxfix_pkg::SecondLatency.
//
// 10^9 is 2^9 * 5^9. After the shift the dividend is below 2^39, and Reciprocal * 5^9 exceeds 2^60
// by less than 2^21. Their product, the whole error, stays below 2^60, so the floor is exact.
module fxfix_seconds_begun (
    input  logic                              clk_i,
    input  logic [fxfix_pkg::OffsetWidth-1:0] offset_i,
    output logic [fxfix_pkg::SecondWidth-1:0] seconds_o
);

  localparam int Shift = 60;
  localparam logic [40:0] Reciprocal = 41'd590_295_810_359;  // ceil(2^60 / 5^9)

  if (fxfix_pkg::OffsetWidth != 47) begin : gen_other_width
    $error("Reciprocal is proved exact for offsets of 47 bits");
  end

  // verilator lint_off UNUSEDSIGNAL
  // The bits below each shift are the remainder.
  logic [47:0] rounded_up_q;
  logic [80:0] scaled;
  // verilator lint_on UNUSEDSIGNAL

  always_ff @(posedge clk_i) rounded_up_q <= {1'b0, offset_i} + 48'd999_999_999;

  fxfix_multiplier #(.AWidth(41), .BWidth(40)) u_scale (
      .clk_i, .a_i(Reciprocal), .b_i({1'b0, rounded_up_q[47:9]}), .product_o(scaled));

  assign seconds_o = scaled[Shift+:fxfix_pkg::SecondWidth];

endmodule
