// The Vitis RTL kernel. Vitis finds the ports by these names, and wants its top in plain Verilog.
module fxfix (
    input  wire ap_clk,
    input  wire ap_rst_n,
    // verilator lint_off SYMRSVDWORD
    // Vitis needs this very name.
    output wire interrupt,
    // verilator lint_on SYMRSVDWORD

    input  wire [11:0] s_axi_control_awaddr,
    input  wire        s_axi_control_awvalid,
    output wire        s_axi_control_awready,
    input  wire [31:0] s_axi_control_wdata,
    input  wire [ 3:0] s_axi_control_wstrb,
    input  wire        s_axi_control_wvalid,
    output wire        s_axi_control_wready,
    output wire [ 1:0] s_axi_control_bresp,
    output wire        s_axi_control_bvalid,
    input  wire        s_axi_control_bready,
    input  wire [11:0] s_axi_control_araddr,
    input  wire        s_axi_control_arvalid,
    output wire        s_axi_control_arready,
    output wire [31:0] s_axi_control_rdata,
    output wire [ 1:0] s_axi_control_rresp,
    output wire        s_axi_control_rvalid,
    input  wire        s_axi_control_rready,

    output wire [ 63:0] m_axi_gmem_awaddr,
    output wire [  7:0] m_axi_gmem_awlen,
    output wire [  2:0] m_axi_gmem_awsize,
    output wire [  1:0] m_axi_gmem_awburst,
    output wire         m_axi_gmem_awvalid,
    input  wire         m_axi_gmem_awready,
    output wire [255:0] m_axi_gmem_wdata,
    output wire [ 31:0] m_axi_gmem_wstrb,
    output wire         m_axi_gmem_wlast,
    output wire         m_axi_gmem_wvalid,
    input  wire         m_axi_gmem_wready,
    input  wire [  1:0] m_axi_gmem_bresp,
    input  wire         m_axi_gmem_bvalid,
    output wire         m_axi_gmem_bready,
    output wire [ 63:0] m_axi_gmem_araddr,
    output wire [  7:0] m_axi_gmem_arlen,
    output wire [  2:0] m_axi_gmem_arsize,
    output wire [  1:0] m_axi_gmem_arburst,
    output wire         m_axi_gmem_arvalid,
    input  wire         m_axi_gmem_arready,
    input  wire [255:0] m_axi_gmem_rdata,
    input  wire [  1:0] m_axi_gmem_rresp,
    // verilator lint_off UNUSEDSIGNAL
    // Beats are counted, so the end of a burst says nothing new.
    input  wire         m_axi_gmem_rlast,
    // verilator lint_on UNUSEDSIGNAL
    input  wire         m_axi_gmem_rvalid,
    output wire         m_axi_gmem_rready
);

  localparam [1:0] Okay = 2'b00;
  localparam [1:0] Incrementing = 2'b01;
  localparam [2:0] BeatOf32Bytes = 3'd5;

  // verilator lint_off UNUSEDSIGNAL
  // Buffers are aligned to a page, so the lowest bits of their addresses are zero.
  wire [63:0] events, results;
  // verilator lint_on UNUSEDSIGNAL
  wire [31:0] event_count, answer_room, batch;
  wire start, done;
  wire wants_second_layout = answer_room[31];
  wire holds_frames = answer_room[30];

  assign s_axi_control_bresp = Okay;
  assign s_axi_control_rresp = Okay;

  fxfix_control u_control (
      .clk_i        (ap_clk),
      .rst_ni       (ap_rst_n),
      .awaddr_i     (s_axi_control_awaddr),
      .araddr_i     (s_axi_control_araddr),
      .awvalid_i    (s_axi_control_awvalid),
      .awready_o    (s_axi_control_awready),
      .wdata_i      (s_axi_control_wdata),
      .wstrb_i      (s_axi_control_wstrb),
      .wvalid_i     (s_axi_control_wvalid),
      .wready_o     (s_axi_control_wready),
      .bvalid_o     (s_axi_control_bvalid),
      .bready_i     (s_axi_control_bready),
      .arvalid_i    (s_axi_control_arvalid),
      .arready_o    (s_axi_control_arready),
      .rdata_o      (s_axi_control_rdata),
      .rvalid_o     (s_axi_control_rvalid),
      .rready_i     (s_axi_control_rready),
      .start_o      (start),
      .done_i       (done),
      .interrupt_o  (interrupt),
      .events_o     (events),
      .results_o    (results),
      .event_count_o(event_count),
      .answer_room_o(answer_room),
      .batch_o      (batch)
  );

  wire [255:0] beat;
  wire fetch, beat_valid, beat_ready;

  assign m_axi_gmem_araddr[4:0] = 5'b0;
  assign m_axi_gmem_arlen[7:6] = 2'b0;
  assign m_axi_gmem_arsize = BeatOf32Bytes;
  assign m_axi_gmem_arburst = Incrementing;
  assign m_axi_gmem_rready = 1'b1;

  fxfix_reader u_reader (
      .clk_i    (ap_clk),
      .rst_ni   (ap_rst_n),
      .start_i  (fetch),
      .address_i(events[63:5]),
      .count_i  (event_count),
      .araddr_o (m_axi_gmem_araddr[63:5]),
      .arlen_o  (m_axi_gmem_arlen[5:0]),
      .arvalid_o(m_axi_gmem_arvalid),
      .arready_i(m_axi_gmem_arready),
      .rdata_i  (m_axi_gmem_rdata),
      .rvalid_i (m_axi_gmem_rvalid),
      .valid_o  (beat_valid),
      .ready_i  (beat_ready),
      .data_o   (beat)
  );

  wire [1023:0] result;
  wire running, ended, busy, rejected, malformed, result_valid, result_ready;

  fxfix_datapath u_datapath (
      .clk_i         (ap_clk),
      .rst_ni        (ap_rst_n),
      .running_i     (running),
      .frames_i      (holds_frames),
      .ended_i       (ended),
      .valid_i       (beat_valid),
      .ready_o       (beat_ready),
      .beat_i        (beat),
      .busy_o        (busy),
      .result_valid_o(result_valid),
      .result_ready_i(result_ready),
      .result_o      (result),
      .rejected_o    (rejected),
      .malformed_o   (malformed)
  );

  wire [1023:0] record;
  wire [56:0] record_address;
  wire record_valid, record_ready, written;

  fxfix_batch u_batch (
      .clk_i           (ap_clk),
      .rst_ni          (ap_rst_n),
      .start_i         (start),
      .done_o          (done),
      .results_i       (results[63:7]),
      .event_count_i   (event_count),
      .answer_room_i   (answer_room[29:0]),
      .second_layout_i (wants_second_layout),
      .batch_i         (batch),
      .fetch_o         (fetch),
      .taken_i         (beat_valid && beat_ready),
      .taken_beat_i    (beat),
      .read_failed_i   (m_axi_gmem_rvalid && m_axi_gmem_rresp != Okay),
      .running_o       (running),
      .ended_o         (ended),
      .busy_i          (busy),
      .rejected_i      (rejected),
      .malformed_i     (malformed),
      .result_valid_i  (result_valid),
      .result_ready_o  (result_ready),
      .result_i        (result),
      .record_valid_o  (record_valid),
      .record_ready_i  (record_ready),
      .record_address_o(record_address),
      .record_o        (record),
      .sent_i          (m_axi_gmem_wvalid && m_axi_gmem_wready),
      .sent_beat_i     (m_axi_gmem_wdata),
      .written_i       (written),
      .write_failed_i  (m_axi_gmem_bvalid && m_axi_gmem_bresp != Okay)
  );

  assign m_axi_gmem_awaddr[6:0] = 7'b0;
  assign m_axi_gmem_awlen = 8'd3;
  assign m_axi_gmem_awsize = BeatOf32Bytes;
  assign m_axi_gmem_awburst = Incrementing;
  assign m_axi_gmem_wstrb = {32{1'b1}};
  assign m_axi_gmem_bready = 1'b1;

  fxfix_writer u_writer (
      .clk_i    (ap_clk),
      .rst_ni   (ap_rst_n),
      .valid_i  (record_valid),
      .ready_o  (record_ready),
      .address_i(record_address),
      .record_i (record),
      .idle_o   (written),
      .awaddr_o (m_axi_gmem_awaddr[63:7]),
      .awvalid_o(m_axi_gmem_awvalid),
      .awready_i(m_axi_gmem_awready),
      .wdata_o  (m_axi_gmem_wdata),
      .wlast_o  (m_axi_gmem_wlast),
      .wvalid_o (m_axi_gmem_wvalid),
      .wready_i (m_axi_gmem_wready),
      .bvalid_i (m_axi_gmem_bvalid)
  );

endmodule
