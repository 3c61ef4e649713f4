// The kernel's registers on AXI4-Lite, with the ap_ctrl_hs protocol.
//
// A write to no register is answered and changes nothing, because XRT writes the gaps between
// arguments too. One read and one write may be under way at a time.
module fxfix_control (
    input logic clk_i,
    input logic rst_ni,

    // verilator lint_off UNUSEDSIGNAL
    // The two lowest bits of an address name a byte, which the strobes do too.
    input  logic [11:0] awaddr_i,
    input  logic [11:0] araddr_i,
    // verilator lint_on UNUSEDSIGNAL
    input  logic        awvalid_i,
    output logic        awready_o,
    input  logic [31:0] wdata_i,
    input  logic [ 3:0] wstrb_i,
    input  logic        wvalid_i,
    output logic        wready_o,
    output logic        bvalid_o,
    input  logic        bready_i,
    input  logic        arvalid_i,
    output logic        arready_o,
    output logic [31:0] rdata_o,
    output logic        rvalid_o,
    input  logic        rready_i,

    output logic        start_o,        // high from the host's start until done_i
    input  logic        done_i,         // for one clock, and only while start_o is high
    output logic        interrupt_o,
    output logic [63:0] events_o,
    output logic [63:0] results_o,
    output logic [31:0] event_count_o,
    output logic [31:0] answer_room_o,
    output logic [31:0] batch_o
);

  localparam int Words = 7;
  localparam logic [12*Words-1:0] Offsets = {
    fxfix_card_pkg::RegBatch,
    fxfix_card_pkg::RegAnswerRoom,
    fxfix_card_pkg::RegEventCount,
    fxfix_card_pkg::RegResults + 12'd4,
    fxfix_card_pkg::RegResults,
    fxfix_card_pkg::RegEvents + 12'd4,
    fxfix_card_pkg::RegEvents
  };

  // A write takes its address, then its data, and then answers.

  logic [11:0] write_at_q, read_at;
  logic writing, reading;

  assign awready_o = !wready_o && !bvalid_o;
  assign writing = wvalid_i && wready_o;
  assign arready_o = !rvalid_o;
  assign reading = arvalid_i && arready_o;
  assign read_at = {araddr_i[11:2], 2'b00};

  always_ff @(posedge clk_i) begin
    wready_o <= rst_ni && (wready_o ? !wvalid_i : awvalid_i && awready_o);
    bvalid_o <= rst_ni && (bvalid_o ? !bready_i : writing);
    rvalid_o <= rst_ni && (rvalid_o ? !rready_i : reading);
    if (awready_o) write_at_q <= {awaddr_i[11:2], 2'b00};
  end

  // The arguments.

  logic [32*Words-1:0] arguments_q;
  assign {batch_o, answer_room_o, event_count_o, results_o, events_o} = arguments_q;

  always_ff @(posedge clk_i) begin
    for (int i = 0; i < 4 * Words; i++) begin
      if (!rst_ni) begin
        arguments_q[8*i+:8] <= '0;
      end else if (writing && write_at_q == Offsets[12*(i/4)+:12] && wstrb_i[i%4]) begin
        arguments_q[8*i+:8] <= wdata_i[8*(i%4)+:8];
      end
    end
  end

  // Start, done and the interrupt. The kernel is ready for the next batch exactly when it is done.

  logic done_q, interrupts_on_q, setting;
  logic [1:0] enabled_q, raised_q, toggled;

  assign setting = writing && wstrb_i[0];
  assign toggled = setting && write_at_q == fxfix_card_pkg::RegInterruptStatus ? wdata_i[1:0] : '0;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {start_o, done_q, interrupts_on_q, enabled_q, raised_q, interrupt_o} <= '0;
    end else begin
      start_o <= start_o && !done_i || setting && write_at_q == fxfix_card_pkg::RegControl && wdata_i[0];
      // A read clears it, unless the done is too recent for that read to show.
      done_q <= done_i || done_q && !(reading && read_at == fxfix_card_pkg::RegControl);
      if (setting && write_at_q == fxfix_card_pkg::RegGlobalInterrupt) interrupts_on_q <= wdata_i[0];
      if (setting && write_at_q == fxfix_card_pkg::RegInterruptEnable) enabled_q <= wdata_i[1:0];
      raised_q <= raised_q ^ toggled | (done_i ? enabled_q : '0);
      interrupt_o <= interrupts_on_q && raised_q != '0;
    end
  end

  logic [31:0] word;

  always_comb begin
    case (read_at)
      fxfix_card_pkg::RegControl: word = {28'b0, done_q, !start_o, done_q, start_o};
      fxfix_card_pkg::RegGlobalInterrupt: word = {31'b0, interrupts_on_q};
      fxfix_card_pkg::RegInterruptEnable: word = {30'b0, enabled_q};
      fxfix_card_pkg::RegInterruptStatus: word = {30'b0, raised_q};
      default: word = '0;
    endcase
    for (int i = 0; i < Words; i++) begin
      word = word | (read_at == Offsets[12*i+:12] ? arguments_q[32*i+:32] : '0);
    end
  end

  always_ff @(posedge clk_i) begin
    if (reading) rdata_o <= word;
  end

endmodule
