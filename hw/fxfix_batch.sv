// Runs one batch through the datapath, and knows when it has drained.
//
// Each read's answer goes to the results, from the second record on. The first record is a receipt,
// which is written last, once memory has acknowledged all the others.
module fxfix_batch #(
    parameter int Latency = fxfix_pkg::KernelLatency  // from an event to its answer
) (
    input logic clk_i,
    input logic rst_ni,

    // The arguments are stable while start_i is high.
    input  logic        start_i,
    output logic        done_o,
    input  logic [56:0] results_i,
    input  logic [31:0] event_count_i,
    input  logic [29:0] answer_room_i,
    input  logic        second_layout_i,
    input  logic [31:0] batch_i,

    output logic         fetch_o,
    input  logic         taken_i,
    input  logic [255:0] taken_beat_i,
    input  logic         read_failed_i,

    output logic               running_o,
    output logic               ended_o,  // every beat has been taken
    input  logic               busy_i,   // more events may come of them
    input  logic               rejected_i,
    input  logic               malformed_i,
    input  logic               result_valid_i,
    output logic               result_ready_o,
    // verilator lint_off UNUSEDSIGNAL
    // The stamp takes the place of the reserved bytes.
    input  fxfix_pkg::result_t result_i,
    // verilator lint_on UNUSEDSIGNAL

    output logic          record_valid_o,
    input  logic          record_ready_i,
    output logic [  56:0] record_address_o,
    output logic [1023:0] record_o,
    input  logic          sent_i,           // a beat of a record
    input  logic [ 255:0] sent_beat_i,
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
  localparam int DrainWidth = $clog2(Latency + 1);

  logic [2:0] state_q, state_d;
  logic [31:0] taken_q, answers_q, clocks_q;
  logic [DrainWidth-1:0] draining_q;
  logic [StatusWidth-1:0] status_q;
  logic has_room, drained;

  assign has_room = answers_q != {2'b0, answer_room_i};
  assign result_ready_o = record_ready_i || !has_room;
  assign drained = draining_q == DrainWidth'(Latency) && !result_valid_i;
  assign fetch_o = state_q == Begin;
  assign running_o = state_q != Idle;
  assign ended_o = state_q == Drain;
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
    state_q <= rst_ni ? state_d : Idle;
    if (state_q == Idle || state_q == Begin) begin
      {taken_q, answers_q, clocks_q, draining_q, status_q} <= '0;
    end else if (state_q == Feed || state_q == Drain) begin
      clocks_q <= clocks_q + 1'b1;
      if (taken_i) taken_q <= taken_q + 1'b1;
      if (record_ready_i) answers_q <= answers_q + 1'b1;
      if (busy_i) draining_q <= '0;
      else if (state_q == Drain && draining_q != DrainWidth'(Latency)) draining_q <= draining_q + 1'b1;
      if (rejected_i) status_q[fxfix_card_pkg::StatusRejected] <= 1'b1;
      if (malformed_i) status_q[fxfix_card_pkg::StatusMalformed] <= 1'b1;
      if (read_failed_i) status_q[fxfix_card_pkg::StatusReadFailed] <= 1'b1;
      if (write_failed_i) status_q[fxfix_card_pkg::StatusWriteFailed] <= 1'b1;
      if (result_valid_i && !has_room) status_q[fxfix_card_pkg::StatusNoRoom] <= 1'b1;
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

  assign stamp.layout = second_layout_i ? fxfix_card_pkg::SecondLayout : fxfix_card_pkg::FirstLayout;
  assign stamp.status = 16'(sampled_status_q);
  assign stamp.batch = batch_i;
  assign stamp.event_count = state_q == Receipt ? taken_q : event_count_i;

  logic [63:0] batch_signature, answers_signature;

  fxfix_signature u_batch_signature (
      .clk_i, .clear_i(fetch_o), .valid_i(taken_i), .beat_i(taken_beat_i), .signature_o(batch_signature));

  fxfix_signature u_answers_signature (
      .clk_i,
      .clear_i    (fetch_o),
      .valid_i    (sent_i && state_q != Receipt),
      .beat_i     (sent_beat_i),
      .signature_o(answers_signature)
  );

  // The host reads only a receipt's first 24 bytes and its stamp.
  assign record_valid_o = state_q == Receipt || state_q != Idle && result_valid_i && has_room;
  assign record_o = {
    stamp,
    result_i.faults,
    result_i.slot,
    result_i[fxfix_pkg::SumsWidth-1:192],
    state_q == Receipt ? {answers_signature, batch_signature, clocks_q, answers_q} : result_i[191:0]
  };

endmodule
