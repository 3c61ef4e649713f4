// The decoder: MDP 3.0 payloads and the host's commands in, the kernel's events out.
// docs/offload.md is its contract.
//
// Every stage takes a step a clock. Only the marks and the fan-out turn one step into many, so each
// has a queue in front of it, and the stages between the queues never stall.
module fxfix_decoder (
    input logic clk_i,
    input logic rst_ni,  // synchronous; one clock of it acts as a start with no flags

    // tready does not depend on tvalid.
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [63:0] s_axis_tdata,
    input  logic [ 7:0] s_axis_tkeep,
    input  logic        s_axis_tlast,
    input  logic [ 7:0] s_axis_tdest,   // a payload's channel
    input  logic [ 1:0] s_axis_tuser,   // {is held, is a command}

    // An event is stable until it is taken.
    output logic              event_valid_o,
    input  logic              event_ready_i,
    output fxfix_pkg::event_t event_o,

    output logic idle_o,       // nothing more will come out until more goes in
    output logic malformed_o,  // high for one clock for each payload that is dropped
    output logic rejected_o    // and for each command
);

  // More clocks than anything takes from one queue to the next.
  localparam int Slack = 14;

  fxfix_stream_pkg::step_t sequenced, watched, assigned, timed, queued, marked, topped, quoted;
  fxfix_stream_pkg::delivery_t listed, delivery;
  fxfix_pkg::event_t sent;
  logic [63:0] widest_spread;
  logic steps_room, deliveries_room, events_room, intake_busy, marks_busy, top_known;
  logic queued_valid, queued_ready, listed_valid, delivery_valid, delivery_ready, sent_valid;

  fxfix_intake u_intake (
      .clk_i,
      .rst_ni,
      .s_axis_tvalid,
      .s_axis_tready,
      .s_axis_tdata,
      .s_axis_tkeep,
      .s_axis_tlast,
      .s_axis_tdest,
      .s_axis_tuser,
      .room_i(steps_room),
      .step_o(sequenced),
      .busy_o(intake_busy),
      .malformed_o,
      .rejected_o
  );

  fxfix_watch_table u_watch_table (.clk_i, .rst_ni, .step_i(sequenced), .step_o(watched));
  fxfix_instrument_table u_instrument_table (.clk_i, .rst_ni, .step_i(watched), .step_o(assigned));
  fxfix_channel_clock u_channel_clock (.clk_i, .rst_ni, .step_i(assigned), .step_o(timed));

  fxfix_queue #(.Width(fxfix_stream_pkg::StepWidth), .Slack(Slack)) u_steps (
      .clk_i,
      .rst_ni,
      .room_o    (steps_room),
      .push_i    (timed.op != fxfix_stream_pkg::OpNone),
      .data_i    (timed),
      .commit_i  (1'b1),
      .rollback_i(1'b0),
      .valid_o   (queued_valid),
      .ready_i   (queued_ready),
      .data_o    (queued)
  );

  fxfix_marks u_marks (
      .clk_i,
      .rst_ni,
      .valid_i(queued_valid),
      .ready_o(queued_ready),
      .step_i (queued),
      .room_i (deliveries_room),
      .step_o (marked),
      .busy_o (marks_busy)
  );

  fxfix_books u_books (.clk_i, .rst_ni, .step_i(marked), .step_o(topped), .known_o(top_known));

  fxfix_standing_quotes u_standing_quotes (
      .clk_i, .rst_ni, .step_i(topped), .known_i(top_known), .step_o(quoted), .widest_spread_o(widest_spread));

  fxfix_slot_lists u_slot_lists (
      .clk_i,
      .rst_ni,
      .step_i         (quoted),
      .widest_spread_i(widest_spread),
      .valid_o        (listed_valid),
      .delivery_o     (listed)
  );

  fxfix_queue #(.Width(fxfix_stream_pkg::DeliveryWidth), .Slack(Slack)) u_deliveries (
      .clk_i,
      .rst_ni,
      .room_o    (deliveries_room),
      .push_i    (listed_valid),
      .data_i    (listed),
      .commit_i  (1'b1),
      .rollback_i(1'b0),
      .valid_o   (delivery_valid),
      .ready_i   (delivery_ready),
      .data_o    (delivery)
  );

  fxfix_fan_out u_fan_out (
      .clk_i,
      .rst_ni,
      .valid_i   (delivery_valid),
      .ready_o   (delivery_ready),
      .delivery_i(delivery),
      .room_i    (events_room),
      .valid_o   (sent_valid),
      .event_o   (sent)
  );

  fxfix_queue #(.Width(fxfix_stream_pkg::EventWidth), .Slack(Slack)) u_events (
      .clk_i,
      .rst_ni,
      .room_o    (events_room),
      .push_i    (sent_valid),
      .data_i    (sent),
      .commit_i  (1'b1),
      .rollback_i(1'b0),
      .valid_o   (event_valid_o),
      .ready_i   (event_ready_i),
      .data_o    (event_o)
  );

  // Whatever is under way shows at the head of a queue within Slack clocks.
  logic [3:0] quiet_q;
  logic active;

  assign active = s_axis_tvalid && s_axis_tready || intake_busy || marks_busy || delivery_valid || event_valid_o;
  assign idle_o = quiet_q == 4'(Slack);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || active) quiet_q <= '0;
    else if (!idle_o) quiet_q <= quiet_q + 1'b1;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni && idle_o) begin
      NothingStirsWhenIdle :
      assert (!(intake_busy || marks_busy || delivery_valid || event_valid_o || malformed_o || rejected_o));
    end
  end
`endif

endmodule
