// Reads a run of beats over AXI4, and offers them in order. Addresses count beats.
//
// A burst ends on a multiple of its maximum length, so none crosses 4 KiB. It is requested only
// when the queue has room for all of it, so the read data never waits and cannot hold up the
// writes.
module fxfix_reader #(
    parameter int Width = 256,
    parameter int AddressWidth = 59,
    parameter int CountWidth = 32,
    parameter int BurstLog2 = 6,
    parameter int DepthLog2 = 9  // eight bursts cover some 400 clocks of latency
) (
    input logic clk_i,
    input logic rst_ni,

    input logic                    start_i,  // once every beat of the last run has been taken
    input logic [AddressWidth-1:0] address_i,
    input logic [  CountWidth-1:0] count_i,

    output logic [AddressWidth-1:0] araddr_o,
    output logic [   BurstLog2-1:0] arlen_o,
    output logic                    arvalid_o,
    input  logic                    arready_i,
    input  logic [       Width-1:0] rdata_i,
    input  logic                    rvalid_i,

    output logic             valid_o,
    input  logic             ready_i,
    output logic [Width-1:0] data_o
);

  if (Width / 8 << BurstLog2 > 4096 || BurstLog2 >= DepthLog2) begin : gen_bad_burst
    $error("a burst must fit 4 KiB, and half the queue");
  end

  logic [CountWidth-1:0] unasked_q;
  logic [DepthLog2:0] reserved_q;  // entries in the queue
  logic [BurstLog2:0] beats, beats_q;
  logic [BurstLog2-1:0] to_edge, to_end;
  logic ask, asked, settled_q;

  // Both are one less than a number of beats, as AXI counts.
  assign to_edge = ~araddr_o[BurstLog2-1:0];
  assign to_end = unasked_q[CountWidth-1:BurstLog2] != '0 ? '1 : unasked_q[BurstLog2-1:0] - 1'b1;
  assign beats = {1'b0, arlen_o} + 1'b1;
  assign asked = arvalid_o && arready_i;
  assign ask = settled_q && !arvalid_o && unasked_q != '0 &&
      reserved_q <= (DepthLog2 + 1)'((1 << DepthLog2) - (1 << BurstLog2));

  // A burst takes a clock to size, one to request and one to account for, which keeps each path
  // short.
  always_ff @(posedge clk_i) begin
    if (ask) arlen_o <= to_edge < to_end ? to_edge : to_end;
    araddr_o <= start_i ? address_i : araddr_o + AddressWidth'(beats_q);
    if (!rst_ni) begin
      {arvalid_o, settled_q, beats_q, unasked_q, reserved_q} <= '0;
    end else begin
      arvalid_o <= ask || arvalid_o && !arready_i;
      settled_q <= !asked;
      beats_q   <= asked ? beats : '0;
      unasked_q <= start_i ? count_i : unasked_q - CountWidth'(beats_q);
      reserved_q <= reserved_q + (DepthLog2 + 1)'(beats_q) - (DepthLog2 + 1)'(valid_o && ready_i);
    end
  end

  fxfix_event_queue #(.Width(Width), .DepthLog2(DepthLog2)) u_queue (
      .clk_i, .rst_ni, .push_i(rvalid_i), .data_i(rdata_i), .valid_o, .ready_i, .data_o);

endmodule
