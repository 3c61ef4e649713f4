// Reads the header of a message's first group, and checks that the group fits the message, and so
// does the group of orders after it.
//
// A message is announced one clock before the beat that completes its header. Latency from a beat:
// 1, and 5 for broken_o. Lengths are multiplied, not counted off, since an entry may have no bytes.
module fxfix_group_reader (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  logic                       announced_i,
    // verilator lint_off UNUSEDSIGNAL
    // The block is for another module.
    input  fxfix_stream_pkg::message_t message_i,
    // verilator lint_on UNUSEDSIGNAL
    input  fxfix_stream_pkg::beat_t    beat_i,
    output logic                       found_o,
    output logic [               15:0] entry_length_o,
    output logic [                7:0] entry_count_o,
    output logic                       broken_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;
  localparam int OrdersHeaderBytes = 8;

  // Clock 1: find the header.
  logic found;
  logic [23:0] header;
  logic [OffsetWidth-1:0] header_end;

  assign header_end = message_i.group_byte + OffsetWidth'(2);

  fxfix_field_reader #(.Bytes(3)) u_header (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (announced_i && message_i.has_group),
      .last_byte_i(header_end),
      .found_o    (found),
      .field_o    (header)
  );

  always_ff @(posedge clk_i) begin
    found_o <= rst_ni && found;
    {entry_count_o, entry_length_o} <= header;
  end

  // Clock 2: multiply.
  logic measured_q, has_orders;
  logic [23:0] group_bytes_q;
  logic [OffsetWidth-1:0] room_d, room, orders_end_d, orders_end_if_empty;
  logic [OffsetWidth:0] orders_room_d, orders_room_if_empty;  // signed
  fxfix_stream_pkg::beat_t later_beat;

  assign room_d = message_i.last_byte - header_end;
  assign orders_end_d = header_end + OffsetWidth'(OrdersHeaderBytes);
  assign orders_room_d = {1'b0, message_i.last_byte} - {1'b0, orders_end_d};

  always_ff @(posedge clk_i) begin
    measured_q    <= rst_ni && found_o;
    group_bytes_q <= 24'(entry_length_o) * 24'(entry_count_o);
  end

  fxfix_delay #(.Width(2 + 3 * OffsetWidth), .Depth(3)) u_bounds (
      .clk_i,
      .rst_ni(1'b1),
      .data_i({message_i.has_orders, room_d, orders_end_d, orders_room_d}),
      .data_o({has_orders, room, orders_end_if_empty, orders_room_if_empty})
  );

  fxfix_delay #(.Width(fxfix_stream_pkg::BeatWidth), .Depth(2), .ResetWidth(1)) u_later_beat (
      .clk_i, .rst_ni, .data_i(beat_i), .data_o(later_beat));

  // Clock 3: find the orders' header, if the message has room for one.
  logic [24:0] orders_room;  // signed
  logic orders_found;
  // verilator lint_off UNUSEDSIGNAL
  // Five bytes are padding.
  logic [63:0] orders_header;
  // verilator lint_on UNUSEDSIGNAL

  assign orders_room = {{(24 - OffsetWidth) {orders_room_if_empty[OffsetWidth]}}, orders_room_if_empty} -
      {1'b0, group_bytes_q};

  fxfix_field_reader #(.Bytes(OrdersHeaderBytes)) u_orders_header (
      .clk_i,
      .rst_ni,
      .beat_i     (later_beat),
      .aim_i      (measured_q && has_orders && !orders_room[24]),
      .last_byte_i(orders_end_if_empty + group_bytes_q[OffsetWidth-1:0]),
      .found_o    (orders_found),
      .field_o    (orders_header)
  );

  // Clocks 4 and 5: multiply, and compare.
  logic [1:0] overruns_q, orders_found_q;
  logic [23:0] orders_room_q;
  logic [15:0] order_length_q;
  logic [7:0] order_count_q;
  logic [23:0] orders_bytes_q;

  always_ff @(posedge clk_i) begin
    // The next message's group is two beats away or more, so this outlasts the comparison.
    if (measured_q) orders_room_q <= orders_room[23:0];
    overruns_q     <= {overruns_q[0], measured_q && group_bytes_q > 24'(room)};
    orders_found_q <= {orders_found_q[0], orders_found};
    order_length_q <= orders_header[15:0];
    order_count_q  <= orders_header[63:56];
    orders_bytes_q <= 24'(order_length_q) * 24'(order_count_q);
    broken_o       <= overruns_q[1] || orders_found_q[1] && orders_bytes_q > orders_room_q;
  end

endmodule
