// Delays a value by Depth clocks. Without a reset the line maps to shift-register LUTs, so only
// control signals should ask for one.
module fxfix_delay #(
    parameter int Width = 1,
    parameter int Depth = 1,
    parameter int ResetWidth = Width  // the reset clears this many of the highest bits
) (
    // verilator lint_off UNUSEDSIGNAL
    // A line of depth zero is a wire.
    input  logic             clk_i,
    input  logic             rst_ni,  // tie high on a data path
    // verilator lint_on UNUSEDSIGNAL
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] data_o
);

  // verilator lint_off UNUSEDPARAM
  localparam logic [Width-1:0] Unreset = {Width{1'b1}} >> ResetWidth;
  // verilator lint_on UNUSEDPARAM

  for (genvar i = 0; i < Depth; i++) begin : gen_stage
    logic [Width-1:0] data_d, data_q;

    if (i == 0) begin : gen_first
      assign data_d = data_i;
    end else begin : gen_later
      assign data_d = gen_stage[i-1].data_q;
    end

    always_ff @(posedge clk_i) data_q <= rst_ni ? data_d : data_d & Unreset;
  end

  if (Depth == 0) begin : gen_wire
    assign data_o = data_i;
  end else begin : gen_line
    assign data_o = gen_stage[Depth-1].data_q;
  end

endmodule
