// The reader follows AXI, requests each beat of its run once, and passes on as many. Its queue's
// own assertion adds that it never overflows, and events.sv that it keeps their order.
module reader (
    input logic       clk_i,
    input logic       arready_i,
    input logic       answer_i,
    input logic       ready_i,
    input logic       start_i,
    input logic [2:0] address_i,
    input logic [2:0] count_i
);

  logic rst_nq = 1'b0;
  logic [2:0] araddr, next_address_q, unasked_q, untaken_q, owed_q;
  logic arlen, arlen_q, arvalid, waiting_q, rvalid, valid, start;
  logic [2:0] stuck_q;

  assign start  = rst_nq && start_i && untaken_q == '0;
  assign rvalid = answer_i && owed_q != '0;

  fxfix_reader #(.Width(1), .AddressWidth(3), .CountWidth(3), .BurstLog2(1), .DepthLog2(2)) u_reader (
      .clk_i,
      .rst_ni   (rst_nq),
      .start_i  (start),
      .address_i,
      .count_i,
      .araddr_o (araddr),
      .arlen_o  (arlen),
      .arvalid_o(arvalid),
      .arready_i,
      .rdata_i  (1'b0),
      .rvalid_i (rvalid),
      .valid_o  (valid),
      .ready_i,
      .data_o   ()
  );

  logic [2:0] asked;
  assign asked = arvalid && arready_i ? 3'(arlen) + 1'b1 : '0;

  always_ff @(posedge clk_i) begin
    rst_nq  <= 1'b1;
    arlen_q <= arlen;
    next_address_q <= start ? address_i : next_address_q + asked;
    if (!rst_nq) begin
      {unasked_q, untaken_q, owed_q, waiting_q, stuck_q} <= '0;
    end else begin
      unasked_q <= start ? count_i : unasked_q - asked;
      untaken_q <= start ? count_i : untaken_q - 3'(valid && ready_i);
      owed_q    <= owed_q + asked - 3'(rvalid);
      waiting_q <= arvalid && !arready_i;
      stuck_q   <= untaken_q != '0 && !valid && !arvalid && owed_q == '0 ? stuck_q + 1'b1 : '0;
    end
  end

  always_comb begin
    if (rst_nq) begin
      RequestStaysUntilTaken : assert (!waiting_q || arvalid && arlen == arlen_q);
      AsksForTheNextBeats : assert (!arvalid || araddr == next_address_q && 3'(arlen) < unasked_q);
      CrossesNoBoundary : assert (!arvalid || !(araddr[0] && arlen));
      OnlyWhatWasAskedFor : assert (!valid || untaken_q != '0);
      NeverDeadlocks : assert (stuck_q <= 3);
      HasTwoBurstsOut : cover (owed_q == 4);
    end
  end

endmodule
