// The decoder's queue delivers what was committed, in order, and nothing that was rolled back. It
// never overflows if its writer keeps to the slack.
module commits (
    input logic clk_i,
    input logic offer_i,
    input logic commit_i,
    input logic rollback_i,
    input logic ready_i
);

  localparam int Slack = 2;

  logic rst_nq = 1'b0;
  logic [2:0] pushed_q, committed_q, data, taken, owed;
  logic [1:0] promised_q, promised;  // pushes
  logic room, push, rollback, valid, is_late_q, has_discarded_q;

  assign promised = room ? 2'(Slack) : promised_q;
  assign push = offer_i && promised != '0;
  assign rollback = rollback_i && !commit_i;
  assign owed = committed_q - taken;

  // The count goes back with a rollback, so an entry that outlived one would come twice.
  fxfix_queue #(.Width(3), .DepthLog2(2), .Slack(Slack)) u_queue (
      .clk_i,
      .rst_ni    (rst_nq),
      .room_o    (room),
      .push_i    (push),
      .data_i    (pushed_q),
      .commit_i,
      .rollback_i(rollback),
      .valid_o   (valid),
      .ready_i,
      .data_o    (data)
  );

  in_order u_order (.clk_i, .rst_ni(rst_nq), .valid_i(valid), .ready_i, .data_i(data), .taken_o(taken));

  logic was_empty_q;

  always_ff @(posedge clk_i) begin
    rst_nq <= 1'b1;
    pushed_q <= rollback ? committed_q : pushed_q + 3'(push);
    if (commit_i) committed_q <= pushed_q + 3'(push);
    promised_q <= promised - 2'(push);
    is_late_q <= owed != '0 && !valid;
    was_empty_q <= pushed_q == taken;
    if (rollback && pushed_q != committed_q) has_discarded_q <= 1'b1;
    if (!rst_nq) {pushed_q, committed_q, promised_q, is_late_q, was_empty_q, has_discarded_q} <= '0;
  end

  always_comb begin
    if (rst_nq) begin
      OnlyWhatWasCommitted : assert (!valid || owed != '0);
      NoneIsLeftBehind : assert (!is_late_q || valid);
      HasRoomWhenEmpty : assert (!was_empty_q || room);
      Fills : cover (owed == 5);
      UsesItsSlack : cover (push && !room);
      DeliversAfterARollback : cover (has_discarded_q && taken == 2);
    end
  end

endmodule
