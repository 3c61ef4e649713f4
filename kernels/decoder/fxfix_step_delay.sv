// Delays a step by Depth clocks. A reset drops the steps that are under way.
module fxfix_step_delay #(
    parameter int Depth = 1
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::step_t step_i,
    output fxfix_stream_pkg::step_t step_o
);

  fxfix_delay #(
      .Width     (fxfix_stream_pkg::StepWidth),
      .Depth     (Depth),
      .ResetWidth(fxfix_stream_pkg::OpWidth)
  ) u_line (
      .clk_i, .rst_ni, .data_i(step_i), .data_o(step_o));

endmodule
