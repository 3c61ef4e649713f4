// One word for each slot, made for a read-modify-write in every clock.
//
// Present slot_i in one clock. In the next, data_o holds that slot's word, and write_i replaces it
// with data_i. When two clocks in a row name one slot, the RAM reads before the first has written,
// so the written word is forwarded instead. This is the kernel's only hazard and only bypass.
module fxfix_slot_ram #(
    parameter int Width = 64,
    parameter int SlotWidth = fxfix_pkg::SlotWidth
) (
    input  logic                 clk_i,
    input  logic [SlotWidth-1:0] slot_i,
    output logic [    Width-1:0] data_o,
    input  logic                 write_i,
    input  logic [    Width-1:0] data_i
);

  // The result of a read that collides with a write is never used.
  (* no_rw_check *) logic [Width-1:0] words[1<<SlotWidth];

  logic [SlotWidth-1:0] slot_q;
  logic [Width-1:0] stored_q, written_q;
  logic forward_q;

  always_ff @(posedge clk_i) begin
    if (write_i) words[slot_q] <= data_i;
    stored_q <= words[slot_i];
  end

  always_ff @(posedge clk_i) begin
    slot_q    <= slot_i;
    written_q <= data_i;
    forward_q <= write_i && slot_i == slot_q;
  end

  assign data_o = forward_q ? written_q : stored_q;

endmodule
