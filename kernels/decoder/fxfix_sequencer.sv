// Merges the commands and the payloads' steps into one sequence, of at most one step a clock.
//
// The commands lead: a payload's steps wait in their queue until a command releases them. A start,
// and a channel reset, become a step for each instrument, so no later stage needs a loop of its own
// to clear a table. A reset of the hardware acts as a start.
module fxfix_sequencer (
    input logic clk_i,
    input logic rst_ni,

    input  logic                    command_valid_i,
    output logic                    command_ready_o,
    input  fxfix_stream_pkg::step_t command_i,

    input  logic                    waiting_valid_i,
    output logic                    waiting_ready_o,
    input  fxfix_stream_pkg::step_t waiting_i,
    input  logic                    waiting_last_i,   // of its payload

    input  logic                    room_i,
    output fxfix_stream_pkg::step_t step_o,
    output logic                    busy_o
);

  localparam int InstrumentWidth = fxfix_stream_pkg::InstrumentWidth;
  localparam int OpWidth = fxfix_stream_pkg::OpWidth;

  logic [7:0] settings_q;

  // The payload whose steps are first in their queue.
  logic pending_q, running_q, skipping_q;
  logic [15:0] limit_q;
  logic [fxfix_stream_pkg::ChannelWidth-1:0] channel_q;

  // A sweep is a step for each instrument, and then one more.
  logic sweeping_q, swept;
  logic [InstrumentWidth:0] instrument_q;
  logic [OpWidth-1:0] sweep_op_q, after_sweep_op_q;

  logic commanded, offered, is_start, is_payload, moves_limit, displaces, takes, resets;

  assign swept = instrument_q[InstrumentWidth];
  assign is_start = command_i.op == fxfix_stream_pkg::OpStart;
  assign is_payload = command_i.op == fxfix_stream_pkg::OpPayload;
  assign moves_limit =
      command_i.op == fxfix_stream_pkg::OpRunTo || command_i.op == fxfix_stream_pkg::OpSkipTo;
  // Such a command stays in its queue until the held payload is out of the way.
  assign displaces = pending_q && (is_start || is_payload);

  assign commanded = room_i && !sweeping_q && !running_q && command_valid_i;
  assign offered = room_i && !sweeping_q && running_q && waiting_valid_i;
  assign command_ready_o = commanded && !displaces;
  assign waiting_ready_o = offered && waiting_i.offset < limit_q;
  assign takes = waiting_ready_o && !skipping_q;
  assign resets = waiting_i.op == fxfix_stream_pkg::OpReset;
  assign busy_o = sweeping_q || running_q || command_valid_i;

  always_ff @(posedge clk_i) begin
    if (commanded) begin
      limit_q    <= moves_limit ? command_i.offset : '1;
      skipping_q <= is_start || command_i.op == fxfix_stream_pkg::OpSkipTo;
      running_q  <= pending_q && (displaces || moves_limit);
      if (is_payload && !pending_q) begin
        channel_q <= command_i.channel;
        pending_q <= (command_i.flags & fxfix_stream_pkg::PayloadMalformed) == '0;
        running_q <= command_i.flags == '0;
      end
    end
    if (offered) running_q <= waiting_ready_o && !waiting_last_i;
    if (waiting_ready_o) pending_q <= !waiting_last_i;
    if (!rst_ni) {pending_q, running_q} <= '0;
  end

  always_ff @(posedge clk_i) begin
    if (!sweeping_q) begin
      sweeping_q <= command_ready_o && is_start || takes && resets;
      instrument_q <= '0;
      sweep_op_q <= running_q ? fxfix_stream_pkg::OpReset : fxfix_stream_pkg::OpStart;
      after_sweep_op_q <= !running_q ? fxfix_stream_pkg::OpNone
          : (waiting_i.flags & fxfix_stream_pkg::ResetEndsEvent) != '0 ? fxfix_stream_pkg::OpEndEvent
          : fxfix_stream_pkg::OpDoubt;
    end else if (room_i) begin
      sweeping_q   <= !swept;
      instrument_q <= instrument_q + 1'b1;
    end
    if (command_ready_o && is_start) settings_q <= command_i.flags;
    if (!rst_ni) begin
      sweeping_q <= 1'b1;
      {instrument_q, settings_q} <= '0;
      {sweep_op_q, after_sweep_op_q} <= {fxfix_stream_pkg::OpStart, fxfix_stream_pkg::OpNone};
    end
  end

  logic uncounted;
  fxfix_stream_pkg::step_t step_d;

  assign uncounted = waiting_i.op == fxfix_stream_pkg::OpTrade &&
      (waiting_i.flags & fxfix_stream_pkg::TradeWithoutAggressor) != '0 &&
      (settings_q & fxfix_stream_pkg::StartTradesWithoutAggressor) == '0;

  always_comb begin
    step_d = running_q ? waiting_i : command_i;
    if (running_q || sweeping_q) step_d.channel = channel_q;
    if (sweeping_q) begin
      step_d.op = !room_i ? fxfix_stream_pkg::OpNone : swept ? after_sweep_op_q : sweep_op_q;
      step_d.instrument = instrument_q[InstrumentWidth-1:0];
      step_d.flags = settings_q;
    end else if (running_q) begin
      if (!takes || resets || uncounted) step_d.op = fxfix_stream_pkg::OpNone;
      if ((settings_q & fxfix_stream_pkg::StartBySendingTime) != '0) step_d.time_ns = waiting_i.first;
    end else if (!commanded || is_start || is_payload || moves_limit) begin
      step_d.op = fxfix_stream_pkg::OpNone;
    end
  end

  fxfix_step_delay u_step (.clk_i, .rst_ni, .step_i(step_d), .step_o);

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      RunsOnlyAPayload : assert (!running_q || pending_q);
      StepsComeWithTheirPayload : assert (!pending_q || waiting_valid_i);
    end
  end
`endif

endmodule
