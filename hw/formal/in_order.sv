// Properties of any valid/ready output that should count 0, 1, 2 and so on: nothing is lost,
// repeated or invented, and what is offered stays until it is taken. The modules under proof never
// look at their data, so a count stands for all data.
module in_order #(
    parameter int Width = 3
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             valid_i,
    input  logic             ready_i,
    input  logic [Width-1:0] data_i,
    output logic [Width-1:0] taken_o
);

  logic waiting_q;

  always_ff @(posedge clk_i) begin
    waiting_q <= rst_ni && valid_i && !ready_i;
    taken_o   <= rst_ni ? taken_o + Width'(valid_i && ready_i) : '0;
  end

  always_comb begin
    if (rst_ni) begin
      StaysUntilTaken : assert (!waiting_q || valid_i);
      ComesInOrder : assert (!valid_i || data_i == taken_o);
      IsTakenAfterAWait : cover (waiting_q && ready_i && taken_o == 5);
    end
  end

endmodule
