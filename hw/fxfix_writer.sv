// Writes records over AXI4, each as one burst of four beats. Addresses count records, so a burst is
// aligned to its length and crosses no 4 KiB.
module fxfix_writer #(
    parameter int Width = 256,
    parameter int AddressWidth = 57,
    parameter int PendingLog2 = 5
) (
    input logic clk_i,
    input logic rst_ni,

    // A record and its address are stable until they are taken.
    input  logic                    valid_i,
    output logic                    ready_o,
    input  logic [AddressWidth-1:0] address_i,
    input  logic [     4*Width-1:0] record_i,
    output logic                    idle_o,     // every record that was begun has its response

    output logic [AddressWidth-1:0] awaddr_o,
    output logic                    awvalid_o,
    input  logic                    awready_i,
    output logic [       Width-1:0] wdata_o,
    output logic                    wlast_o,
    output logic                    wvalid_o,
    input  logic                    wready_i,
    input  logic                    bvalid_i
);

  logic [1:0] beat_q;
  logic [PendingLog2:0] pending_q;
  logic may_begin, advance, begins;

  // Address and data go out in parallel, since memory may wait for either before it takes the
  // other.
  assign may_begin = !awvalid_o && !pending_q[PendingLog2];
  assign advance = valid_i && (!wvalid_o || wready_i) && (beat_q != '0 || may_begin);
  assign begins = advance && beat_q == '0;
  assign ready_o = advance && beat_q == '1;
  assign idle_o = pending_q == '0;

  always_ff @(posedge clk_i) begin
    if (!awvalid_o) awaddr_o <= address_i;
    if (!wvalid_o || wready_i) begin
      case (beat_q)
        2'd0: wdata_o <= record_i[0*Width+:Width];
        2'd1: wdata_o <= record_i[1*Width+:Width];
        2'd2: wdata_o <= record_i[2*Width+:Width];
        2'd3: wdata_o <= record_i[3*Width+:Width];
      endcase
      wlast_o <= beat_q == '1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {beat_q, pending_q, awvalid_o, wvalid_o} <= '0;
    end else begin
      if (advance) beat_q <= beat_q + 1'b1;
      if (begins != bvalid_i) pending_q <= begins ? pending_q + 1'b1 : pending_q - 1'b1;
      awvalid_o <= begins || awvalid_o && !awready_i;
      wvalid_o  <= advance || wvalid_o && !wready_i;
    end
  end

endmodule
