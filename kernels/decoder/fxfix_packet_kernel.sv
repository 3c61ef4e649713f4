// The decoder and the kernel together: payloads and commands in, exact sums out.
module fxfix_packet_kernel (
    input logic clk_i,
    input logic rst_ni,  // synchronous

    // As fxfix_decoder's.
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [63:0] s_axis_tdata,
    input  logic [ 7:0] s_axis_tkeep,
    input  logic        s_axis_tlast,
    input  logic [ 7:0] s_axis_tdest,
    input  logic [ 1:0] s_axis_tuser,

    // As fxfix_kernel's.
    output logic               result_valid_o,
    input  logic               result_ready_i,
    output fxfix_pkg::result_t result_o,

    // A copy of each event as the kernel takes it, for a trace.
    output logic              traced_o,
    output fxfix_pkg::event_t trace_o,

    output logic idle_o,       // the kernel has taken every event; its results may be yet to come
    output logic malformed_o,  // high for one clock for each payload that is dropped
    output logic rejected_o    // a command or an event was dropped; stays high until reset
);

  logic event_valid, event_ready, command_rejected, command_rejected_q, event_rejected;

  fxfix_decoder u_decoder (
      .clk_i,
      .rst_ni,
      .s_axis_tvalid,
      .s_axis_tready,
      .s_axis_tdata,
      .s_axis_tkeep,
      .s_axis_tlast,
      .s_axis_tdest,
      .s_axis_tuser,
      .event_valid_o(event_valid),
      .event_ready_i(event_ready),
      .event_o      (trace_o),
      .idle_o,
      .malformed_o,
      .rejected_o   (command_rejected)
  );

  fxfix_kernel u_kernel (
      .clk_i,
      .rst_ni,
      .event_valid_i(event_valid),
      .event_ready_o(event_ready),
      .event_i      (trace_o),
      .result_valid_o,
      .result_ready_i,
      .result_o,
      .rejected_o   (event_rejected)
  );

  always_ff @(posedge clk_i) command_rejected_q <= rst_ni && (command_rejected_q || command_rejected);

  assign traced_o   = event_valid && event_ready;
  assign rejected_o = command_rejected_q || event_rejected;

endmodule
