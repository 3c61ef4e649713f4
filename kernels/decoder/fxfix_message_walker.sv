// Turns a payload into steps, and says at its end whether it was well formed. It takes a beat in
// every clock whatever the bytes are, and keeps nothing from one payload for the next.
//
// Each reader finds its field on a copy of the stream that is late enough for the field's place to
// be known. A name's number says how many clocks the signal lags beat_i. The verdict comes
// fxfix_stream_pkg::WalkLatency clocks after the last beat, together with the payload's last step.
module fxfix_message_walker (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  fxfix_stream_pkg::beat_t beat_i,
    input  logic                    broken_i,  // the beat itself is wrong
    output logic                    step_valid_o,
    output fxfix_stream_pkg::step_t step_o,
    output logic                    well_formed_o,
    output logic                    malformed_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;
  localparam int BeatWidth = fxfix_stream_pkg::BeatWidth;
  localparam int MessageWidth = fxfix_stream_pkg::MessageWidth;

  // The late copies.

  fxfix_stream_pkg::beat_t beat3, beat4, beat6;
  // verilator lint_off UNUSEDSIGNAL
  // The end of a message needs little of it.
  fxfix_stream_pkg::message_t message2, message4, message5, message7, message8;
  // verilator lint_on UNUSEDSIGNAL
  logic header2, header5, header7, valid8, last8;

  fxfix_delay #(.Width(BeatWidth), .Depth(3), .ResetWidth(1)) u_beat3 (
      .clk_i, .rst_ni, .data_i(beat_i), .data_o(beat3));
  fxfix_delay #(.Width(BeatWidth), .Depth(1), .ResetWidth(1)) u_beat4 (
      .clk_i, .rst_ni, .data_i(beat3), .data_o(beat4));
  fxfix_delay #(.Width(BeatWidth), .Depth(2), .ResetWidth(1)) u_beat6 (
      .clk_i, .rst_ni, .data_i(beat4), .data_o(beat6));
  fxfix_delay #(.Width(2), .Depth(2)) u_beat8 (
      .clk_i, .rst_ni, .data_i({beat6.valid, beat6.valid && beat6.last}), .data_o({valid8, last8}));

  fxfix_delay #(.Width(1), .Depth(3)) u_header5 (.clk_i, .rst_ni, .data_i(header2), .data_o(header5));
  fxfix_delay #(.Width(1), .Depth(2)) u_header7 (.clk_i, .rst_ni, .data_i(header5), .data_o(header7));
  fxfix_delay #(.Width(2 * MessageWidth), .Depth(2)) u_message4_7 (
      .clk_i, .rst_ni(1'b1), .data_i({message2, message5}), .data_o({message4, message7}));
  always_ff @(posedge clk_i) {message5, message8} <= {message4, message7};

  // The readers.

  logic header1, broken1, broken2, group4, begins7, may_be_old7, resent7, ends_event7, broken7;
  logic groups_broken8, block_broken8;
  logic [OffsetWidth-1:0] first_byte1, size1;
  logic [63:0] sbe_header1, sending_time7, transact_time7;
  logic [15:0] entry_length4;
  logic [7:0] entry_count4;
  fxfix_stream_pkg::step_t entry7;

  fxfix_framer u_framer (
      .clk_i,
      .rst_ni,
      .beat_i,
      .found_o     (header1),
      .first_byte_o(first_byte1),
      .size_o      (size1),
      .header_o    (sbe_header1),
      .broken_o    (broken1)
  );

  fxfix_header_decoder u_header (
      .clk_i,
      .rst_ni,
      .found_i     (header1),
      .first_byte_i(first_byte1),
      .size_i      (size1),
      .header_i    (sbe_header1),
      .found_o     (header2),
      .message_o   (message2),
      .broken_o    (broken2)
  );

  fxfix_group_reader u_groups (
      .clk_i,
      .rst_ni,
      .announced_i   (header2),
      .message_i     (message2),
      .beat_i        (beat3),
      .found_o       (group4),
      .entry_length_o(entry_length4),
      .entry_count_o (entry_count4),
      .broken_o      (groups_broken8)
  );

  fxfix_entry_reader u_entries (
      .clk_i,
      .rst_ni,
      .beat_i        (beat4),
      .message_i     (message4),
      .group_found_i (group4),
      .entry_length_i(entry_length4),
      .entry_count_i (entry_count4),
      .step_o        (entry7),
      .broken_o      (broken7)
  );

  fxfix_block_reader u_block (
      .clk_i,
      .rst_ni,
      .announced_i    (header5),
      .message_i      (message5),
      .beat_i         (beat6),
      .begins_o       (begins7),
      .sending_time_o (sending_time7),
      .transact_time_o(transact_time7),
      .may_be_old_o   (may_be_old7),
      .resent_o       (resent7),
      .ends_event_o   (ends_event7),
      .broken_o       (block_broken8)
  );

  // The steps. A message's end waits for the next header, or for the clock after the last beat, so
  // that no two steps of a well-formed payload fall in one clock.

  logic ends_event8, ends_event, ends, has_entry;
  fxfix_stream_pkg::step_t step_d;

  assign ends_event = message8.has_indicator && ends_event8;
  assign ends = last8 || header7 && message7.first_byte != OffsetWidth'(12);
  assign has_entry = entry7.op == fxfix_stream_pkg::OpFeedEntry ||
      entry7.op == fxfix_stream_pkg::OpTrade && !resent7;

  always_comb begin
    step_d = entry7;
    step_d.time_ns = transact_time7;
    if (ends) begin
      step_d.op = message8.is_reset ? fxfix_stream_pkg::OpReset
                : message8.is_unknown ? fxfix_stream_pkg::OpDoubt
                : ends_event ? fxfix_stream_pkg::OpEndEvent : fxfix_stream_pkg::OpNone;
      step_d.offset = 16'(message8.last_byte);
      step_d.flags = ends_event ? fxfix_stream_pkg::ResetEndsEvent : '0;
    end else if (begins7) begin
      step_d.op = fxfix_stream_pkg::OpAdvance;
      step_d.offset = 16'(message7.first_byte);
      step_d.flags = may_be_old7 ? fxfix_stream_pkg::AdvanceNeverBack : '0;
    end
    if (begins7) step_d.first = sending_time7;
  end

  always_ff @(posedge clk_i) begin
    ends_event8  <= ends_event7;
    step_valid_o <= rst_ni && (ends || begins7 || has_entry);
    step_o       <= step_d;
  end

  // The verdict. Each finding joins the beat that showed it, and so cannot fall on another payload.

  logic [8:1] broken_q;
  logic broken, was_broken_q;

  assign broken = was_broken_q || valid8 && (broken_q[8] || groups_broken8 || block_broken8);

  always_ff @(posedge clk_i) begin
    broken_q      <= {broken_q[7:1] | {broken7, 4'b0000, broken2, broken1}, broken_i};
    was_broken_q  <= rst_ni && broken && !last8;
    well_formed_o <= rst_ni && last8 && !broken;
    malformed_o   <= rst_ni && last8 && broken;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) LastStepHasItsClock : assert (!last8 || !(header7 || begins7 || has_entry));
  end
`endif

endmodule
