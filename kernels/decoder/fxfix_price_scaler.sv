// Turns a price on the wire into billionths, or into NoPrice if it is null or too large. Latency: 2.
module fxfix_price_scaler (
    input  logic        clk_i,
    input  logic [63:0] mantissa_i,
    input  logic        seven_decimals_i,
    output logic [63:0] price_o,
    output logic        is_null_o
);

  localparam logic signed [63:0] Largest = fxfix_pkg::NoPrice / 100;

  logic [63:0] partial_q;
  logic scales_q, is_null_q;

  // 100 is 5 x 20, which takes two additions and no DSP slice.
  always_ff @(posedge clk_i) begin
    partial_q <= mantissa_i + (seven_decimals_i ? mantissa_i << 2 : '0);
    scales_q <= seven_decimals_i;
    is_null_q <= seven_decimals_i ? $signed(mantissa_i) > Largest || $signed(mantissa_i) < -Largest
                                  : mantissa_i == fxfix_pkg::NoPrice;

    price_o <= is_null_q ? fxfix_pkg::NoPrice
             : scales_q ? (partial_q << 4) + (partial_q << 2) : partial_q;
    is_null_o <= is_null_q;
  end

endmodule
