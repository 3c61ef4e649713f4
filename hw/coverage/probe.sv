// Calls probe.cpp between clocks, when every signal has settled. Each model holds one kernel.
module coverage_probe (
    input logic clk_i
);

  import "DPI-C" context function void fxfix_sample_coverage();
  import "DPI-C" context function void fxfix_save_coverage();

  // The first call allocates, which some tests forbid later on.
  initial fxfix_sample_coverage();
  always @(negedge clk_i) fxfix_sample_coverage();
  final fxfix_save_coverage();

endmodule

bind fxfix_kernel coverage_probe u_probe (.clk_i);
