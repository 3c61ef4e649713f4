// A signed multiplier that takes new operands every clock. The product is exact, and comes
// fxfix_pkg::MultiplyLatency clocks later.
//
// The operands are cut into digits that fit one 27x18 DSP slice. Each digit of b gives a row, and
// the rows are added one a clock, so no adder is wider than one row.
module fxfix_multiplier #(
    parameter int AWidth = 65,
    parameter int BWidth = 64
) (
    input  logic                     clk_i,
    input  logic [       AWidth-1:0] a_i,
    input  logic [       BWidth-1:0] b_i,
    output logic [AWidth+BWidth-1:0] product_o
);

  // One bit of each DSP port is the sign, which only the top digit uses.
  localparam int ADigit = 26;
  localparam int BDigit = 17;
  localparam int Columns = (AWidth - 2) / ADigit + 1;
  localparam int Rows = (BWidth - 2) / BDigit + 1;
  localparam int TileWidth = ADigit + BDigit + 2;
  localparam int RowWidth = Columns * ADigit + BDigit + 2;
  localparam int Latency = 2 + Rows;

  if (Latency > fxfix_pkg::MultiplyLatency) begin : gen_too_wide
    $error("BWidth needs more rows than MultiplyLatency allows");
  end

  logic [Columns*ADigit:0] a;
  logic [   Rows*BDigit:0] b;
  assign a = {{(Columns * ADigit + 2 - AWidth) {a_i[AWidth-1]}}, a_i[AWidth-2:0]};
  assign b = {{(Rows * BDigit + 2 - BWidth) {b_i[BWidth-1]}}, b_i[BWidth-2:0]};

  // verilator lint_off UNUSEDSIGNAL
  // Whole digits overshoot the product; the surplus bits repeat its sign.
  logic [(Rows-1)*BDigit+RowWidth-1:0] product;
  // verilator lint_on UNUSEDSIGNAL

  for (genvar r = 0; r < Rows; r++) begin : gen_row
    logic signed [BDigit:0] b_digit;
    assign b_digit = {r == Rows - 1 && b[Rows*BDigit], b[r*BDigit+:BDigit]};

    for (genvar c = 0; c < Columns; c++) begin : gen_tile
      logic signed [ADigit:0] a_digit;
      logic signed [TileWidth-1:0] tile_q;
      logic [RowWidth-1:0] placed, partial;

      assign a_digit = {c == Columns - 1 && a[Columns*ADigit], a[c*ADigit+:ADigit]};
      always_ff @(posedge clk_i) tile_q <= a_digit * b_digit;
      assign placed = {{(RowWidth - TileWidth + 1) {tile_q[TileWidth-1]}}, tile_q[TileWidth-2:0]}
          << (c * ADigit);

      if (c == 0) begin : gen_first
        assign partial = placed;
      end else begin : gen_later
        assign partial = gen_tile[c-1].partial + placed;
      end
    end

    logic [RowWidth-1:0] row, total_q;

    fxfix_delay #(.Width(RowWidth), .Depth(1 + r)) u_row (
        .clk_i, .rst_ni(1'b1), .data_i(gen_tile[Columns-1].partial), .data_o(row));

    if (r == 0) begin : gen_first
      always_ff @(posedge clk_i) total_q <= row;
    end else begin : gen_later
      logic [RowWidth-1:0] below;
      assign below = gen_row[r-1].total_q;
      always_ff @(posedge clk_i) begin
        total_q <= row + {{BDigit{below[RowWidth-1]}}, below[RowWidth-1:BDigit]};
      end

      // No later row reaches the lowest digit of the total so far.
      fxfix_delay #(.Width(BDigit), .Depth(Rows - r)) u_settled (
          .clk_i, .rst_ni(1'b1), .data_i(below[BDigit-1:0]), .data_o(product[(r-1)*BDigit+:BDigit]));
    end
  end

  assign product[(Rows-1)*BDigit+:RowWidth] = gen_row[Rows-1].total_q;

  fxfix_delay #(.Width(AWidth + BWidth), .Depth(fxfix_pkg::MultiplyLatency - Latency)) u_pad (
      .clk_i, .rst_ni(1'b1), .data_i(product[AWidth+BWidth-1:0]), .data_o(product_o));

endmodule
