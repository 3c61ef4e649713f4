// The card's registers, and what it adds to the kernel's results.
//
// card_layout.hpp and kernel.xml say the same, and a test checks that the three agree.
package fxfix_card_pkg;

  // The stamp gives the second to a host that asks for it, which so learns what the card can do.
  localparam logic [15:0] FirstLayout = 16'd1;
  localparam logic [15:0] SecondLayout = 16'd2;

  // The first four are those of every ap_ctrl_hs kernel.
  localparam logic [11:0] RegControl = 12'h00;
  localparam logic [11:0] RegGlobalInterrupt = 12'h04;
  localparam logic [11:0] RegInterruptEnable = 12'h08;
  localparam logic [11:0] RegInterruptStatus = 12'h0c;
  localparam logic [11:0] RegEvents = 12'h10;
  localparam logic [11:0] RegResults = 12'h1c;
  localparam logic [11:0] RegEventCount = 12'h28;
  localparam logic [11:0] RegAnswerRoom = 12'h30;
  localparam logic [11:0] RegBatch = 12'h38;

  localparam int StatusRejected = 0;  // an event, a command or a frame was invalid
  localparam int StatusReadFailed = 1;
  localparam int StatusWriteFailed = 2;
  localparam int StatusNoRoom = 3;  // for an answer
  localparam int StatusMalformed = 4;  // a payload
  localparam int StatusWidth = 5;

  // The last 12 bytes of every result. Members run from the last byte to the first.
  typedef struct packed {
    logic [31:0] event_count;
    logic [31:0] batch;
    logic [15:0] status;
    logic [15:0] layout;
  } stamp_t;

endpackage
