// Takes a batch's beats to the kernel: directly if they are events, or through the decoder if they
// hold frames.
//
// The sums and the decoder's books stay from one batch to the next. A batch of events resets the
// decoder, so that a host can begin afresh whatever the one before it left behind.
module fxfix_datapath (
    input logic clk_i,
    input logic rst_ni,

    input logic running_i,  // from a clock before a batch's first beat until its end
    input logic frames_i,   // stable while running_i is high
    input logic ended_i,    // all its beats have been taken

    input  logic         valid_i,
    output logic         ready_o,
    input  logic [255:0] beat_i,
    output logic         busy_o,   // the beats that were taken may still make an event

    output logic               result_valid_o,
    input  logic               result_ready_i,
    output fxfix_pkg::result_t result_o,
    output logic               rejected_o,   // an invalid event or command, or a frame cut short
    output logic               malformed_o   // a payload was dropped
);

  logic batch_rst_nq, decoder_rst_nq, decodes_q, cut;

  // The decoder would wait for ever for the rest of a frame that was cut.
  always_ff @(posedge clk_i) begin
    batch_rst_nq   <= rst_ni && running_i;
    decodes_q      <= frames_i;
    decoder_rst_nq <= rst_ni && !(running_i && !frames_i) && !cut;
  end

  logic tvalid, tready, tlast, unpacker_ready;
  logic [63:0] tdata;
  logic [7:0] tkeep, tdest;
  logic [1:0] tuser;

  fxfix_unpacker u_unpacker (
      .clk_i,
      .rst_ni       (batch_rst_nq),
      .valid_i      (valid_i && decodes_q),
      .ready_o      (unpacker_ready),
      .beat_i,
      .ended_i,
      .cut_o        (cut),
      .m_axis_tvalid(tvalid),
      .m_axis_tready(tready),
      .m_axis_tdata (tdata),
      .m_axis_tkeep (tkeep),
      .m_axis_tlast (tlast),
      .m_axis_tdest (tdest),
      .m_axis_tuser (tuser)
  );

  fxfix_pkg::event_t decoded;
  logic decoded_valid, has_room, decoder_idle, decoder_rejected, kernel_rejected, malformed;

  fxfix_decoder u_decoder (
      .clk_i,
      .rst_ni       (decoder_rst_nq),
      .s_axis_tvalid(tvalid),
      .s_axis_tready(tready),
      .s_axis_tdata (tdata),
      .s_axis_tkeep (tkeep),
      .s_axis_tlast (tlast),
      .s_axis_tdest (tdest),
      .s_axis_tuser (tuser),
      .event_valid_o(decoded_valid),
      .event_ready_i(has_room),
      .event_o      (decoded),
      .idle_o       (decoder_idle),
      .malformed_o  (malformed),
      .rejected_o   (decoder_rejected)
  );

  // The kernel checks an event in the clock in which it takes it, which leaves no time to choose one.
  fxfix_pkg::event_t chosen_q;
  logic chosen_valid_q, kernel_ready;

  assign has_room = !chosen_valid_q || kernel_ready;

  always_ff @(posedge clk_i) begin
    chosen_valid_q <= batch_rst_nq && (!has_room || (decodes_q ? decoded_valid : valid_i));
    if (has_room) chosen_q <= decodes_q ? decoded : beat_i;
  end

  // The reset leaves the sums alone. It clears `rejected`, so that one bad batch affects no other.
  fxfix_kernel u_kernel (
      .clk_i,
      .rst_ni       (batch_rst_nq),
      .event_valid_i(chosen_valid_q),
      .event_ready_o(kernel_ready),
      .event_i      (chosen_q),
      .result_valid_o,
      .result_ready_i,
      .result_o,
      .rejected_o   (kernel_rejected)
  );

  assign ready_o = decodes_q ? unpacker_ready : has_room;
  assign busy_o = chosen_valid_q || decodes_q && !cut && (tvalid || !decoder_idle);
  assign rejected_o = kernel_rejected || decodes_q && (decoder_rejected || cut);
  assign malformed_o = decodes_q && malformed;

endmodule
