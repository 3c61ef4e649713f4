// Whatever bytes come, at whatever pace, the message walker gives each payload one verdict at a
// fixed time, makes steps only of beats that it took, and is idle again after the last beat. The
// field readers' own assertion says that none is left waiting.
module walker (
    input logic        clk_i,
    input logic        reset_i,
    input logic        room_i,
    input logic        s_axis_tvalid,
    input logic [63:0] s_axis_tdata,
    input logic [ 7:0] s_axis_tkeep,
    input logic        s_axis_tlast
);

  localparam int Latency = 1 + fxfix_stream_pkg::WalkLatency;

  logic started_q = 1'b0;
  logic rst_n, s_axis_tready, broken, step_valid, well_formed, malformed;
  fxfix_stream_pkg::beat_t beat;
  fxfix_stream_pkg::step_t step;

  assign rst_n = started_q && !reset_i;

  fxfix_stream_input u_input (
      .clk_i,
      .rst_ni      (rst_n),
      .room_i,
      .s_axis_tvalid,
      .s_axis_tready,
      .s_axis_tdata,
      .s_axis_tkeep,
      .s_axis_tlast,
      .s_axis_tdest(8'd0),
      .s_axis_tuser(2'd0),
      .beat_o      (beat),
      .is_command_o(),
      .is_held_o   (),
      .channel_o   (),
      .broken_o    (broken)
  );

  fxfix_message_walker u_walker (
      .clk_i,
      .rst_ni       (rst_n),
      .beat_i       (beat),
      .broken_i     (broken),
      .step_valid_o (step_valid),
      .step_o       (step),
      .well_formed_o(well_formed),
      .malformed_o  (malformed)
  );

  // Bit n is of the handshake n clocks ago.
  logic [Latency:1] taken_q, last_q, short_q;
  logic taken, is_first_q, had_room_q, has_dropped_q;

  assign taken = s_axis_tvalid && s_axis_tready;

  always_ff @(posedge clk_i) begin
    started_q  <= 1'b1;
    had_room_q <= room_i;
    taken_q    <= {taken_q[Latency-1:1], taken};
    last_q     <= {last_q[Latency-1:1], taken && s_axis_tlast};
    short_q    <= {short_q[Latency-1:1], taken && s_axis_tlast && is_first_q};
    if (taken) is_first_q <= s_axis_tlast;
    if (malformed) has_dropped_q <= 1'b1;
    if (!rst_n) begin
      {taken_q, last_q, short_q, had_room_q, has_dropped_q} <= '0;
      is_first_q <= 1'b1;
    end
  end

  always_comb begin
    if (started_q) begin
      StallsOnlyForRoom : assert (s_axis_tready == had_room_q);
      OneVerdictAPayload : assert ((well_formed || malformed) == last_q[Latency]);
      NeverBothVerdicts : assert (!(well_formed && malformed));
      OneBeatIsMalformed : assert (!short_q[Latency] || malformed);
      CommitsWithItsLastStep : assert (!well_formed || step_valid);
      StepsOnlyOfItsBeats : assert (!step_valid || taken_q[Latency-1] || last_q[Latency]);
      AcceptsAfterADrop : cover (well_formed && has_dropped_q);
      DropsAfterAStall : cover (malformed && !s_axis_tready && s_axis_tvalid);
      ReadsATrade : cover (step_valid && step.op == fxfix_stream_pkg::OpTrade);
    end
  end

endmodule
