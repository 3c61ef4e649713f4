// A model of the UltraScale+ block RAMs, for which Yosys has none, with one clock and no output
// registers. RAMB18E2 has data ports of 2 bytes, and RAMB36E2 of 4. The contents start as noise, and
// a cell that is given any does not elaborate.
//
// A port of twice that width is the simple dual-port mode: A reads and B writes, each with the data
// pins of both.
module block_ram #(
    parameter int Bytes = 4,
    parameter int READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0,
    parameter int DOA_REG = 1, DOB_REG = 1,
    parameter logic [8*11-1:0] WRITE_MODE_A = "NO_CHANGE", WRITE_MODE_B = "NO_CHANGE",
    parameter logic [9*Bytes-1:0] INIT_A = '0, INIT_B = '0, SRVAL_A = '0, SRVAL_B = '0,
    localparam int RowLog2 = $clog2(16 * Bytes)
) (
    input  logic               CLKARDCLK, CLKBWRCLK, ENARDEN, ENBWREN, RSTRAMARSTRAM, RSTRAMB, SLEEP,
    // These act only in modes that have no model.
    input  logic               ADDRENA, ADDRENB, REGCEAREGCE, REGCEB, RSTREGARSTREG, RSTREGB,
    input  logic [RowLog2+8:0] ADDRARDADDR, ADDRBWRADDR,  // in bits of data, whatever the width
    input  logic [  Bytes-1:0] WEA,
    input  logic [2*Bytes-1:0] WEBWE,
    input  logic [8*Bytes-1:0] DINADIN, DINBDIN,
    input  logic [  Bytes-1:0] DINPADINP, DINPBDINP,
    output logic [8*Bytes-1:0] DOUTADOUT, DOUTBDOUT,
    output logic [  Bytes-1:0] DOUTPADOUTP, DOUTPBDOUTP
);

  if (DOA_REG != 0 || DOB_REG != 0) begin : gen_other_mode
    $error("the output registers of a block RAM have no model");
  end

  localparam int Wide = 18 * Bytes;

  typedef logic [RowLog2+8:0] address_t;
  typedef struct packed {
    logic [2*Bytes-1:0]  parity;
    logic [16*Bytes-1:0] data;
  } row_t;

  function automatic row_t joined(logic [9*Bytes-1:0] high, logic [9*Bytes-1:0] low);
    return {high[8*Bytes+:Bytes], low[8*Bytes+:Bytes], high[0+:8*Bytes], low[0+:8*Bytes]};
  endfunction

  // The first bit of data of a port's word in its row.
  function automatic int place(address_t address, int width);
    return int'(address[RowLog2-1:0]) & ~(width - width / 9 - 1);
  endfunction

  function automatic row_t word_of(row_t row, address_t address, int width);
    return {row.parity >> place(address, width) / 8, row.data >> place(address, width)};
  endfunction

  function automatic row_t with_word(row_t row, address_t address, int width, row_t word,
                                     logic [2*Bytes-1:0] enables);
    for (int i = 0; i < width / 9; i++) begin
      if (enables[i]) begin
        row.data[place(address, width)+8*i+:8] = word.data[8*i+:8];
        row.parity[place(address, width)/8+i]  = word.parity[i];
      end
    end
    for (int i = 0; i < width % 9; i++) if (enables[0]) row.data[place(address, width)+i] = word.data[i];
    return row;
  endfunction

  row_t rows[512];
  row_t a_q = joined(INIT_B, INIT_A), b_q = joined('0, INIT_B);
  logic [8:0] row_a, row_b;
  logic writes_a, writes_b, collides;

  assign row_a = ADDRARDADDR[RowLog2+:9];
  assign row_b = ADDRBWRADDR[RowLog2+:9];
  assign writes_a = ENARDEN && WRITE_WIDTH_A != 0 && WEA != '0;
  assign writes_b = ENBWREN && WRITE_WIDTH_B != 0 && WEBWE != '0;

  localparam int WidestA = READ_WIDTH_A > WRITE_WIDTH_A ? READ_WIDTH_A : WRITE_WIDTH_A;
  localparam int WidestB = READ_WIDTH_B > WRITE_WIDTH_B ? READ_WIDTH_B : WRITE_WIDTH_B;
  localparam int Widest = WidestA > WidestB ? WidestA : WidestB;
  assign collides = row_a == row_b && place(ADDRARDADDR, Widest) == place(ADDRBWRADDR, Widest);

  // A read that meets the other port's write is undefined, unless that port reads first. Here its
  // bits are inverted.
  always_ff @(posedge CLKARDCLK) begin
    automatic row_t old_a = rows[row_a], old_b = rows[row_b], new_a = old_a, new_b;
    automatic row_t in_a = joined('0, {DINPADINP, DINADIN}), in_b = joined('0, {DINPBDINP, DINBDIN});
    if (WRITE_WIDTH_B == Wide) in_b = joined({DINPBDINP, DINBDIN}, {DINPADINP, DINADIN});
    if (writes_a) new_a = with_word(old_a, ADDRARDADDR, WRITE_WIDTH_A, in_a, (2 * Bytes)'(WEA));
    new_b = with_word(row_a == row_b ? new_a : old_b, ADDRBWRADDR, WRITE_WIDTH_B, in_b, WEBWE);
    if (writes_a) rows[row_a] <= new_a;
    if (writes_b) rows[row_b] <= new_b;
    if (collides && writes_b && WRITE_MODE_B != "READ_FIRST") old_a = ~old_a;
    if (collides && writes_a && WRITE_MODE_A != "READ_FIRST") old_b = ~old_b;

    if (ENARDEN && RSTRAMARSTRAM) a_q <= joined(SRVAL_B, SRVAL_A);
    else if (ENARDEN && !(writes_a && WRITE_MODE_A == "NO_CHANGE"))
      a_q <= word_of(writes_a && WRITE_MODE_A == "WRITE_FIRST" ? new_a : old_a, ADDRARDADDR, READ_WIDTH_A);
    if (ENBWREN && RSTRAMB) b_q <= joined('0, SRVAL_B);
    else if (ENBWREN && !(writes_b && WRITE_MODE_B == "NO_CHANGE"))
      b_q <= word_of(writes_b && WRITE_MODE_B == "WRITE_FIRST" ? new_b : old_b, ADDRBWRADDR, READ_WIDTH_B);

    SharesOneClock : assert (CLKBWRCLK || !ENBWREN);
    NeverSleeps : assert (!SLEEP);
  end

  assign {DOUTPADOUTP, DOUTADOUT} = {a_q.parity[0+:Bytes], a_q.data[0+:8*Bytes]};
  assign {DOUTPBDOUTP, DOUTBDOUT} = READ_WIDTH_A == Wide ?
      {a_q.parity[Bytes+:Bytes], a_q.data[8*Bytes+:8*Bytes]} : {b_q.parity[0+:Bytes], b_q.data[0+:8*Bytes]};

endmodule
