// Knows CME's templates: describes a message from its SBE header, and checks the header. Latency: 1.
module fxfix_header_decoder (
    input  logic                                     clk_i,
    input  logic                                     rst_ni,
    input  logic                                     found_i,
    input  logic [fxfix_stream_pkg::OffsetWidth-1:0] first_byte_i,
    input  logic [fxfix_stream_pkg::OffsetWidth-1:0] size_i,
    input  logic [                             63:0] header_i,
    output logic                                     found_o,
    output fxfix_stream_pkg::message_t               message_o,  // stays until the next is found
    output logic                                     broken_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;
  localparam int HeaderBytes = 10;  // with the size
  localparam int GroupHeaderBytes = 3;

  logic [15:0] block_length, template_id, schema, version;
  assign {version, schema, template_id, block_length} = header_i;

  fxfix_stream_pkg::message_t message_d;

  always_comb begin
    message_d = '0;
    message_d.first_byte = first_byte_i;
    message_d.last_byte = first_byte_i + size_i - 1'b1;
    message_d.group_byte = first_byte_i + OffsetWidth'(block_length) + OffsetWidth'(HeaderBytes);
    message_d.has_time = 1'b1;
    message_d.has_indicator = 1'b1;
    message_d.indicator_at = 5'd8;
    case (template_id)
      32, 46: {message_d.is_book, message_d.has_group, message_d.has_orders} = '1;
      42, 48: {message_d.is_trade, message_d.has_group, message_d.has_orders} = '1;
      36: {message_d.is_trade, message_d.is_oldest_trade, message_d.has_group} = '1;
      33, 34, 35, 37, 49, 50, 51: {message_d.is_statistic, message_d.has_group} = '1;
      4: begin
        message_d.is_reset  = 1'b1;
        message_d.has_group = size_i != OffsetWidth'(block_length) + OffsetWidth'(HeaderBytes);
      end
      43, 47, 62, 64, 65, 66, 67: ;
      30: message_d.indicator_at = 5'd26;
      39: message_d.indicator_at = 5'd31;
      60: message_d.indicator_at = 5'd20;
      27, 29, 41, 54, 55, 56, 57, 58, 63: {message_d.has_time, message_d.indicator_at} = '0;
      12, 15, 16, 38, 44, 52, 53, 59, 61, 68, 69: {message_d.has_time, message_d.has_indicator} = '0;
      default: {message_d.is_unknown, message_d.has_time, message_d.has_indicator} = 3'b100;
    endcase
    message_d.seven_decimals = template_id == 32 || template_id == 36 || template_id == 42;
  end

  logic [15:0] block_length_q;
  logic [16:0] beside_block_q;  // the message's other bytes; signed
  logic foreign_q;

  always_ff @(posedge clk_i) begin
    found_o <= rst_ni && found_i;
    if (found_i) message_o <= message_d;
    block_length_q <= block_length;
    beside_block_q <= 17'(size_i) - 17'(block_length);
    foreign_q      <= schema != 16'd1 || version < 16'd5;
  end

  logic overruns, lacks_indicator;
  assign overruns = beside_block_q[16] ||
      beside_block_q[15:0] < 16'(message_o.has_group ? HeaderBytes + GroupHeaderBytes : HeaderBytes);
  // Wherever there is a TransactTime, it lies before the indicator.
  assign lacks_indicator = message_o.has_indicator && block_length_q <= 16'(message_o.indicator_at);
  assign broken_o = found_o && (foreign_q || overruns || lacks_indicator);

endmodule
