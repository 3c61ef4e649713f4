// When one slot is used in two consecutive clocks, the second sum is the first plus its term,
// across both limbs, and overflow is reported exactly when it happens. The limbs are reduced to
// three bits.
module carries (
    input logic       clk_i,
    input logic       slot_i,
    input logic       clear_i,
    input logic       subtract_i,
    input logic       commit_i,
    input logic [5:0] term_i
);

  localparam int Latency = fxfix_pkg::AccumulateLatency;

  logic [5:0] sum, last_sum_q, term, start;
  logic [6:0] exact;
  logic overflow, slot, last_slot_q, clear, subtract, commit, last_commit_q;
  logic [Latency:0] filled_q = '0;

  fxfix_accumulator #(.Limbs(2), .LimbWidth(3), .SlotWidth(1)) u_accumulator (
      .clk_i, .slot_i, .clear_i, .subtract_i, .commit_i, .term_i, .sum_o(sum), .overflow_o(overflow));

  fxfix_delay #(.Width(10), .Depth(Latency)) u_inputs (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({slot_i, clear_i, subtract_i, commit_i, term_i}),
      .data_o({slot, clear, subtract, commit, term})
  );

  always_ff @(posedge clk_i) begin
    filled_q <= {filled_q[Latency-1:0], 1'b1};
    {last_sum_q, last_slot_q, last_commit_q} <= {sum, slot, commit};
  end

  assign start = clear ? '0 : last_sum_q;
  assign exact = subtract ? {start[5], start} - {term[5], term} : {start[5], start} + {term[5], term};

  always_comb begin
    if (filled_q[Latency] && (clear || last_commit_q && slot == last_slot_q)) begin
      SumIsRight : assert (sum == exact[5:0]);
      OverflowIsRight : assert (overflow == (exact[6] != exact[5]));
      Carries : cover (!clear && !subtract && last_sum_q == 6'd7 && sum == 6'd8);
      Overflows : cover (overflow);
    end
  end

endmodule
