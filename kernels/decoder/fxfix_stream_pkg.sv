// What the decoder's modules hand each other. stream_layout.hpp mirrors command_t and the capacities,
// and docs/offload.md says what each command and message does.
// verilator lint_off UNUSEDPARAM
// The kernel alone is built from the same list of sources.
package fxfix_stream_pkg;

  localparam int SlotWidth = 9;  // as in fxfix_pkg, which Yosys cannot name from here
  localparam int InstrumentWidth = 10;
  localparam int ChannelWidth = 7;
  localparam int WayWidth = 2;
  localparam int RowWidth = 10;
  localparam int BookDepth = 10;
  localparam int ImpliedDepth = 2;

  localparam int MaxBeats = 512;  // of a payload
  localparam int OffsetWidth = 13;  // of a byte in a payload, with room for a length to be added

  // Clocks from a beat to what the walker makes of it.
  localparam int WalkLatency = 9;

  // A level of a book is a price, this, or fxfix_pkg::NoPrice if it is empty.
  localparam logic [63:0] UnknownPrice = 64'h8000_0000_0000_0000;

  // One clock of the stream. Nothing else means anything while valid is low.
  typedef struct packed {
    logic                   valid;
    logic                   last;
    logic [OffsetWidth-4:0] index;  // in its packet; it stops at MaxBeats
    logic [3:0]             bytes;  // 0 from MaxBeats on
    logic [63:0]            data;
  } beat_t;

  localparam int BeatWidth = 2 + OffsetWidth - 3 + 4 + 64;

  // A message's place in its payload, and what its template says of it.
  typedef struct packed {
    logic [OffsetWidth-1:0] first_byte;
    logic [OffsetWidth-1:0] last_byte;
    logic [OffsetWidth-1:0] group_byte;     // the first after the block
    logic [4:0]             indicator_at;   // in the block
    logic                   has_indicator;
    logic                   has_time;
    logic                   has_group;      // that is read, or must fit
    logic                   has_orders;     // in a second group, perhaps
    logic                   is_book;
    logic                   is_trade;
    logic                   is_oldest_trade;
    logic                   is_statistic;
    logic                   is_reset;
    logic                   is_unknown;
    logic                   seven_decimals;
  } message_t;

  localparam int MessageWidth = 3 * OffsetWidth + 5 + 11;

  // Members run from the last byte to the first.
  typedef struct packed {
    logic [7:0]  flags;
    logic [7:0]  kind;
    logic [15:0] slot;
    logic [15:0] reserved;
    logic [15:0] offset;
    logic [7:0]  level;
    logic [7:0]  action;
    logic [7:0]  entry_type;
    logic [7:0]  way;
    logic [7:0]  depth;
    logic [7:0]  channel;
    logic [15:0] instrument;
    logic [63:0] value;
    logic [63:0] time_ns;
  } command_t;

  // What a step does. From OpStart on, the number is a command's kind.
  localparam int OpWidth = 6;
  localparam logic [OpWidth-1:0] OpNone = 6'd0;
  localparam logic [OpWidth-1:0] OpEvent = 6'd1;  // for the kernel, as it is
  localparam logic [OpWidth-1:0] OpPayload = 6'd2;  // a payload's place among the commands
  localparam logic [OpWidth-1:0] OpTrade = 6'd3;
  localparam logic [OpWidth-1:0] OpFeedEntry = 6'd4;  // a book entry that names a SecurityID
  localparam logic [OpWidth-1:0] OpReset = 6'd5;
  localparam logic [OpWidth-1:0] OpQuote = 6'd6;  // a report that has changed the standing quote
  localparam logic [OpWidth-1:0] OpStart = 6'd16;
  localparam logic [OpWidth-1:0] OpWatch = 6'd17;
  localparam logic [OpWidth-1:0] OpUnwatch = 6'd18;
  localparam logic [OpWidth-1:0] OpAssign = 6'd19;
  localparam logic [OpWidth-1:0] OpAttach = 6'd20;
  localparam logic [OpWidth-1:0] OpDetach = 6'd21;
  localparam logic [OpWidth-1:0] OpForget = 6'd22;
  localparam logic [OpWidth-1:0] OpEntry = 6'd23;
  localparam logic [OpWidth-1:0] OpMark = 6'd24;
  localparam logic [OpWidth-1:0] OpReport = 6'd25;
  localparam logic [OpWidth-1:0] OpWithdraw = 6'd26;
  localparam logic [OpWidth-1:0] OpAdvance = 6'd27;
  localparam logic [OpWidth-1:0] OpDoubt = 6'd28;
  localparam logic [OpWidth-1:0] OpEndEvent = 6'd29;
  localparam logic [OpWidth-1:0] OpUnmark = 6'd30;
  localparam logic [OpWidth-1:0] OpRunTo = 6'd31;
  localparam logic [OpWidth-1:0] OpSkipTo = 6'd32;

  // A step's flags, by its op.
  localparam logic [7:0] StartBySendingTime = 8'h01;
  localparam logic [7:0] StartTradesWithoutAggressor = 8'h02;
  localparam logic [7:0] StartImpliedQuotes = 8'h04;
  localparam logic [7:0] AttachWithQuote = 8'h01;
  localparam logic [7:0] PayloadHeld = 8'h01;
  localparam logic [7:0] PayloadMalformed = 8'h02;
  localparam logic [7:0] AdvanceNeverBack = 8'h01;
  localparam logic [7:0] TradeWithoutAggressor = 8'h01;
  localparam logic [7:0] ResetEndsEvent = 8'h01;

  // A command, or one step of a payload. Each stage fills in what it knows, and passes the step on or
  // drops it. Synthesis removes the members that no later stage reads.
  typedef struct packed {
    logic [OpWidth-1:0]         op;
    logic [15:0]                offset;
    logic [31:0]                security_id;
    logic [WayWidth-1:0]        way;
    logic [InstrumentWidth-1:0] instrument;
    logic [ChannelWidth-1:0]    channel;
    logic [3:0]                 depth;
    logic [7:0]                 entry_type;
    logic [7:0]                 action;
    logic [7:0]                 level;
    // The rest is laid out as an event.
    logic [7:0]                 flags;
    logic [7:0]                 kind;
    logic [15:0]                slot;
    logic [31:0]                fills;
    logic [63:0]                second;   // size, or ask
    logic [63:0]                first;    // price, bid, widest spread, or SendingTime
    logic [63:0]                time_ns;
  } step_t;

  localparam int EventWidth = 256;
  localparam int StepWidth =
      OpWidth + 48 + WayWidth + InstrumentWidth + ChannelWidth + 28 + EventWidth;

  // An event for a list of slots, or a new link in such a list, or both.
  typedef struct packed {
    logic                  attaches;
    logic [SlotWidth-1:0]  link;           // to the slot that was first until now
    logic [63:0]           widest_spread;
    logic                  sends;
    logic                  is_quote;       // of the decoder's own, so the spread applies
    logic [SlotWidth-1:0]  more_slots;     // after the event's own
    logic [EventWidth-1:0] first_event;
  } delivery_t;

  localparam int DeliveryWidth = 3 + 2 * SlotWidth + 64 + EventWidth;

endpackage
// verilator lint_on UNUSEDPARAM
