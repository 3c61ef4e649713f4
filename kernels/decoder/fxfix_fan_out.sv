// Sends a delivery's event to each slot of its list, one a clock, and takes the prices out of a
// quote that is too wide for the slot. Latency: 2.
module fxfix_fan_out (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        valid_i,
    output logic                        ready_o,
    input  fxfix_stream_pkg::delivery_t delivery_i,
    input  logic                        room_i,
    output logic                        valid_o,  // low two clocks after room_i was
    output fxfix_pkg::event_t           event_o
);

  localparam int SlotWidth = fxfix_pkg::SlotWidth;

  // Clock 1: follow the list.
  logic [SlotWidth-1:0] links[1<<SlotWidth];
  logic [SlotWidth-1:0] sent_q, next_q, slot;
  logic following_q, moves;
  fxfix_pkg::event_t first_event, event_d, event_q, checked_q;

  assign first_event = delivery_i.first_event;
  assign slot = following_q ? next_q : SlotWidth'(first_event.slot);
  assign moves = valid_i && room_i;
  assign ready_o = room_i && sent_q == delivery_i.more_slots;

  always_comb begin
    event_d = first_event;
    if (following_q) event_d.slot = 16'(next_q);
  end

  always_ff @(posedge clk_i) begin
    if (moves && delivery_i.attaches) links[slot] <= delivery_i.link;
    if (moves) next_q <= links[slot];
    if (!rst_ni || moves && ready_o) {following_q, sent_q} <= '0;
    else if (moves) {following_q, sent_q} <= {1'b1, sent_q + 1'b1};
  end

  logic valid_q, attaches_q, has_spread_q;
  logic [63:0] spread_q, new_widest_q, widest;

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && moves && delivery_i.sends;
    attaches_q <= moves && delivery_i.attaches;
    event_q <= event_d;
    new_widest_q <= delivery_i.widest_spread;
    spread_q <= first_event.second - first_event.first;
    // NoPrice is the largest number, so a missing bid already fails the comparison.
    has_spread_q <= delivery_i.is_quote && first_event.second != fxfix_pkg::NoPrice &&
        $signed(first_event.first) < $signed(first_event.second);
  end

  // Clock 2: compare with the slot's widest spread.
  logic too_wide_q;

  fxfix_slot_ram #(.Width(64)) u_widest (
      .clk_i, .slot_i(slot), .data_o(widest), .write_i(attaches_q), .data_i(new_widest_q));

  always_ff @(posedge clk_i) begin
    valid_o    <= rst_ni && valid_q;
    checked_q  <= event_q;
    too_wide_q <= has_spread_q && spread_q > (attaches_q ? new_widest_q : widest);
  end

  always_comb begin
    event_o = checked_q;
    if (too_wide_q) {event_o.first, event_o.second} = {2{fxfix_pkg::NoPrice}};
  end

endmodule
