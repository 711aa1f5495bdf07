// Runs instructions one at a time, as requests to the PHY.
//
// Promises
//   - A data cycle every second clock, on 8 or 16 bits, while the streams keep up.
//   - No instruction starts after a timeout, an invalid instruction or halt_i, until clear_i.
//   - A WAIT or POLL ends or times out; any other instruction that stands still raises stalled_o.
//
// Assumes that read_room_i leaves room for the 33 words that can be on their way from the PHY.
`default_nettype none

module vf_onfi_sequencer #(
    parameter IO_WIDTH = 8,
    parameter CHIPS    = 1
) (
    input wire clk_i,
    input wire rst_ni,
    input wire clear_i,

    input  wire [31:0] instr_i,
    input  wire        instr_valid_i,
    output wire        instr_ready_o,

    input wire [31:0] timeout_i,
    input wire        ecc_ok_i,
    input wire        halt_i,

    output wire active_o,
    output reg  halted_o,
    output reg  done_o,
    output reg  timed_out_o,
    output wire invalid_o,
    output reg  stalled_o,

    // How the data of the current instruction is to be treated.
    output reg wide_o,
    output reg ecc_o,

    input  wire [7:0] write_data_i,
    input  wire       write_valid_i,
    output wire       write_ready_o,

    // The data itself is the PHY's sample.
    output wire read_valid_o,
    output wire read_last_o,
    input  wire read_room_i,

    output reg  [7:0] status_o,
    output wire       status_valid_o,
    input  wire       status_ready_i,
    input  wire       result_room_i,

    output reg                 phy_valid_o,
    input  wire                phy_ready_i,
    output reg                 phy_command_o,
    output reg                 phy_address_o,
    output reg                 phy_write_o,
    output reg                 phy_read_o,
    output reg                 phy_wait_o,
    output reg                 phy_select_o,
    output reg                 phy_enable_o,
    output reg                 phy_protect_o,
    output wire [IO_WIDTH-1:0] phy_data_o,
    input  wire                phy_sample_valid_i,
    input  wire [         7:0] phy_sample_i
);

  `include "vf_onfi_regs.vh"

  localparam [2:0] IDLE = 0;
  localparam [2:0] ISSUE = 1;  // The instruction has requests left to make.
  localparam [2:0] FINISH = 2;  // The PHY has yet to take the last one. A WAIT waits here.
  localparam [2:0] DRAIN = 3;  // The last samples of a READ are on their way.
  localparam [2:0] POLL_READ = 4;  // The status byte is on its way.
  localparam [2:0] POLL_RETRY = 5;  // It did not match.
  localparam [2:0] POLL_PAUSE = 6;
  localparam [2:0] POLL_RESULT = 7;  // It matched, and goes to the result queue.

  reg [2:0] state_q, state_d;

  wire idle = state_q == IDLE;
  assign active_o = !idle;

  // ---- Decoding ---------------------------------------------------------------------------------

  localparam [31:0] DEFINED_BITS = ((1 << INSTR_OP_BITS) - 1) << INSTR_OP_LSB |
      1 << INSTR_NOTIFY_BIT | 1 << INSTR_ECC_BIT | 1 << INSTR_WIDE_BIT |
      ((1 << INSTR_OPERAND_BITS) - 1) << INSTR_OPERAND_LSB;
  localparam [3:0] FITTED_CHIPS = (1 << CHIPS) - 1;

  wire [ 3:0] op = instr_i[INSTR_OP_LSB+:INSTR_OP_BITS];
  wire [15:0] operand = instr_i[INSTR_OPERAND_LSB+:INSTR_OPERAND_BITS];
  wire        wide = instr_i[INSTR_WIDE_BIT];
  wire        ecc = instr_i[INSTR_ECC_BIT];
  wire        plain = !wide && !ecc;

  reg         legal;
  always @* begin
    case (op)
      OP_COMMAND, OP_ADDRESS: legal = plain && operand[15:8] == 8'd0;
      OP_POLL: legal = plain;
      OP_WRITE, OP_READ: legal = operand != 16'd0 && (!wide || IO_WIDTH == 16) && (!ecc || ecc_ok_i);
      OP_WAIT: legal = plain && operand == 16'd0;
      OP_SELECT, OP_DESELECT: legal = plain && operand[15:2] == 14'd0 && FITTED_CHIPS[operand[1:0]];
      OP_PROTECT: legal = plain && operand[15:1] == 15'd0;
      default: legal = 1'b0;
    endcase
    if ((instr_i & ~DEFINED_BITS) != 32'd0) legal = 1'b0;
  end

  // The head of the queue is checked while the instruction before it ends, or a clock later.
  reg       head_valid_q;
  reg       head_legal_q;
  reg       transfer_q;  // A WRITE or a READ, whose operand counts cycles.
  reg       poll_q;
  reg [7:0] mask_q;      // The bits that a POLL waits for.
  reg [7:0] interval_q;  // Its pause between reads, in units of 256 clocks.
  reg       notify_q;

  assign instr_ready_o = head_valid_q && idle && !halted_o;
  wire fetch = instr_ready_o && head_legal_q;
  assign invalid_o = instr_ready_o && !head_legal_q;

  always @(posedge clk_i) begin
    head_valid_q <= rst_ni && !clear_i && instr_valid_i && !instr_ready_o && result_room_i;
    head_legal_q <= legal;
    if (idle) begin
      phy_command_o <= op == OP_COMMAND;
      phy_address_o <= op == OP_ADDRESS;
      phy_write_o   <= op == OP_WRITE;
      phy_read_o    <= op == OP_READ || op == OP_POLL;
      phy_wait_o    <= op == OP_WAIT;
      phy_select_o  <= op == OP_SELECT || op == OP_DESELECT;
      phy_enable_o  <= op == OP_SELECT;
      phy_protect_o <= op == OP_PROTECT;
      poll_q        <= op == OP_POLL;
      transfer_q    <= op == OP_WRITE || op == OP_READ;
      wide_o        <= wide && IO_WIDTH == 16;
      ecc_o         <= ecc;
      mask_q        <= operand[7:0];
      interval_q    <= operand[15:8];
      notify_q      <= instr_i[INSTR_NOTIFY_BIT];
    end
  end

  // ---- Requests ---------------------------------------------------------------------------------
  //
  // A request is made in one clock and taken in the next at the earliest, which is as fast as a
  // strobe can toggle. On a 16-bit bus the low byte comes in during that second clock.

  reg [15:0] cycles_q;  // Bus cycles of a transfer that have not been requested.
  reg [15:0] data_q;
  reg [ 7:0] low_byte_q;
  reg        needs_low_byte_q;

  wire may_issue = state_q == ISSUE && !phy_valid_o;
  wire stream_ready = phy_write_o ? write_valid_i && !needs_low_byte_q : !transfer_q || read_room_i;
  wire issue = may_issue && stream_ready;
  wire last_request = !transfer_q || cycles_q == 16'd1;

  assign write_ready_o = state_q == ISSUE && phy_write_o && (needs_low_byte_q || !phy_valid_o);
  assign phy_data_o = data_q[IO_WIDTH-1:0];
  wire unused_high_byte = ^data_q[15:8];

  always @(posedge clk_i) begin
    if (idle) begin
      cycles_q         <= operand;
      data_q           <= {8'd0, operand[7:0]};
      needs_low_byte_q <= wide && IO_WIDTH == 16;
    end else begin
      if (issue) cycles_q <= cycles_q - 16'd1;
      if (may_issue && phy_write_o)
        data_q <= wide_o ? {write_data_i, low_byte_q} : {8'd0, write_data_i};
      if (write_valid_i && write_ready_o) needs_low_byte_q <= wide_o && !needs_low_byte_q;
    end
    if (needs_low_byte_q) low_byte_q <= write_data_i;
  end

  // ---- Samples ----------------------------------------------------------------------------------

  reg       issued_read_q;  // A read was requested in the last clock.
  reg [5:0] pending_q;      // Earlier reads that have not been sampled.

  wire matched = (phy_sample_i & mask_q) == mask_q;

  assign read_valid_o   = phy_sample_valid_i && !poll_q;
  assign read_last_o    = state_q != ISSUE && !issued_read_q && pending_q == 6'd1;
  assign status_valid_o = state_q == POLL_RESULT;

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      issued_read_q <= 1'b0;
      pending_q     <= 6'd0;
    end else begin
      issued_read_q <= issue && phy_read_o;
      // Up for a request, down for a sample.
      if (issued_read_q != phy_sample_valid_i) pending_q <= pending_q + {{5{!issued_read_q}}, 1'b1};
    end
    if (phy_sample_valid_i && poll_q) status_o <= phy_sample_i;
  end

  // ---- Timers -----------------------------------------------------------------------------------

  reg [15:0] pause_q;     // Clocks spent in POLL_PAUSE.
  reg [32:0] watchdog_q;  // Clocks until the timeout. The top bit is the borrow: time is up.
  reg        progress_q;  // Restarts the watchdog. The reads of a POLL do not.

  wire pause_over = pause_q[15:8] == interval_q;
  wire expired = watchdog_q[32] && !progress_q;

  always @(posedge clk_i) begin
    pause_q    <= state_q == POLL_PAUSE ? pause_q + 16'd1 : 16'd0;
    progress_q <= idle || (issue && !poll_q);
    if (progress_q) watchdog_q <= {1'b0, timeout_i};
    else if (!watchdog_q[32]) watchdog_q <= watchdog_q - 33'd1;
  end

  // ---- The state machine ------------------------------------------------------------------------

  wire last_sample = read_valid_o && read_last_o;
  wire wait_expired = phy_wait_o && phy_valid_o && expired;

  always @* begin
    state_d = state_q;
    case (state_q)
      IDLE: if (fetch) state_d = ISSUE;
      ISSUE: if (issue && last_request) state_d = poll_q ? POLL_READ : phy_read_o ? DRAIN : FINISH;
      FINISH: if (!phy_valid_o || wait_expired) state_d = IDLE;
      DRAIN: if (last_sample) state_d = IDLE;
      POLL_READ: if (phy_sample_valid_i) state_d = matched ? POLL_RESULT : POLL_RETRY;
      POLL_RETRY: state_d = expired ? IDLE : POLL_PAUSE;
      POLL_PAUSE: if (pause_over) state_d = ISSUE;
      POLL_RESULT: if (status_ready_i) state_d = IDLE;
    endcase
  end

  wire done = (state_q == FINISH && !phy_valid_o) || (state_q == DRAIN && last_sample) ||
              (state_q == POLL_RESULT && status_ready_i);
  wire timed_out = wait_expired || (state_q == POLL_RETRY && expired);

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      state_q     <= IDLE;
      phy_valid_o <= 1'b0;
      halted_o    <= 1'b0;
      done_o      <= 1'b0;
      timed_out_o <= 1'b0;
      stalled_o   <= 1'b0;
    end else begin
      state_q     <= state_d;
      phy_valid_o <= issue || (phy_valid_o && !phy_ready_i && !wait_expired);
      // Not a state: after halt_i the current instruction still runs to its end.
      halted_o    <= halted_o || halt_i || invalid_o || timed_out;
      done_o      <= done && notify_q;
      timed_out_o <= timed_out;
      stalled_o   <= state_q == ISSUE && transfer_q && expired;
    end
  end

endmodule

`default_nettype wire
