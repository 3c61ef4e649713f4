// One signed sum for each slot, which takes a term in every clock.
// Latency: fxfix_pkg::AccumulateLatency.
//
// Each limb has its own RAM and runs one clock behind the limb below, so a carry crosses one limb a
// clock and the loop through the RAM holds one short adder.
module fxfix_accumulator #(
    parameter int Limbs = 2,
    parameter int LimbWidth = fxfix_pkg::LimbWidth,
    parameter int SlotWidth = fxfix_pkg::SlotWidth
) (
    input  logic                       clk_i,
    input  logic [      SlotWidth-1:0] slot_i,
    input  logic                       clear_i,     // start from zero
    input  logic                       subtract_i,
    input  logic                       commit_i,    // keep the new sum
    input  logic [Limbs*LimbWidth-1:0] term_i,
    output logic [Limbs*LimbWidth-1:0] sum_o,       // with the term in it
    output logic                       overflow_o   // this term took the sum out of range
);

  localparam int Latency = fxfix_pkg::AccumulateLatency;

  if (Limbs < 1 || Limbs >= Latency) begin : gen_bad_limbs
    $error("Limbs does not fit AccumulateLatency");
  end

  for (genvar i = 0; i < Limbs; i++) begin : gen_limb
    logic [SlotWidth-1:0] slot;
    logic clear, subtract, commit, carry_in, carry_out;
    logic [LimbWidth-1:0] term, stored, augend, addend, sum;

    fxfix_delay #(.Width(SlotWidth), .Depth(i)) u_slot (
        .clk_i, .rst_ni(1'b1), .data_i(slot_i), .data_o(slot));

    fxfix_delay #(.Width(3 + LimbWidth), .Depth(i + 1)) u_term (
        .clk_i,
        .rst_ni(1'b1),
        .data_i({clear_i, subtract_i, commit_i, term_i[i*LimbWidth+:LimbWidth]}),
        .data_o({clear, subtract, commit, term})
    );

    fxfix_slot_ram #(.Width(LimbWidth), .SlotWidth(SlotWidth)) u_sums (
        .clk_i, .slot_i(slot), .data_o(stored), .write_i(commit), .data_i(sum));

    if (i == 0) begin : gen_lowest
      assign carry_in = subtract;
    end else begin : gen_higher
      always_ff @(posedge clk_i) carry_in <= gen_limb[i-1].carry_out;
    end

    assign augend = clear ? '0 : stored;
    assign addend = subtract ? ~term : term;
    assign {carry_out, sum} = {1'b0, augend} + {1'b0, addend} + {{LimbWidth{1'b0}}, carry_in};

    fxfix_delay #(.Width(LimbWidth), .Depth(Latency - 1 - i)) u_align (
        .clk_i, .rst_ni(1'b1), .data_i(sum), .data_o(sum_o[i*LimbWidth+:LimbWidth]));

    if (i == Limbs - 1) begin : gen_top
      // A signed sum overflows when the carries into and out of its sign bit differ.
      logic sign_carry;
      assign sign_carry = sum[LimbWidth-1] ^ augend[LimbWidth-1] ^ addend[LimbWidth-1];

      fxfix_delay #(.Width(1), .Depth(Latency - 1 - i)) u_overflow (
          .clk_i, .rst_ni(1'b1), .data_i(sign_carry ^ carry_out), .data_o(overflow_o));
    end
  end

endmodule
