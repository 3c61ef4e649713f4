// Keeps each slot's window, and places a time in it. Latency: fxfix_pkg::ClipLatency.
//
// offset_o is the time since the window's start, clamped to between 0 and the window's length.
// inside_o says that the time lies in [start, end). Both are zero for the event that opens a
// window.
module fxfix_window_clip (
    input  logic                              clk_i,
    input  logic [  fxfix_pkg::SlotWidth-1:0] slot_i,
    input  logic                              open_i,
    input  logic [                      63:0] time_i,    // the start, when opening
    input  logic [fxfix_pkg::OffsetWidth-1:0] length_i,  // used when opening
    output logic [fxfix_pkg::OffsetWidth-1:0] offset_o,
    output logic                              inside_o
);

  localparam int OffsetWidth = fxfix_pkg::OffsetWidth;

  // Clock 1: fetch the window.
  logic open_q;
  logic [63:0] time_q, start;
  logic [OffsetWidth-1:0] new_length_q, length;

  always_ff @(posedge clk_i) begin
    open_q       <= open_i;
    time_q       <= time_i;
    new_length_q <= length_i;
  end

  fxfix_slot_ram #(.Width(64 + OffsetWidth)) u_windows (
      .clk_i, .slot_i, .data_o({start, length}), .write_i(open_q), .data_i({time_q, new_length_q}));

  // Clock 2: subtract, with one more bit so that no pair of times can wrap.
  logic opening_q;
  logic [64:0] elapsed_q;
  logic [OffsetWidth-1:0] length_q;

  always_ff @(posedge clk_i) begin
    opening_q <= open_q;
    elapsed_q <= {time_q[63], time_q} - {start[63], start};
    length_q  <= length;
  end

  // Clock 3: clip.
  logic early, late;
  assign early = opening_q || elapsed_q[64];
  assign late  = |elapsed_q[63:OffsetWidth] || elapsed_q[OffsetWidth-1:0] >= length_q;

  always_ff @(posedge clk_i) begin
    offset_o <= early ? '0 : late ? length_q : elapsed_q[OffsetWidth-1:0];
    inside_o <= !early && !late;
  end

endmodule
