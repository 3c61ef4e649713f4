// The registers follow AXI4-Lite, hold what was written, and lose no start or done.
module control (
    input logic        clk_i,
    input logic [11:0] awaddr_i,
    input logic        awvalid_i,
    input logic [31:0] wdata_i,
    input logic [ 3:0] wstrb_i,
    input logic        wvalid_i,
    input logic        bready_i,
    input logic [11:0] araddr_i,
    input logic        arvalid_i,
    input logic        rready_i,
    input logic        finish_i
);

  logic rst_nq = 1'b0;
  logic awready, wready, bvalid, arready, rvalid, start, done, interrupt;
  logic [31:0] rdata, rdata_q, batch;

  assign done = finish_i && start;

  fxfix_control u_control (
      .clk_i,
      .rst_ni       (rst_nq),
      .awaddr_i,
      .araddr_i,
      .awvalid_i,
      .awready_o    (awready),
      .wdata_i,
      .wstrb_i,
      .wvalid_i,
      .wready_o     (wready),
      .bvalid_o     (bvalid),
      .bready_i,
      .arvalid_i,
      .arready_o    (arready),
      .rdata_o      (rdata),
      .rvalid_o     (rvalid),
      .rready_i,
      .start_o      (start),
      .done_i       (done),
      .interrupt_o  (interrupt),
      .events_o     (),
      .results_o    (),
      .event_count_o(),
      .answer_room_o(),
      .batch_o      (batch)
  );

  // Requests that have been taken and not yet answered.
  logic [1:0] addresses_q, words_q, reads_q;
  logic [9:0] write_at_q, read_at_q;
  logic [7:0] batch_byte_q, read_byte_q;
  logic b_waiting_q, r_waiting_q, started_q, unseen_done_q, shows_done_q, wrote, read;

  assign wrote = wvalid_i && wready;
  assign read  = arvalid_i && arready;

  always_ff @(posedge clk_i) begin
    rst_nq  <= 1'b1;
    rdata_q <= rdata;
    if (awvalid_i && awready) write_at_q <= awaddr_i[11:2];
    if (read) {read_at_q, read_byte_q, shows_done_q} <= {araddr_i[11:2], batch_byte_q, unseen_done_q};
    if (!rst_nq) begin
      {addresses_q, words_q, reads_q, b_waiting_q, r_waiting_q} <= '0;
      {batch_byte_q, started_q, unseen_done_q} <= '0;
    end else begin
      addresses_q <= addresses_q + 2'(awvalid_i && awready) - 2'(bvalid && bready_i);
      words_q <= words_q + 2'(wrote) - 2'(bvalid && bready_i);
      reads_q <= reads_q + 2'(read) - 2'(rvalid && rready_i);
      b_waiting_q <= bvalid && !bready_i;
      r_waiting_q <= rvalid && !rready_i;
      if (wrote && write_at_q == fxfix_card_pkg::RegBatch[11:2] && wstrb_i[1]) batch_byte_q <= wdata_i[15:8];
      started_q <= started_q && !done || wrote && write_at_q == '0 && wstrb_i[0] && wdata_i[0];
      unseen_done_q <= done || unseen_done_q && !(read && araddr_i[11:2] == '0);
    end
  end

  always_comb begin
    if (rst_nq) begin
      ResponseStaysUntilTaken : assert (!b_waiting_q || bvalid);
      DataStaysUntilTaken : assert (!r_waiting_q || rvalid && rdata == rdata_q);
      OneResponseAfterEachWrite : assert (bvalid == (addresses_q == 1 && words_q == 1) && words_q <= addresses_q);
      OneWordAfterEachRead : assert (rvalid == (reads_q == 1) && reads_q <= 1);
      TakesWhatComesNext : assert (awready == (addresses_q == 0) && wready == (addresses_q > words_q) && arready == !rvalid);
      HoldsWhatWasWritten : assert (batch[15:8] == batch_byte_q);
      ReadsBackWhatItHolds : assert (!rvalid || read_at_q != fxfix_card_pkg::RegBatch[11:2] || rdata[15:8] == read_byte_q);
      StartsOnlyOnRequest : assert (start == started_q);
      ShowsEachDoneOnce : assert (!rvalid || read_at_q != '0 || rdata[1] == shows_done_q);
      ShowsADone : cover (rvalid && read_at_q == '0 && rdata[1]);
      GivesABatch : cover (rvalid && read_at_q == fxfix_card_pkg::RegBatch[11:2] && rdata[15:8] == 8'h5a);
      Interrupts : cover (interrupt);
    end
  end

endmodule
