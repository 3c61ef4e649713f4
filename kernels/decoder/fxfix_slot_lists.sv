// Keeps the first slot and the length of each instrument's list of slots, and turns a step into a
// delivery to them. Latency: 1. fxfix_fan_out keeps the links.
//
// A list ends by its length, so that even a slot attached twice cannot make it endless.
module fxfix_slot_lists (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  fxfix_stream_pkg::step_t     step_i,
    input  logic [                63:0] widest_spread_i,
    output logic                        valid_o,
    output fxfix_stream_pkg::delivery_t delivery_o
);

  localparam int SlotWidth = fxfix_pkg::SlotWidth;

  // verilator lint_off UNUSEDSIGNAL
  // This is the last stage to see a step.
  fxfix_stream_pkg::step_t step;
  // verilator lint_on UNUSEDSIGNAL
  logic [63:0] widest_spread_q;

  fxfix_step_delay u_step (.clk_i, .rst_ni, .step_i, .step_o(step));
  always_ff @(posedge clk_i) widest_spread_q <= widest_spread_i;

  logic attaches, is_event, is_trade, is_quote, has_slots;
  logic [SlotWidth-1:0] first_slot, more_slots, new_slot, old_slots;

  assign attaches = step.op == fxfix_stream_pkg::OpAttach;
  assign is_event = step.op == fxfix_stream_pkg::OpEvent;
  assign is_trade = step.op == fxfix_stream_pkg::OpTrade;
  assign is_quote = step.op == fxfix_stream_pkg::OpQuote;
  assign new_slot = SlotWidth'(step.slot);
  assign old_slots = has_slots ? more_slots + 1'b1 : '0;

  fxfix_slot_ram #(.Width(1 + 2 * SlotWidth), .SlotWidth(fxfix_stream_pkg::InstrumentWidth)) u_lists (
      .clk_i,
      .slot_i (step_i.instrument),
      .data_o ({has_slots, first_slot, more_slots}),
      .write_i(attaches || step.op == fxfix_stream_pkg::OpDetach || step.op == fxfix_stream_pkg::OpStart),
      .data_i ({attaches, new_slot, old_slots})
  );

  fxfix_pkg::event_t first_event;

  assign first_event.reserved = is_event ? step.flags : '0;
  assign first_event.kind = is_event ? step.kind : is_trade ? fxfix_pkg::KindTrade : fxfix_pkg::KindQuote;
  assign first_event.slot = is_event || attaches ? step.slot : 16'(first_slot);
  assign first_event.fills = is_event || is_trade ? step.fills : '0;
  assign first_event.second = step.second;
  assign first_event.first = step.first;
  assign first_event.time_ns = step.time_ns;

  assign valid_o = is_event || attaches || has_slots && (is_trade || is_quote);
  assign delivery_o.attaches = attaches;
  assign delivery_o.link = first_slot;
  assign delivery_o.widest_spread = widest_spread_q;
  assign delivery_o.sends = !attaches || (step.flags & fxfix_stream_pkg::AttachWithQuote) != '0;
  assign delivery_o.is_quote = is_quote || attaches;
  assign delivery_o.more_slots = is_event || attaches ? '0 : more_slots;
  assign delivery_o.first_event = first_event;

endmodule
