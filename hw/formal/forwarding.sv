// A slot's word is always the last one written to it, however closely its uses follow each other.
module forwarding (
    input logic       clk_i,
    input logic [1:0] slot_i,
    input logic       write_i,
    input logic [1:0] data_i
);

  logic [1:0] data;

  fxfix_slot_ram #(.Width(2), .SlotWidth(2)) u_ram (.clk_i, .slot_i, .data_o(data), .write_i, .data_i);

  // Any one slot stands for all.
  (* anyconst *) logic [1:0] watched;
  logic named_q = 1'b0, known_q = 1'b0, just_written_q = 1'b0;
  logic [1:0] word_q;

  always_ff @(posedge clk_i) begin
    named_q <= slot_i == watched;
    just_written_q <= named_q && write_i;
    if (named_q && write_i) {known_q, word_q} <= {1'b1, data_i};
  end

  always_comb begin
    if (named_q && known_q) begin
      IsTheLastWritten : assert (data == word_q);
      AtOnce : cover (just_written_q && data == 2'd2);
      Later : cover (!just_written_q && data == 2'd1);
    end
  end

endmodule
