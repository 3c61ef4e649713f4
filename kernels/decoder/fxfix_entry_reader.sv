// Steps through the entries of a book update or a trade summary, and makes a step of each.
//
// The group's header is given together with the beat that completed it. Latency: 3.
module fxfix_entry_reader (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  fxfix_stream_pkg::beat_t    beat_i,
    // verilator lint_off UNUSEDSIGNAL
    // The block is for another module.
    input  fxfix_stream_pkg::message_t message_i,
    // verilator lint_on UNUSEDSIGNAL
    input  logic                       group_found_i,
    input  logic [               15:0] entry_length_i,
    input  logic [                7:0] entry_count_i,
    output fxfix_stream_pkg::step_t    step_o,  // OpTrade, OpFeedEntry or OpNone
    output logic                       broken_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;
  localparam int HeadBytes = 24;  // price, size, SecurityID, RptSeq, orders: alike in all templates
  localparam logic [31:0] NullOrders = 32'h7fff_ffff;
  localparam logic [7:0] ActionNew = 8'd0;
  localparam logic [7:0] ActionDelete = 8'd2;

  // Clock 1: find the head of an entry, and the last three bytes that matter.
  logic [OffsetWidth-1:0] shortest, entry_d, entry_q, length_q;
  logic [7:0] left_q;  // entries, with the one that is sought
  logic starts, aim, head_found, tail_found;
  // verilator lint_off UNUSEDSIGNAL
  // The host follows RptSeq.
  logic [8*HeadBytes-1:0] head;
  // verilator lint_on UNUSEDSIGNAL
  logic [23:0] tail;

  assign shortest = message_i.is_book ? 27 : message_i.is_oldest_trade ? 30 : 26;
  assign starts = group_found_i && (message_i.is_book || message_i.is_trade) && entry_count_i != '0;
  assign aim = starts || tail_found && left_q != 8'd1;
  assign entry_d = group_found_i ? message_i.group_byte + OffsetWidth'(3) : entry_q + length_q;

  fxfix_field_reader #(.Bytes(HeadBytes)) u_head (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (aim),
      .last_byte_i(entry_d + OffsetWidth'(HeadBytes - 1)),
      .found_o    (head_found),
      .field_o    (head)
  );

  fxfix_field_reader #(.Bytes(3)) u_tail (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (aim),
      .last_byte_i(entry_d + (shortest - 1'b1)),
      .found_o    (tail_found),
      .field_o    (tail)
  );

  logic found_q, too_short_q, is_trade_q, seven_decimals_q;
  logic [OffsetWidth-1:0] offset_q;
  logic [63:0] mantissa_q;
  logic [31:0] size_q, security_id_q, orders_q;
  logic [23:0] tail_q;

  always_ff @(posedge clk_i) begin
    if (aim) entry_q <= entry_d;
    if (starts) {length_q, left_q} <= {entry_length_i[OffsetWidth-1:0], entry_count_i};
    else if (tail_found) left_q <= left_q - 1'b1;

    if (head_found) {orders_q, security_id_q, size_q, mantissa_q} <= {head[191:160], head[127:0]};
    found_q          <= rst_ni && tail_found;
    tail_q           <= tail;
    offset_q         <= entry_q;
    is_trade_q       <= message_i.is_trade;
    seven_decimals_q <= message_i.seven_decimals;
    too_short_q      <= starts && entry_length_i < 16'(shortest);
  end

  // Clocks 2 and 3: decode, while the price is scaled.
  logic [7:0] aggressor, trade_action;
  logic has_orders, has_size, trade, bad_trade, was_trade, was_broken, price_is_null;
  logic [63:0] price;
  fxfix_stream_pkg::step_t decoded, delayed;

  assign {trade_action, aggressor} = tail_q[23:8];
  assign has_orders = !orders_q[31] && orders_q != '0 && orders_q != NullOrders;
  assign has_size = !size_q[31] && size_q != '0;
  assign trade = found_q && is_trade_q;
  assign bad_trade = trade && trade_action != ActionDelete && (trade_action > ActionDelete || !has_size);

  always_comb begin
    decoded = '0;
    if (found_q && !is_trade_q) decoded.op = fxfix_stream_pkg::OpFeedEntry;
    if (trade && trade_action == ActionNew) decoded.op = fxfix_stream_pkg::OpTrade;
    decoded.offset = 16'(offset_q);
    decoded.security_id = security_id_q;
    {decoded.entry_type, decoded.action, decoded.level} = tail_q;
    decoded.flags = aggressor == '0 ? fxfix_stream_pkg::TradeWithoutAggressor : '0;
    decoded.fills = has_orders ? orders_q - 32'(aggressor != '0) : '0;
    decoded.second = 64'(size_q);
  end

  fxfix_price_scaler u_price (
      .clk_i,
      .mantissa_i      (mantissa_q),
      .seven_decimals_i(seven_decimals_q),
      .price_o         (price),
      .is_null_o       (price_is_null)
  );

  fxfix_step_delay #(.Depth(2)) u_step (.clk_i, .rst_ni, .step_i(decoded), .step_o(delayed));

  fxfix_delay #(.Width(2), .Depth(2)) u_checks (
      .clk_i, .rst_ni(1'b1), .data_i({trade, bad_trade || too_short_q}), .data_o({was_trade, was_broken}));

  always_comb begin
    step_o = delayed;
    step_o.first = price;
  end

  assign broken_o = was_broken || was_trade && price_is_null;

endmodule
