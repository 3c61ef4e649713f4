// The writer follows AXI, and writes each record once: one address, and its four beats in order.
module writer (
    input logic clk_i,
    input logic offer_i,
    input logic awready_i,
    input logic wready_i,
    input logic answer_i
);

  logic rst_nq = 1'b0;
  logic [2:0] record_q, awaddr, addresses, responses_q;
  logic [4:0] wdata, beats;
  logic offered_q, valid, ready, idle, awvalid, wlast, wvalid, bvalid;
  logic [1:0] stuck_q;

  assign valid  = rst_nq && (offer_i || offered_q);
  assign bvalid = answer_i && responses_q != addresses && responses_q != beats[4:2];

  fxfix_writer #(.Width(5), .AddressWidth(3), .PendingLog2(1)) u_writer (
      .clk_i,
      .rst_ni   (rst_nq),
      .valid_i  (valid),
      .ready_o  (ready),
      .address_i(record_q),
      .record_i ({record_q, 2'd3, record_q, 2'd2, record_q, 2'd1, record_q, 2'd0}),
      .idle_o   (idle),
      .awaddr_o (awaddr),
      .awvalid_o(awvalid),
      .awready_i,
      .wdata_o  (wdata),
      .wlast_o  (wlast),
      .wvalid_o (wvalid),
      .wready_i,
      .bvalid_i (bvalid)
  );

  in_order u_addresses (
      .clk_i, .rst_ni(rst_nq), .valid_i(awvalid), .ready_i(awready_i), .data_i(awaddr), .taken_o(addresses));

  in_order #(.Width(5)) u_beats (
      .clk_i, .rst_ni(rst_nq), .valid_i(wvalid), .ready_i(wready_i), .data_i(wdata), .taken_o(beats));

  always_ff @(posedge clk_i) begin
    rst_nq      <= 1'b1;
    offered_q   <= valid && !ready;
    record_q    <= rst_nq ? record_q + 3'(ready) : '0;
    responses_q <= rst_nq ? responses_q + 3'(bvalid) : '0;
    stuck_q     <= valid && !wvalid && !awvalid && responses_q == addresses ? stuck_q + 1'b1 : '0;
  end

  always_comb begin
    if (rst_nq) begin
      LastIsTheFourth : assert (!wvalid || wlast == (beats[1:0] == 2'd3));
      IdleMeansAllIsWritten : assert (!idle || responses_q == record_q && !awvalid && !wvalid);
      NeverDeadlocks : assert (stuck_q <= 1);
      DataLeadsItsAddress : cover (awvalid && beats == 5'd4 && addresses == '0);
    end
  end

endmodule
