// The kernel's event and result layouts, and the widths and latencies that its modules share.
//
// layout.hpp mirrors event_t and result_t byte for byte. docs/kernel.md says why each width
// suffices.
package fxfix_pkg;

  localparam int SlotWidth = 9;
  localparam int SlotCount = 1 << SlotWidth;

  localparam int OffsetWidth = 47;  // nanoseconds into a window: 39 hours
  localparam int SecondWidth = 18;  // the same span in seconds
  localparam int TwiceMidWidth = 65;  // bid + ask

  localparam int LimbWidth = 64;  // the longest carry chain in a sum
  localparam int WideSumCount = 4;  // sums of two limbs
  localparam int NarrowSumCount = 6;  // sums of one limb

  // Clocks from a module's inputs to its outputs.
  localparam int MultiplyLatency = 6;
  localparam int ClipLatency = 3;
  localparam int SecondLatency = 1 + MultiplyLatency;
  localparam int SpanLatency = 3;
  localparam int TermsLatency = 2 + MultiplyLatency;
  localparam int AccumulateLatency = 3;
  localparam int SumsLatency = AccumulateLatency + 2;
  // verilator lint_off UNUSEDPARAM
  // For whoever must know that the pipeline is empty: from a read taken to its result offered.
  localparam int KernelLatency =
      2 + ClipLatency + SecondLatency + SpanLatency + TermsLatency + SumsLatency;
  // verilator lint_on UNUSEDPARAM

  // Kind 0 pads a batch, and does nothing.
  localparam logic [7:0] KindOpen = 8'd1;
  localparam logic [7:0] KindTrade = 8'd2;
  localparam logic [7:0] KindRetract = 8'd3;
  localparam logic [7:0] KindQuote = 8'd4;
  localparam logic [7:0] KindRead = 8'd5;

  localparam logic [63:0] NoPrice = 64'h7fff_ffff_ffff_ffff;

  // All numbers are two's complement. Members run from the last byte to the first.
  typedef struct packed {
    logic [7:0]  reserved;
    logic [7:0]  kind;
    logic [15:0] slot;
    logic [31:0] fills;
    logic [63:0] second;    // trade: size; quote: ask
    logic [63:0] first;     // open: the window's length; trade: price; quote: bid
    logic [63:0] time_ns;   // open: the window's start
  } event_t;

  typedef struct packed {
    logic [63:0]  seconds;
    logic [63:0]  quotes;
    logic [63:0]  quoted_ns;
    logic [63:0]  fills;
    logic [63:0]  trades;
    logic [63:0]  volume;
    logic [127:0] twice_mid_by_second;
    logic [127:0] twice_mid_by_quote;
    logic [127:0] twice_mid_by_time;
    logic [127:0] notional;
  } sums_t;

  localparam int SumsWidth = (2 * WideSumCount + NarrowSumCount) * LimbWidth;

  localparam int FaultOverflow = 0;
  localparam int FaultDisorder = 1;
  localparam int FaultWidth = 2;

  typedef struct packed {
    logic [95:0]          reserved;
    logic [15:0]          faults;
    logic [15:0]          slot;
    logic [SumsWidth-1:0] sums;
  } result_t;

  // A decoded event kind. At most one flag is set, and none in an idle clock.
  typedef struct packed {
    logic open;
    logic trade;
    logic retract;
    logic quote;
    logic read;
    logic [SlotWidth-1:0] slot;
  } op_t;

  localparam int OpWidth = 5 + SlotWidth;

endpackage
