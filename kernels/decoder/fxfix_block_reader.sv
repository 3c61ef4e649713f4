// Reads the packet's SendingTime, and each message's TransactTime and MatchEventIndicator.
//
// A message is announced one clock before the beat that completes its header. Latency from a beat:
// 1, and 2 for broken_o.
module fxfix_block_reader (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  logic                       announced_i,
    // verilator lint_off UNUSEDSIGNAL
    // The groups are for other modules.
    input  fxfix_stream_pkg::message_t message_i,
    // verilator lint_on UNUSEDSIGNAL
    input  fxfix_stream_pkg::beat_t    beat_i,
    output logic                       begins_o,  // the message has a time, and all below is known
    output logic [               63:0] sending_time_o,
    output logic [               63:0] transact_time_o,
    output logic                       may_be_old_o,
    // These two stay until the next indicator.
    output logic                       resent_o,
    output logic                       ends_event_o,
    output logic                       broken_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;
  localparam logic [63:0] SecondNs = 64'd1_000_000_000;

  logic sending_found, time_found, indicator_found;
  logic [63:0] sending_time, transact_time;
  // verilator lint_off UNUSEDSIGNAL
  // The other bits end parts of an event.
  logic [7:0] indicator;
  // verilator lint_on UNUSEDSIGNAL

  fxfix_field_reader #(.Bytes(8)) u_sending_time (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (beat_i.valid && beat_i.index == '0),
      .last_byte_i(OffsetWidth'(11)),
      .found_o    (sending_found),
      .field_o    (sending_time)
  );

  fxfix_field_reader #(.Bytes(8)) u_transact_time (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (announced_i && message_i.has_time),
      .last_byte_i(message_i.first_byte + OffsetWidth'(17)),
      .found_o    (time_found),
      .field_o    (transact_time)
  );

  fxfix_field_reader #(.Bytes(1)) u_indicator (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (announced_i && message_i.has_indicator),
      .last_byte_i(message_i.first_byte + OffsetWidth'(message_i.indicator_at) + OffsetWidth'(10)),
      .found_o    (indicator_found),
      .field_o    (indicator)
  );

  logic has_time_q, is_statistic_q, sent_q;
  logic [63:0] latest_q;  // that a TransactTime can be

  always_ff @(posedge clk_i) begin
    {has_time_q, is_statistic_q} <= {message_i.has_time, message_i.is_statistic};
    if (sending_found) sending_time_o <= sending_time;
    if (time_found) transact_time_o <= transact_time;
    if (indicator_found) {ends_event_o, resent_o} <= {indicator[7], indicator[5]};
    may_be_old_o <= is_statistic_q || indicator[5];
    begins_o     <= rst_ni && indicator_found && has_time_q;
    sent_q       <= sending_found;
    latest_q     <= sending_time_o + SecondNs;

    broken_o <= sent_q && sending_time_o[63:62] != '0 ||
        begins_o && (transact_time_o[63:62] != '0 || !may_be_old_o && transact_time_o > latest_q);
  end

endmodule
