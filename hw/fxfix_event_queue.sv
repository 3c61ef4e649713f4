// A queue in block RAM that can deliver an entry in every clock. Its user must not push more than
// fits.
module fxfix_event_queue #(
    parameter int Width = 256,
    parameter int DepthLog2 = 9
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             push_i,
    input  logic [Width-1:0] data_i,
    // An entry is stable until it is taken.
    output logic             valid_o,
    input  logic             ready_i,
    output logic [Width-1:0] data_o
);

  // An entry is fetched a clock after its push at the earliest, so a read never collides with its
  // write.
  (* no_rw_check *) logic [Width-1:0] entries[1<<DepthLog2];
  logic [DepthLog2:0] head_q, tail_q;
  logic [Width-1:0] fetched_q;
  logic fetched_valid_q, advance, fetch;

  assign advance = !valid_o || ready_i;
  assign fetch = head_q != tail_q && advance;

  always_ff @(posedge clk_i) begin
    if (push_i) entries[tail_q[DepthLog2-1:0]] <= data_i;
    if (fetch) fetched_q <= entries[head_q[DepthLog2-1:0]];
  end

  // Block RAM's output is slow, so no logic follows it in the same clock.
  always_ff @(posedge clk_i) begin
    if (advance) data_o <= fetched_q;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {head_q, tail_q, fetched_valid_q, valid_o} <= '0;
    end else begin
      if (push_i) tail_q <= tail_q + 1'b1;
      if (fetch) head_q <= head_q + 1'b1;
      if (advance) {fetched_valid_q, valid_o} <= {fetch, fetched_valid_q};
    end
  end

`ifndef SYNTHESIS
  logic [DepthLog2:0] filled;
  assign filled = tail_q - head_q;

  always_ff @(posedge clk_i) begin
    if (rst_ni) NeverOverflows : assert (!push_i || !filled[DepthLog2]);
  end
`endif

endmodule
