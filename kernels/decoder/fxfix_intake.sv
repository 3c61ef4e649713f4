// The decoder's first half: the stream in, one sequence of steps out.
//
// A payload's steps wait in a queue until its last byte shows that it is well formed, and are rolled
// back if it is not. The stream stalls only when a queue is nearly full.
module fxfix_intake (
    input logic clk_i,
    input logic rst_ni,

    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [63:0] s_axis_tdata,
    input  logic [ 7:0] s_axis_tkeep,
    input  logic        s_axis_tlast,
    input  logic [ 7:0] s_axis_tdest,
    input  logic [ 1:0] s_axis_tuser,

    input  logic                    room_i,
    output fxfix_stream_pkg::step_t step_o,  // OpNone a clock after room_i was low
    output logic                    busy_o,  // with steps that have left the queues or may do so
    output logic                    malformed_o,
    output logic                    rejected_o
);

  localparam int StepWidth = fxfix_stream_pkg::StepWidth;
  localparam int Slack = fxfix_stream_pkg::WalkLatency + 3;  // tready, and the input's register

  fxfix_stream_pkg::beat_t beat, payload_beat;
  logic [fxfix_stream_pkg::ChannelWidth-1:0] channel;
  logic is_command, is_held, broken, steps_room, commands_room;

  fxfix_stream_input u_input (
      .clk_i,
      .rst_ni,
      .room_i      (steps_room && commands_room),
      .s_axis_tvalid,
      .s_axis_tready,
      .s_axis_tdata,
      .s_axis_tkeep,
      .s_axis_tlast,
      .s_axis_tdest,
      .s_axis_tuser,
      .beat_o      (beat),
      .is_command_o(is_command),
      .is_held_o   (is_held),
      .channel_o   (channel),
      .broken_o    (broken)
  );

  always_comb begin
    payload_beat = beat;
    payload_beat.valid = beat.valid && !is_command;
  end

  fxfix_stream_pkg::step_t walked, waiting, read, command;
  logic walked_valid, well_formed, waiting_valid, waiting_ready, waiting_last;
  logic read_valid, command_valid, command_ready;

  fxfix_message_walker u_walker (
      .clk_i,
      .rst_ni,
      .beat_i       (payload_beat),
      .broken_i     (broken),
      .step_valid_o (walked_valid),
      .step_o       (walked),
      .well_formed_o(well_formed),
      .malformed_o
  );

  // A held payload and the next must both fit, or each would wait for the other. A well-formed one
  // has at most two steps for 19 bytes, 430 in all, and any other at most one a beat.
  fxfix_queue #(.Width(1 + StepWidth), .DepthLog2(10), .Slack(Slack)) u_steps (
      .clk_i,
      .rst_ni,
      .room_o    (steps_room),
      .push_i    (walked_valid),
      .data_i    ({well_formed, walked}),
      .commit_i  (well_formed),
      .rollback_i(malformed_o),
      .valid_o   (waiting_valid),
      .ready_i   (waiting_ready),
      .data_o    ({waiting_last, waiting})
  );

  fxfix_command_reader u_command_reader (
      .clk_i,
      .rst_ni,
      .beat_i      (beat),
      .is_command_i(is_command),
      .is_held_i   (is_held),
      .channel_i   (channel),
      .broken_i    (broken),
      .malformed_i (malformed_o),
      .step_valid_o(read_valid),
      .step_o      (read),
      .rejected_o
  );

  fxfix_queue #(.Width(StepWidth), .DepthLog2(9), .Slack(Slack)) u_commands (
      .clk_i,
      .rst_ni,
      .room_o    (commands_room),
      .push_i    (read_valid),
      .data_i    (read),
      .commit_i  (1'b1),
      .rollback_i(1'b0),
      .valid_o   (command_valid),
      .ready_i   (command_ready),
      .data_o    (command)
  );

  fxfix_sequencer u_sequencer (
      .clk_i,
      .rst_ni,
      .command_valid_i(command_valid),
      .command_ready_o(command_ready),
      .command_i      (command),
      .waiting_valid_i(waiting_valid),
      .waiting_ready_o(waiting_ready),
      .waiting_i      (waiting),
      .waiting_last_i (waiting_last),
      .room_i,
      .step_o,
      .busy_o
  );

endmodule
