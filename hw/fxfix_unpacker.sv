// Turns frames in memory into the decoder's AXI4-Stream, at a word a clock.
//
// A frame is a header word and then its bytes, padded to a word, and may begin anywhere in a beat
// of four words. A header takes no clock, because it is read together with the word after it. A
// frame with no bytes only pads.
module fxfix_unpacker #(
    parameter int WordWidth  = 64,
    parameter int BytesWidth = 16
) (
    input logic clk_i,
    input logic rst_ni,  // the next beat begins with a header

    // A beat is stable until it is taken.
    input  logic                   valid_i,
    output logic                   ready_o,
    input  logic [4*WordWidth-1:0] beat_i,
    input  logic                   ended_i,  // no more beats will come
    output logic                   cut_o,    // they ended within a frame; high until reset

    output logic                 m_axis_tvalid,
    input  logic                 m_axis_tready,
    output logic [WordWidth-1:0] m_axis_tdata,
    output logic [          7:0] m_axis_tkeep,
    output logic                 m_axis_tlast,
    output logic [          7:0] m_axis_tdest,
    output logic [          1:0] m_axis_tuser
);

  localparam int UserAt = 16;
  localparam int ChannelAt = 24;

  logic [1:0] index_q;  // of the next word of a frame's bytes
  logic first_q;  // the word before it is a header
  logic [BytesWidth-1:0] left_q, left;
  logic [WordWidth-1:0] word;

  // verilator lint_off UNUSEDSIGNAL
  // The rest of a header is reserved.
  logic [31:0] header, carried_q;  // the last word of the beat before
  // verilator lint_on UNUSEDSIGNAL

  always_comb begin
    case (index_q)
      2'd0: {header, word} = {carried_q, beat_i[0*WordWidth+:WordWidth]};
      2'd1: {header, word} = {beat_i[0*WordWidth+:32], beat_i[1*WordWidth+:WordWidth]};
      2'd2: {header, word} = {beat_i[1*WordWidth+:32], beat_i[2*WordWidth+:WordWidth]};
      2'd3: {header, word} = {beat_i[2*WordWidth+:32], beat_i[3*WordWidth+:WordWidth]};
    endcase
  end

  logic has_room, advance, is_short, pads, is_last;

  assign left = first_q ? header[BytesWidth-1:0] : left_q;
  assign is_short = left[BytesWidth-1:4] == '0;
  assign pads = is_short && left[3:0] == '0;
  assign is_last = is_short && !pads && (!left[3] || left[2:0] == '0);
  assign has_room = !m_axis_tvalid || m_axis_tready;
  assign advance = valid_i && has_room;
  assign ready_o = has_room && (index_q == 2'd3 || index_q == 2'd2 && is_last);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {index_q, first_q, m_axis_tvalid, cut_o} <= {2'd1, 1'b1, 2'b0};
    end else begin
      if (advance) index_q <= index_q + (is_last ? 2'd2 : 2'd1);
      if (advance) first_q <= is_last || pads;
      if (has_room) m_axis_tvalid <= valid_i && !pads;
      if (ended_i && (!first_q || index_q == '0 && !pads)) cut_o <= 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (advance) begin
      carried_q    <= beat_i[3*WordWidth+:32];
      left_q       <= left - BytesWidth'(8);
      m_axis_tdata <= word;
      m_axis_tkeep <= is_short && !left[3] ? ~(8'hff << left[2:0]) : 8'hff;
      m_axis_tlast <= is_last;
      if (first_q) {m_axis_tdest, m_axis_tuser} <= {header[ChannelAt+:8], header[UserAt+:2]};
    end
  end

endmodule
