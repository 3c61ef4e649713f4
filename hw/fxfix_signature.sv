// A signature of a run of beats, by which the host tells whether they crossed the bus unharmed.
//
// A beat's four words are rotated apart and folded into a feedback shift register, which takes one
// LUT a bit. signature.hpp computes the same.
module fxfix_signature (
    input  logic         clk_i,
    input  logic         clear_i,
    input  logic         valid_i,
    input  logic [255:0] beat_i,
    output logic [ 63:0] signature_o
);

  localparam logic [63:0] Feedback = 64'h1b;  // x^64 + x^4 + x^3 + x + 1, which is primitive

  logic [63:0] folded;

  assign folded = beat_i[63:0] ^ {beat_i[114:64], beat_i[127:115]} ^
      {beat_i[162:128], beat_i[191:163]} ^ {beat_i[208:192], beat_i[255:209]};

  always_ff @(posedge clk_i) begin
    if (clear_i) signature_o <= '0;
    else if (valid_i) signature_o <= signature_o << 1 ^ (signature_o[63] ? Feedback : '0) ^ folded;
  end

endmodule
