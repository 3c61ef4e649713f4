// Runs one batch through the kernel. The sums stay in the kernel from one batch to the next.
//
// Each read's answer goes to the results, from the second record on. The first record is a receipt,
// which is written last, once memory has acknowledged all the others.
module fxfix_batch (
    input logic clk_i,
    input logic rst_ni,

    // The arguments are stable while start_i is high.
    input  logic        start_i,
    output logic        done_o,
    input  logic [56:0] results_i,
    input  logic [31:0] event_count_i,
    input  logic [31:0] answer_room_i,
    input  logic [31:0] batch_i,

    output logic         fetch_o,
    input  logic         event_valid_i,
    output logic         event_ready_o,
    input  logic [255:0] event_i,
    input  logic         read_failed_i,

    output logic          record_valid_o,
    input  logic          record_ready_i,
    output logic [  56:0] record_address_o,
    output logic [1023:0] record_o,
    input  logic          written_i,        // every record so far
    input  logic          write_failed_i
);

  localparam logic [2:0] Idle = 3'd0;
  localparam logic [2:0] Begin = 3'd1;
  localparam logic [2:0] Feed = 3'd2;
  localparam logic [2:0] Drain = 3'd3;
  localparam logic [2:0] Receipt = 3'd4;
  localparam logic [2:0] Finish = 3'd5;

  localparam int StatusWidth = fxfix_card_pkg::StatusWidth;

  logic [2:0] state_q, state_d;
  logic [31:0] taken_q, answers_q, clocks_q;
  logic [5:0] draining_q;
  logic [StatusWidth-1:0] status_q;
  logic kernel_rst_nq, result_valid, result_ready, rejected, has_room, drained;

  // verilator lint_off UNUSEDSIGNAL
  // The stamp takes the place of the reserved bytes.
  fxfix_pkg::result_t result;
  // verilator lint_on UNUSEDSIGNAL

  // The reset leaves the sums alone. It clears `rejected`, so that one bad batch affects no other.
  fxfix_kernel u_kernel (
      .clk_i,
      .rst_ni        (kernel_rst_nq),
      .event_valid_i,
      .event_ready_o,
      .event_i,
      .result_valid_o(result_valid),
      .result_ready_i(result_ready),
      .result_o      (result),
      .rejected_o    (rejected)
  );

  assign has_room = answers_q != answer_room_i;
  assign result_ready = record_ready_i || !has_room;
  assign drained = draining_q == 6'(fxfix_pkg::KernelLatency) && !result_valid;
  assign fetch_o = state_q == Begin;
  assign done_o = state_q == Finish && written_i;

  always_comb begin
    state_d = state_q;
    case (state_q)
      Idle: if (start_i) state_d = Begin;
      Begin: state_d = Feed;
      Feed: if (taken_q == event_count_i) state_d = Drain;
      Drain: if (drained && written_i) state_d = Receipt;
      Receipt: if (record_ready_i) state_d = Finish;
      default: if (written_i) state_d = Idle;
    endcase
  end

  always_ff @(posedge clk_i) begin
    state_q       <= rst_ni ? state_d : Idle;
    kernel_rst_nq <= rst_ni && state_q != Idle;
    if (state_q == Idle || state_q == Begin) begin
      {taken_q, answers_q, clocks_q, draining_q, status_q} <= '0;
    end else if (state_q == Feed || state_q == Drain) begin
      clocks_q <= clocks_q + 1'b1;
      if (event_valid_i && event_ready_o) taken_q <= taken_q + 1'b1;
      if (record_ready_i) answers_q <= answers_q + 1'b1;
      if (state_q == Drain && draining_q != 6'(fxfix_pkg::KernelLatency)) draining_q <= draining_q + 1'b1;
      if (rejected) status_q[fxfix_card_pkg::StatusRejected] <= 1'b1;
      if (read_failed_i) status_q[fxfix_card_pkg::StatusReadFailed] <= 1'b1;
      if (write_failed_i) status_q[fxfix_card_pkg::StatusWriteFailed] <= 1'b1;
      if (result_valid && !has_room) status_q[fxfix_card_pkg::StatusNoRoom] <= 1'b1;
    end
  end

  // The address of the next answer, and finally that of the receipt.
  always_ff @(posedge clk_i) begin
    if (state_q == Idle || state_d == Receipt) begin
      record_address_o <= results_i;
    end else if (state_q == Begin || record_ready_i) begin
      record_address_o <= record_address_o + 1'b1;
    end
  end

  // An answer's status is sampled when its record begins, so that the record is stable.
  logic [StatusWidth-1:0] sampled_status_q;
  fxfix_card_pkg::stamp_t stamp;

  always_ff @(posedge clk_i) begin
    if (!record_valid_o || record_ready_i) sampled_status_q <= status_q;
  end

  assign stamp.layout = fxfix_card_pkg::LayoutVersion;
  assign stamp.status = 16'(sampled_status_q);
  assign stamp.batch = batch_i;
  assign stamp.event_count = state_q == Receipt ? taken_q : event_count_i;

  // The host reads only a receipt's first two words and its stamp.
  assign record_valid_o = state_q == Receipt || state_q != Idle && result_valid && has_room;
  assign record_o = {
    stamp,
    result.faults,
    result.slot,
    result[fxfix_pkg::SumsWidth-1:64],
    state_q == Receipt ? {clocks_q, answers_q} : result[63:0]
  };

endmodule
