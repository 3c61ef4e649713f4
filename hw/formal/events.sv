// The event queue delivers all that was pushed, in order, if no more is pushed than fits.
module events (
    input logic clk_i,
    input logic offer_i,
    input logic ready_i
);

  logic rst_nq = 1'b0;
  logic [2:0] pushed_q, data, taken, held;
  logic [1:0] age_q;  // of the oldest entry, while none is offered
  logic push, valid;

  assign held = pushed_q - taken;
  assign push = offer_i && held < 4;

  fxfix_event_queue #(.Width(3), .DepthLog2(2)) u_queue (
      .clk_i, .rst_ni(rst_nq), .push_i(push), .data_i(pushed_q), .valid_o(valid), .ready_i, .data_o(data));

  in_order u_order (.clk_i, .rst_ni(rst_nq), .valid_i(valid), .ready_i, .data_i(data), .taken_o(taken));

  always_ff @(posedge clk_i) begin
    rst_nq   <= 1'b1;
    pushed_q <= rst_nq ? pushed_q + 3'(push) : '0;
    age_q    <= rst_nq && held != '0 && !valid ? age_q + 1'b1 : '0;
  end

  always_comb begin
    if (rst_nq) begin
      OnlyWhatWasPushed : assert (!valid || held != '0);
      NoneIsLeftBehind : assert (age_q <= 2);
      Fills : cover (held == 4);
    end
  end

endmodule
