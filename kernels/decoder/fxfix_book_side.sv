// One side of every instrument's book. It makes one change a clock, to any instruments.
//
// All levels of an instrument are one word of RAM, so they move together. best_o is level 1 as it
// was before the change, two clocks later.
module fxfix_book_side #(
    parameter int Levels = 10
) (
    input  logic                                         clk_i,
    input  logic [fxfix_stream_pkg::InstrumentWidth-1:0] instrument_i,
    // At most one of these three is high.
    input  logic                                         forget_i,
    input  logic                                         empty_i,
    input  logic                                         update_i,
    input  logic [                                  7:0] action_i,  // MDUpdateAction
    input  logic [                                  7:0] level_i,   // counted from 1
    input  logic [                                  3:0] depth_i,
    input  logic [                                 63:0] price_i,
    output logic [                                 63:0] best_o
);

  localparam logic [7:0] ActionNew = 8'd0;
  localparam logic [7:0] ActionChange = 8'd1;
  localparam logic [7:0] ActionDelete = 8'd2;
  localparam logic [7:0] ActionOverlay = 8'd5;

  // Where a level comes from.
  localparam logic [1:0] FromItself = 2'd0;
  localparam logic [1:0] FromValue = 2'd1;
  localparam logic [1:0] FromBetter = 2'd2;
  localparam logic [1:0] FromWorse = 2'd3;

  // Clock 1: plan the change while the side is fetched.
  logic inserts, replaces, deletes, understood, write_q;
  logic [63:0] value_q;

  assign inserts = action_i == ActionNew;
  assign replaces = action_i == ActionChange || action_i == ActionOverlay;
  assign deletes = action_i == ActionDelete;
  assign understood =
      update_i && (inserts || replaces || deletes) && level_i != '0 && level_i <= 8'(depth_i);

  always_ff @(posedge clk_i) begin
    write_q <= forget_i || empty_i || update_i;
    if (empty_i || understood && deletes) value_q <= fxfix_pkg::NoPrice;
    else if (understood && price_i != fxfix_pkg::NoPrice) value_q <= price_i;
    else value_q <= fxfix_stream_pkg::UnknownPrice;
  end

  // Clock 2: make it.
  logic [64*Levels-1:0] levels, changed;

  fxfix_slot_ram #(.Width(64 * Levels), .SlotWidth(fxfix_stream_pkg::InstrumentWidth)) u_levels (
      .clk_i, .slot_i(instrument_i), .data_o(levels), .write_i(write_q), .data_i(changed));

  for (genvar i = 0; i < Levels; i++) begin : gen_level
    localparam int Better = i == 0 ? i : i - 1;
    localparam int Worse = i == Levels - 1 ? i : i + 1;
    localparam logic [3:0] Level = 4'(i + 1);

    logic [1:0] source_q;

    always_ff @(posedge clk_i) begin
      if (!understood) source_q <= FromValue;
      else if (Level < level_i[3:0]) source_q <= FromItself;
      else if (deletes) source_q <= Level == depth_i ? FromValue : FromWorse;
      else if (Level == level_i[3:0]) source_q <= FromValue;
      else source_q <= inserts ? FromBetter : FromItself;
    end

    assign changed[64*i+:64] = source_q == FromItself ? levels[64*i+:64]
                             : source_q == FromValue ? value_q
                             : source_q == FromBetter ? levels[64*Better+:64] : levels[64*Worse+:64];
  end

  always_ff @(posedge clk_i) best_o <= levels[63:0];

endmodule
