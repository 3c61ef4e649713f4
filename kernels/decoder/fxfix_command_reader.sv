// Makes one step of each packet: a command from its bytes, or a payload's place among the commands.
//
// It is as late as the message walker, so that a payload's step carries the walker's verdict.
module fxfix_command_reader (
    input  logic                                      clk_i,
    input  logic                                      rst_ni,
    input  fxfix_stream_pkg::beat_t                   beat_i,
    input  logic                                      is_command_i,
    input  logic                                      is_held_i,
    input  logic [fxfix_stream_pkg::ChannelWidth-1:0] channel_i,
    input  logic                                      broken_i,
    input  logic                                      malformed_i,  // from the walker
    output logic                                      step_valid_o,
    output fxfix_stream_pkg::step_t                   step_o,
    output logic                                      rejected_o    // for one clock
);

  localparam int ChannelWidth = fxfix_stream_pkg::ChannelWidth;
  localparam int InstrumentWidth = fxfix_stream_pkg::InstrumentWidth;
  localparam int OpWidth = fxfix_stream_pkg::OpWidth;
  localparam int EventWidth = fxfix_stream_pkg::EventWidth;

  fxfix_stream_pkg::beat_t beat;
  logic is_command, is_held, broken;
  logic [ChannelWidth-1:0] channel;

  fxfix_delay #(
      .Width     (fxfix_stream_pkg::BeatWidth + 3 + ChannelWidth),
      .Depth     (fxfix_stream_pkg::WalkLatency - 1),
      .ResetWidth(1)
  ) u_beat (
      .clk_i,
      .rst_ni,
      .data_i({beat_i, is_command_i, is_held_i, broken_i, channel_i}),
      .data_o({beat, is_command, is_held, broken, channel})
  );

  logic [EventWidth-1:0] bytes_q;
  logic ended_q, is_command_q, is_held_q, is_whole_q, broken_q;
  logic [ChannelWidth-1:0] channel_q;

  always_ff @(posedge clk_i) begin
    if (beat.valid) begin
      bytes_q  <= {beat.data, bytes_q[EventWidth-1:64]};
      broken_q <= broken || broken_q && beat.index != '0;
    end
    ended_q <= rst_ni && beat.valid && beat.last;
    is_whole_q <= beat.index == 3 && beat.bytes == 4'd8;
    {is_command_q, is_held_q, channel_q} <= {is_command, is_held, channel};
  end

  // verilator lint_off UNUSEDSIGNAL
  // Some members reach the step as an event's.
  fxfix_stream_pkg::command_t command;
  // verilator lint_on UNUSEDSIGNAL
  logic is_event, in_range, legal;

  assign command = bytes_q;
  assign is_event = command.kind < 8'(fxfix_stream_pkg::OpStart);
  // A field that the kind does not use is zero, which is in range except for a depth.
  assign in_range = command.kind <= 8'(fxfix_stream_pkg::OpSkipTo) &&
      command.instrument >> InstrumentWidth == '0 && command.channel >> ChannelWidth == '0 &&
      command.way >> fxfix_stream_pkg::WayWidth == '0 && command.slot >> fxfix_pkg::SlotWidth == '0 &&
      command.depth <= 8'(fxfix_stream_pkg::BookDepth) &&
      (command.depth != '0 || command.kind != 8'(fxfix_stream_pkg::OpAssign));
  assign legal = is_whole_q && !broken_q && (is_event || in_range);

  always_comb begin
    step_o = fxfix_stream_pkg::StepWidth'(bytes_q);
    step_o.op = is_event ? fxfix_stream_pkg::OpEvent : OpWidth'(command.kind);
    step_o.offset = command.offset;
    step_o.security_id = 32'(command.value);
    step_o.way = fxfix_stream_pkg::WayWidth'(command.way);
    step_o.instrument = InstrumentWidth'(command.instrument);
    step_o.channel = ChannelWidth'(command.channel);
    step_o.depth = 4'(command.depth);
    step_o.entry_type = command.entry_type;
    step_o.action = command.action;
    step_o.level = command.level;
    if (!is_command_q) begin
      step_o.op = fxfix_stream_pkg::OpPayload;
      step_o.channel = channel_q;
      step_o.flags = (is_held_q ? fxfix_stream_pkg::PayloadHeld : '0) |
          (malformed_i ? fxfix_stream_pkg::PayloadMalformed : '0);
    end
  end

  assign step_valid_o = ended_q && (!is_command_q || legal);
  always_ff @(posedge clk_i) rejected_o <= rst_ni && ended_q && is_command_q && !legal;

endmodule
