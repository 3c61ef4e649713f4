// A model of the UltraScale+ DSP slice, for which Yosys has none, in the one mode that Yosys uses:
// a signed 27x18 multiplier with no registers. Any other mode stops the simulation.
module DSP48E2 #(
    parameter int ACASCREG = 1, ADREG = 1, ALUMODEREG = 1, AREG = 1, BCASCREG = 1, BREG = 1,
    parameter int CARRYINREG = 1, CARRYINSELREG = 1, CREG = 1, DREG = 1, INMODEREG = 1, MREG = 1,
    parameter int OPMODEREG = 1, PREG = 1,
    parameter AMULTSEL = "A", BMULTSEL = "B", A_INPUT = "DIRECT", B_INPUT = "DIRECT",
    parameter USE_MULT = "MULTIPLY", USE_SIMD = "ONE48"
) (
    input  logic [29:0] A, ACIN,
    input  logic [17:0] B, BCIN,
    input  logic [47:0] C, PCIN,
    input  logic [26:0] D,
    input  logic [ 8:0] OPMODE,
    input  logic [ 4:0] INMODE,
    input  logic [ 3:0] ALUMODE,
    input  logic [ 2:0] CARRYINSEL,
    input  logic        CARRYIN,
    output logic [47:0] P
);

  localparam logic [8:0] ProductAlone = 9'b00_000_01_01;  // W and Z are zero; X and Y are the product

  if ((ALUMODEREG | AREG | BREG | CARRYINREG | CARRYINSELREG | INMODEREG | MREG | OPMODEREG | PREG) != 0 ||
      AMULTSEL != "A" || BMULTSEL != "B" || A_INPUT != "DIRECT" || B_INPUT != "DIRECT" ||
      USE_MULT != "MULTIPLY" || USE_SIMD != "ONE48") begin : gen_other_mode
    $error("this mode of DSP48E2 has no model");
  end

  assign P = 48'($signed(A[26:0])) * 48'($signed(B));

  always_comb begin
    OnlyMultiplies : assert (OPMODE == ProductAlone && {INMODE, ALUMODE, CARRYINSEL, CARRYIN} == '0);
  end

endmodule
