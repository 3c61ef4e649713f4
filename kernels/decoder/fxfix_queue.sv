// A queue that delivers only what has been committed, and whose writer need not stop at once.
//
// commit_i releases all that was pushed, in this clock too; tie it high for a plain queue. rollback_i
// discards all that was not committed, in this clock too. room_o promises Slack more pushes, this
// clock's included, so a pipeline in front of the queue never has to stall.
module fxfix_queue #(
    parameter int Width = 8,
    parameter int DepthLog2 = 5,
    parameter int Slack = 16
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    output logic             room_o,
    input  logic             push_i,
    input  logic [Width-1:0] data_i,
    input  logic             commit_i,
    input  logic             rollback_i,
    // An entry is stable until it is taken.
    output logic             valid_o,
    input  logic             ready_i,
    output logic [Width-1:0] data_o
);

  if (Slack >= 1 << DepthLog2) begin : gen_bad_slack
    $error("the slack must be less than the depth");
  end

  // An entry is fetched a clock after its push at the earliest, so a read never meets its write.
  (* no_rw_check *) logic [Width-1:0] entries[1<<DepthLog2];
  logic [DepthLog2:0] head_q, committed_q, tail_q, tail_d, filled;
  logic advance, fetch;

  assign tail_d  = push_i ? tail_q + 1'b1 : tail_q;
  assign filled  = tail_q - head_q;
  assign advance = !valid_o || ready_i;
  assign fetch   = advance && head_q != committed_q;

  always_ff @(posedge clk_i) begin
    if (push_i) entries[tail_q[DepthLog2-1:0]] <= data_i;
    if (fetch) data_o <= entries[head_q[DepthLog2-1:0]];
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {head_q, committed_q, tail_q, valid_o, room_o} <= '0;
    end else begin
      tail_q <= rollback_i ? committed_q : tail_d;
      room_o <= filled < (DepthLog2 + 1)'((1 << DepthLog2) - Slack);
      if (commit_i) committed_q <= tail_d;
      if (fetch) head_q <= head_q + 1'b1;
      if (advance) valid_o <= fetch;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      NeverOverflows : assert (!push_i || !filled[DepthLog2]);
      CommitsOrRollsBack : assert (!commit_i || !rollback_i);
    end
  end
`endif

endmodule
