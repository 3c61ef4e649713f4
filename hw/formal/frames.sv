// The unpacker gives every word of every frame once and in order, with the right sideband, whatever
// memory holds. It wastes no clock, and tells a batch that ends within a frame from one that does not.
module frames (
    input logic         clk_i,
    input logic         offer_i,
    input logic         end_i,
    input logic         tready_i,
    input logic [127:0] next_i
);

  // Of a word, the unpacker reads a header's length, tuser and tdest. A bit of each must do.
  localparam logic [31:0] Free = 32'h0101_001f;

  logic rst_nq = 1'b0;
  logic [255:0] memory_q;  // a ring of two beats
  logic half_q, valid_q, ended_q, ready, cut, tvalid, tlast;
  logic [31:0] tdata;
  logic [7:0] tkeep, tdest;
  logic [1:0] tuser;

  fxfix_unpacker #(.WordWidth(32), .BytesWidth(5)) u_unpacker (
      .clk_i,
      .rst_ni       (rst_nq),
      .valid_i      (valid_q),
      .ready_o      (ready),
      .beat_i       (memory_q[128*half_q+:128]),
      .ended_i      (ended_q),
      .cut_o        (cut),
      .m_axis_tvalid(tvalid),
      .m_axis_tready(tready_i),
      .m_axis_tdata (tdata),
      .m_axis_tkeep (tkeep),
      .m_axis_tlast (tlast),
      .m_axis_tdest (tdest),
      .m_axis_tuser (tuser)
  );

  always_ff @(posedge clk_i) begin
    rst_nq  <= 1'b1;
    valid_q <= rst_nq && (valid_q && !ready || offer_i && !end_i && !ended_q);
    ended_q <= rst_nq && (ended_q || end_i && !valid_q);
    half_q  <= rst_nq && half_q != (valid_q && ready);
    if (!rst_nq || valid_q && ready && half_q) memory_q[127:0] <= next_i & {4{Free}};
    if (!rst_nq || valid_q && ready && !half_q) memory_q[255:128] <= next_i & {4{Free}};
  end

  // The reference walks the ring word by word, and knows nothing of beats. It takes a step in every
  // clock in which a beat is on offer and the output has room.
  logic [2:0] at_q, body_at;
  logic [4:0] left_q, left;
  logic [31:0] header;
  logic [7:0] keep;
  logic [50:0] due_q;
  logic is_due_q, steps, is_cut, was_cut_q;

  assign steps = valid_q && (!is_due_q || tready_i);
  assign header = memory_q[32*at_q+:32];
  assign body_at = at_q + 3'(left_q == '0);
  assign left = left_q == '0 ? header[4:0] : left_q;
  assign keep = left >= 8 ? 8'hff : (8'd1 << left) - 8'd1;
  assign is_cut = left_q != '0 || at_q[2] != half_q && header[4:0] != '0;

  always_ff @(posedge clk_i) begin
    was_cut_q <= rst_nq && ended_q && is_cut;
    is_due_q  <= rst_nq && (steps ? left != '0 : is_due_q && !tready_i);
    if (!rst_nq) begin
      {at_q, left_q} <= '0;
    end else if (steps) begin
      at_q <= body_at + 3'(left != '0);
      left_q <= left > 8 ? left - 5'd8 : '0;
      due_q[50:10] <= {memory_q[32*body_at+:32], keep, left <= 8};
      if (left_q == '0) due_q[9:0] <= {header[31:24], header[17:16]};
    end
  end

  always_comb begin
    if (rst_nq) begin
      TakesEachBeatWhenItIsUsedUp : assert (body_at[2] == half_q);
      OffersExactlyWhatIsDue : assert (tvalid == is_due_q);
      GivesTheRightWord : assert (!tvalid || {tdata, tkeep, tlast, tdest, tuser} == due_q);
      KnowsACutFrame : assert (cut == was_cut_q);
      EndsAFrameWhoseHeaderWasInTheBeatBefore : cover (steps && at_q == 3 && left_q == '0 && left == 5);
      WaitsWithALastWord : cover (tvalid && tlast && !tready_i && tkeep == 8'h07);
      IsCutAfterAHeader : cover (cut && left_q == '0);
    end
  end

endmodule
