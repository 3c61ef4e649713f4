// Steps from message to message by their sizes, and picks out each one's header. Latency: 1.
//
// A message has ten bytes or more, so a beat completes at most one size and one header.
module fxfix_framer (
    input  logic                                     clk_i,
    input  logic                                     rst_ni,
    input  fxfix_stream_pkg::beat_t                  beat_i,
    // The beat completed a header.
    output logic                                     found_o,
    output logic [fxfix_stream_pkg::OffsetWidth-1:0] first_byte_o,
    output logic [fxfix_stream_pkg::OffsetWidth-1:0] size_o,
    output logic [                             63:0] header_o,
    // A size is impossible, or the messages do not fill the payload.
    output logic                                     broken_o
);

  localparam int OffsetWidth = fxfix_stream_pkg::OffsetWidth;
  localparam logic [OffsetWidth-1:0] FirstSizeEnd = 13;  // the packet's header has 12 bytes

  logic begins, size_found, header_found;
  logic [15:0] size;
  logic [63:0] header;
  logic [OffsetWidth-1:0] size_end_d, size_end_q;  // the last byte of the next message's size

  assign begins = beat_i.valid && beat_i.index == '0;
  assign size_end_d = begins ? FirstSizeEnd : size_end_q + size[OffsetWidth-1:0];

  fxfix_field_reader #(.Bytes(2)) u_size (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (begins || size_found),
      .last_byte_i(size_end_d),
      .found_o    (size_found),
      .field_o    (size)
  );

  fxfix_field_reader #(.Bytes(8)) u_header (
      .clk_i,
      .rst_ni,
      .beat_i,
      .aim_i      (size_found),
      .last_byte_i(size_end_q + OffsetWidth'(8)),
      .found_o    (header_found),
      .field_o    (header)
  );

  logic [OffsetWidth-1:0] first_byte_q, size_q, length_q;
  logic bad_size_q, ended_q;

  always_ff @(posedge clk_i) begin
    if (begins || size_found) size_end_q <= size_end_d;
    if (size_found) {first_byte_q, size_q} <= {size_end_q - 1'b1, size[OffsetWidth-1:0]};
    // Refusing what cannot fit a payload also keeps the offsets from wrapping.
    bad_size_q   <= size_found && (size < 16'd10 || size >= 16'(8 * fxfix_stream_pkg::MaxBeats));
    ended_q      <= beat_i.valid && beat_i.last;
    length_q     <= {beat_i.index, 3'b000} + OffsetWidth'(beat_i.bytes);

    found_o      <= rst_ni && header_found;
    first_byte_o <= first_byte_q;
    size_o       <= size_q;
    header_o     <= header;
  end

  assign broken_o =
      bad_size_q || ended_q && (size_end_q != length_q + 1'b1 || size_end_q == FirstSizeEnd);

endmodule
