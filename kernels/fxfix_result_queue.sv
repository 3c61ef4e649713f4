// A queue whose entries are reserved before they are filled, so that the pipeline in front of it
// never has to stall.
//
// reserve_i reserves an entry and is allowed while room_o is high. Each push_i fills one.
module fxfix_result_queue #(
    parameter int Width = 8,
    parameter int DepthLog2 = 5
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    output logic             room_o,
    input  logic             reserve_i,
    input  logic             push_i,
    input  logic [Width-1:0] data_i,
    output logic             valid_o,
    input  logic             ready_i,
    output logic [Width-1:0] data_o
);

  logic [Width-1:0] entries[1<<DepthLog2];
  logic [DepthLog2:0] reserved_q, head_q, tail_q;
  logic pop;

  assign room_o  = !reserved_q[DepthLog2];
  assign valid_o = head_q != tail_q;
  assign data_o  = entries[head_q[DepthLog2-1:0]];
  assign pop     = valid_o && ready_i;

  always_ff @(posedge clk_i) begin
    if (push_i) entries[tail_q[DepthLog2-1:0]] <= data_i;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      reserved_q <= '0;
      head_q     <= '0;
      tail_q     <= '0;
    end else begin
      if (reserve_i != pop) reserved_q <= reserve_i ? reserved_q + 1'b1 : reserved_q - 1'b1;
      if (pop) head_q <= head_q + 1'b1;
      if (push_i) tail_q <= tail_q + 1'b1;
    end
  end

`ifndef SYNTHESIS
  logic [DepthLog2:0] filled;
  assign filled = tail_q - head_q;

  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      ReservesOnlyWithRoom : assert (!reserve_i || room_o);
      PushesOnlyWhatWasReserved : assert (!push_i || filled < reserved_q);
    end
  end
`endif

endmodule
