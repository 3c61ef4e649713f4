// The kernel's path from a read to its result: a pipeline that never stalls, into reserved queue
// entries.
module results (
    input logic clk_i,
    input logic valid_i,
    input logic ready_i
);

  logic rst_nq = 1'b0;
  logic [2:0] sent_q, arriving, result, taken;
  logic [2:0] age_q;  // of the oldest read, while no result is offered
  logic room, push, valid;

  fxfix_delay #(.Width(4), .Depth(3)) u_pipeline (
      .clk_i, .rst_ni(rst_nq), .data_i({valid_i && room, sent_q}), .data_o({push, arriving}));

  fxfix_result_queue #(.Width(3), .DepthLog2(2)) u_queue (
      .clk_i,
      .rst_ni   (rst_nq),
      .room_o   (room),
      .reserve_i(valid_i && room),
      .push_i   (push),
      .data_i   (arriving),
      .valid_o  (valid),
      .ready_i,
      .data_o   (result)
  );

  in_order u_order (.clk_i, .rst_ni(rst_nq), .valid_i(valid), .ready_i, .data_i(result), .taken_o(taken));

  always_ff @(posedge clk_i) begin
    rst_nq <= 1'b1;
    sent_q <= rst_nq ? sent_q + 3'(valid_i && room) : '0;
    age_q  <= rst_nq && sent_q != taken && !valid ? age_q + 1'b1 : '0;
  end

  always_comb begin
    if (rst_nq) begin
      OnlyWhatWasRead : assert (!valid || sent_q != taken);
      NoneIsLeftBehind : assert (age_q <= 3);
      Fills : cover (!room && valid);
    end
  end

endmodule
