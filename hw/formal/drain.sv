// A batch writes its receipt only when the datapath has drained and memory has every answer, and it
// does not linger once that is so.
//
// The datapath here may make a read whenever it takes a beat or is busy, and may be busy for as
// long as it likes after each beat.
module drain (
    input logic       clk_i,
    input logic       go_i,
    input logic [1:0] count_i,
    input logic [1:0] room_i,
    input logic       take_i,
    input logic       stay_busy_i,
    input logic       read_i,
    input logic       write_i,
    input logic       respond_i
);

  localparam int Latency = 3;

  logic rst_nq = 1'b0;
  logic start_q, busy_q, has_receipt_q, done, running, fetch, taken, reads;
  logic result_ready, record_valid, record_ready, is_receipt, is_drained;
  logic [1:0] count_q, room_q, untaken_q, owed_q, waiting_q, answers_q, unwritten_q;
  logic [Latency-2:0] flying_q;
  logic [3:0] lingered_q;
  logic [56:0] address;
  logic [1023:0] record;

  assign taken = take_i && untaken_q != '0;
  assign reads = read_i && (taken || busy_q) && owed_q != '1;
  assign record_ready = record_valid && write_i && unwritten_q != '1;
  assign is_receipt = record_valid && address[2:0] == '0;
  assign is_drained = untaken_q == '0 && !busy_q && owed_q == '0 && unwritten_q == '0;

  fxfix_batch #(.Latency(Latency)) u_batch (
      .clk_i,
      .rst_ni          (rst_nq),
      .start_i         (start_q),
      .done_o          (done),
      .results_i       (57'b0),
      .event_count_i   (32'(count_q)),
      .answer_room_i   (30'(room_q)),
      .second_layout_i (1'b1),
      .batch_i         (32'b0),
      .fetch_o         (fetch),
      .taken_i         (taken),
      .taken_beat_i    (256'b0),
      .read_failed_i   (1'b0),
      .running_o       (running),
      .ended_o         (),
      .busy_i          (busy_q),
      .rejected_i      (1'b0),
      .malformed_i     (1'b0),
      .result_valid_i  (waiting_q != '0),
      .result_ready_o  (result_ready),
      .result_i        (1024'b0),
      .record_valid_o  (record_valid),
      .record_ready_i  (record_ready),
      .record_address_o(address),
      .record_o        (record),
      .sent_i          (1'b0),
      .sent_beat_i     (256'b0),
      .written_i       (unwritten_q == '0),
      .write_failed_i  (1'b0)
  );

  logic answered;
  assign answered = waiting_q != '0 && result_ready;

  always_ff @(posedge clk_i) begin
    rst_nq <= 1'b1;
    if (!start_q) {count_q, room_q} <= {count_i, room_i};
    if (!rst_nq) begin
      {start_q, busy_q, has_receipt_q, untaken_q, owed_q, waiting_q} <= '0;
      {answers_q, unwritten_q, flying_q, lingered_q} <= '0;
    end else begin
      start_q       <= start_q ? !done : go_i;
      untaken_q     <= fetch ? count_q : untaken_q - 2'(taken);
      busy_q        <= (taken || busy_q) && stay_busy_i;
      flying_q      <= {flying_q[Latency-3:0], reads};
      owed_q        <= owed_q + 2'(reads) - 2'(answered);
      waiting_q     <= waiting_q + 2'(flying_q[Latency-2]) - 2'(answered);
      answers_q     <= fetch ? '0 : answers_q + 2'(record_ready && !is_receipt);
      unwritten_q   <= unwritten_q + 2'(record_ready) - 2'(respond_i && unwritten_q != '0);
      has_receipt_q <= running && (has_receipt_q || is_receipt && record_ready);
      lingered_q    <= running && is_drained && !is_receipt ? lingered_q + 1'b1 : '0;
    end
  end

  always_comb begin
    if (rst_nq) begin
      ReceiptComesLast : assert (!is_receipt || is_drained && !has_receipt_q);
      ReceiptCountsTheAnswers : assert (!is_receipt || record[1:0] == answers_q);
      AnswersStayInTheirRoom :
      assert (!record_valid || is_receipt || answers_q < room_q && address[2:0] == 3'(answers_q) + 1'b1);
      DoneOnlyOnceAllIsWritten : assert (!done || has_receipt_q && is_drained);
      NeverLingers : assert (lingered_q <= 4'(Latency + 3));
      AnswersAReadOfABusyDatapath : cover (done && count_q == 1 && answers_q == 2);
    end
  end

endmodule
