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

    output reg  active_o,
    output reg  halted_o,
    output reg  done_o,
    output reg  timeout_o,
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
    output reg        status_valid_o,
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

  // The head of the queue is judged while the instruction before it ends, or a clock later.
  reg head_judged_q;
  reg head_legal_q;
  reg poll_q;
  reg transfer_q;  // A WRITE or a READ, whose operand counts cycles.
  reg notify_q;
  reg [7:0] pause_q;

  assign instr_ready_o = head_judged_q && !active_o && !halted_o;
  wire fetch = instr_ready_o && head_legal_q;
  assign invalid_o = instr_ready_o && !head_legal_q;

  always @(posedge clk_i) begin
    head_judged_q <= rst_ni && !clear_i && instr_valid_i && !instr_ready_o && result_room_i;
    head_legal_q  <= legal;
    if (!active_o) begin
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
      pause_q       <= operand[15:8];
      notify_q      <= instr_i[INSTR_NOTIFY_BIT];
    end
  end

  // ---- Requests ---------------------------------------------------------------------------------
  //
  // A request is made in one clock and taken in the next at the earliest, which is as fast as a
  // strobe can toggle. On a 16-bit bus the low byte comes in during that second clock.

  reg        issuing_q;  // The instruction has requests left to make.
  reg        pausing_q;  // Between the reads of a POLL.
  reg        poll_missed_q;
  reg [15:0] cycles_q;   // Left of a transfer; in a pause, clocks.
  reg [15:0] data_q;
  reg [ 7:0] low_byte_q;
  reg        needs_low_byte_q;

  wire last_cycle = cycles_q == 16'd1;
  wire may_issue = issuing_q && !phy_valid_o;
  wire issue = may_issue && (phy_write_o ? write_valid_i && !needs_low_byte_q :
                             !transfer_q || read_room_i);

  assign write_ready_o = issuing_q && phy_write_o && (needs_low_byte_q || !phy_valid_o);
  assign phy_data_o = data_q[IO_WIDTH-1:0];
  wire unused_high_byte = ^data_q[15:8];

  always @(posedge clk_i) begin
    if (!active_o) begin
      cycles_q         <= operand;
      data_q           <= {8'd0, operand[7:0]};
      needs_low_byte_q <= wide && IO_WIDTH == 16;
    end else begin
      if (poll_missed_q) cycles_q <= {pause_q, 8'd1};
      else if (issue || pausing_q) cycles_q <= cycles_q - 16'd1;
      if (may_issue && phy_write_o)
        data_q <= wide_o ? {write_data_i, low_byte_q} : {8'd0, write_data_i};
      if (write_valid_i && write_ready_o) needs_low_byte_q <= wide_o && !needs_low_byte_q;
    end
    if (needs_low_byte_q) low_byte_q <= write_data_i;
  end

  // ---- Samples ----------------------------------------------------------------------------------

  reg [5:0] pending_q;  // Reads that were requested and have not been sampled.
  reg       issued_read_q;

  wire polled = phy_sample_valid_i && poll_q;
  wire has_bits = (phy_sample_i & data_q[7:0]) == data_q[7:0];

  assign read_valid_o = phy_sample_valid_i && !poll_q;
  assign read_last_o  = !issuing_q && !issued_read_q && pending_q == 6'd1;

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      pending_q      <= 6'd0;
      issued_read_q  <= 1'b0;
      poll_missed_q  <= 1'b0;
      status_valid_o <= 1'b0;
    end else begin
      if (issued_read_q != phy_sample_valid_i) pending_q <= pending_q + {{5{!issued_read_q}}, 1'b1};
      issued_read_q  <= issue && phy_read_o;
      poll_missed_q  <= polled && !has_bits;
      status_valid_o <= polled && has_bits || status_valid_o && !status_ready_i;
    end
    if (polled) status_o <= phy_sample_i;
  end

  // ---- The watchdog -----------------------------------------------------------------------------

  reg [32:0] watchdog_q;  // The top bit is the borrow: time is up.
  reg        progress_q;

  wire expired = watchdog_q[32] && !progress_q;
  wire give_up = expired && (poll_missed_q || phy_wait_o && phy_valid_o);

  always @(posedge clk_i) begin
    progress_q <= !active_o || issue && !poll_q;
    if (progress_q) watchdog_q <= {1'b0, timeout_i};
    else if (!watchdog_q[32]) watchdog_q <= watchdog_q - 33'd1;
  end

  // ---- The life of an instruction ---------------------------------------------------------------

  wire finished = !phy_read_o ? active_o && !issuing_q && !phy_valid_o :
                  status_valid_o && status_ready_i || read_valid_o && read_last_o;

  always @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      active_o    <= 1'b0;
      issuing_q   <= 1'b0;
      pausing_q   <= 1'b0;
      phy_valid_o <= 1'b0;
      halted_o    <= 1'b0;
      done_o      <= 1'b0;
      timeout_o   <= 1'b0;
      stalled_o   <= 1'b0;
    end else begin
      active_o    <= fetch || active_o && !finished && !give_up;
      phy_valid_o <= issue || phy_valid_o && !phy_ready_i && !give_up;
      if (issue) issuing_q <= transfer_q && !last_cycle;
      else issuing_q <= issuing_q || fetch || pausing_q && last_cycle;
      pausing_q <= poll_missed_q && !expired || pausing_q && !last_cycle;
      halted_o  <= halted_o || halt_i || invalid_o || give_up;
      done_o    <= finished && notify_q;
      timeout_o <= give_up;
      stalled_o <= expired && transfer_q && issuing_q;
    end
  end

endmodule

`default_nettype wire
