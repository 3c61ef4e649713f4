// All the sums of every slot, and the faults that void them. Latency: fxfix_pkg::SumsLatency.
//
// A fault stays with its slot until the slot is opened again.
module fxfix_sums (
    input  logic                             clk_i,
    input  logic [ fxfix_pkg::SlotWidth-1:0] slot_i,
    input  logic                             clear_i,
    input  logic                             subtract_i,
    input  logic                             commit_i,
    input  logic [ fxfix_pkg::SumsWidth-1:0] terms_i,
    input  logic                             disorder_i,
    output logic [ fxfix_pkg::SumsWidth-1:0] sums_o,
    output logic [fxfix_pkg::FaultWidth-1:0] faults_o
);

  localparam int LimbWidth = fxfix_pkg::LimbWidth;
  localparam int WideCount = fxfix_pkg::WideSumCount;
  localparam int Count = WideCount + fxfix_pkg::NarrowSumCount;
  localparam int FaultWidth = fxfix_pkg::FaultWidth;

  logic [fxfix_pkg::SumsWidth-1:0] sums;
  logic [Count-1:0] overflows;

  for (genvar i = 0; i < Count; i++) begin : gen_sum
    localparam int Limbs = i < WideCount ? 2 : 1;
    localparam int Lowest = (i < WideCount ? 2 * i : WideCount + i) * LimbWidth;

    fxfix_accumulator #(.Limbs(Limbs)) u_accumulator (
        .clk_i,
        .slot_i,
        .clear_i,
        .subtract_i,
        .commit_i,
        .term_i    (terms_i[Lowest+:Limbs*LimbWidth]),
        .sum_o     (sums[Lowest+:Limbs*LimbWidth]),
        .overflow_o(overflows[i])
    );
  end

  logic [fxfix_pkg::SlotWidth-1:0] slot;
  logic clear, commit, disorder;

  fxfix_delay #(.Width(fxfix_pkg::SlotWidth + 3), .Depth(fxfix_pkg::AccumulateLatency)) u_control (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({slot_i, clear_i, commit_i, disorder_i}),
      .data_o({slot, clear, commit, disorder})
  );

  logic clear_q, commit_q;
  logic [FaultWidth-1:0] raised_q, stored, faults;

  always_ff @(posedge clk_i) begin
    clear_q                            <= clear;
    commit_q                           <= commit;
    raised_q[fxfix_pkg::FaultOverflow] <= |overflows;
    raised_q[fxfix_pkg::FaultDisorder] <= disorder;
    faults_o                           <= faults;
  end

  assign faults = clear_q ? '0 : stored | raised_q;

  fxfix_slot_ram #(.Width(FaultWidth)) u_faults (
      .clk_i, .slot_i(slot), .data_o(stored), .write_i(commit_q), .data_i(faults));

  fxfix_delay #(
      .Width(fxfix_pkg::SumsWidth),
      .Depth(fxfix_pkg::SumsLatency - fxfix_pkg::AccumulateLatency)
  ) u_align (
      .clk_i, .rst_ni(1'b1), .data_i(sums), .data_o(sums_o));

endmodule
