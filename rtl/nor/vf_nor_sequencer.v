// Runs a command to its end, and decides when the window may use the chip.
//
// Promises
//   - Every command ends with one done_o pulse, and leaves the chip reading its array.
//   - The window gets the chip only while it reads array data: between commands, while a buffer
//     program waits for its data, and while an erase of another sector is suspended.
//   - A suspend follows a resume by more than gap_us_i, so no window can starve an erase.
//
// The toggle bit alone decides that an operation has ended. RY/BY# only says when a poll is worth
// making: tied high, polling never stops. While it is low a poll still comes every sixteenth of
// the timeout, since a chip that has failed stays busy.
`default_nettype none

module vf_nor_sequencer #(
    parameter POWER_UP_US = 500
) (
    input wire clk_i,
    input wire rst_ni,

    input wire [ 9:0] time_base_i,
    input wire        may_suspend_i,
    input wire [11:0] gap_us_i,
    input wire [11:0] stay_us_i,

    input  wire       start_i,
    input  wire [3:0] op_i,
    input  wire [4:0] timeout_log2_i,
    output wire       busy_o,
    output wire       suspended_o,
    output wire       done_o,
    output reg  [2:0] result_o,

    input  wire data_queued_i,  // The queue holds a whole buffer.
    output reg  flush_o,

    input  wire window_waits_i,
    input  wire other_sector_i,  // The window reads another sector than the command's.
    output reg  window_granted_o,

    output reg  start_op_o,
    output reg  start_read_o,
    output reg  start_suspend_o,
    output reg  start_resume_o,
    output reg  start_reset_o,
    output reg  start_abort_reset_o,
    input  wire script_done_i,
    input  wire toggled_i,
    input  wire q5_i,
    input  wire q1_i,

    input  wire phy_idle_i,
    input  wire chip_ready_i,
    output reg  chip_reset_no
);

  `include "vf_nor_regs.vh"

  localparam [3:0] IDLE = 0, AWAIT_DATA = 1, ISSUE = 2, READ = 3;
  localparam [3:0] FIRST_POLL = 4, SECOND_POLL = 5, AWAIT_CHIP = 6, RECOVER = 7;
  localparam [3:0] SUSPEND = 8, SUSPENDED = 9, RESUME = 10;
  localparam [3:0] DRAIN = 11, RESET_LOW = 12, RESET_HIGH = 13, LAST_WRITE = 14;

  // Trh and Trb2. The long pulse before it has already covered Trp1 and Tready1.
  localparam [11:0] RESET_HIGH_US = 12'd1;

  // A module that does not exist stops the build.
  generate
    if (POWER_UP_US < 0 || POWER_UP_US > 4095) begin : g_check
      vf_nor_error_POWER_UP_US_is_out_of_range error ();
    end
  endgenerate

  reg [3:0] state_q, state_d;
  reg fault_seen_q;  // The last pair of polls showed Q5 or Q1.
  reg suspending_q;  // From the suspend command to the resume command.
  reg window_due_q;  // The window waits, and the erase may be suspended for it.
  reg commanded_q;  // Not the power-up, which ends without done_o.
  wire gap_over, poll_due, expired;

  // The second read of a pair may be array data already, so a fault counts when two pairs show it.
  wire fault = q5_i || (q1_i && op_i == OP_BUFFER_PROGRAM);
  wire polled = state_q == SECOND_POLL && script_done_i;
  wire still_busy = polled && toggled_i && !fault;
  wire failed = polled && toggled_i && fault && fault_seen_q;
  wire data_timed_out = state_q == AWAIT_DATA && !data_queued_i && expired;

  always @* begin
    state_d = state_q;
    case (state_q)
      IDLE: begin
        if (start_i) begin
          case (op_i)
            OP_READ:           state_d = READ;
            OP_BUFFER_PROGRAM: state_d = AWAIT_DATA;
            OP_WAIT:           state_d = FIRST_POLL;
            OP_RESET:          state_d = DRAIN;
            OP_FLUSH:          state_d = IDLE;
            default:           state_d = ISSUE;
          endcase
        end
      end
      AWAIT_DATA: begin
        if (data_queued_i) state_d = ISSUE;
        else if (expired) state_d = IDLE;
      end
      ISSUE: if (script_done_i) state_d = op_i == OP_WRITE ? LAST_WRITE : FIRST_POLL;
      READ: if (script_done_i) state_d = IDLE;
      RECOVER: if (script_done_i) state_d = LAST_WRITE;
      // Software counts times such as tRDP from the end of the command, so the write must be over.
      LAST_WRITE: if (phy_idle_i) state_d = IDLE;

      FIRST_POLL: if (script_done_i) state_d = SECOND_POLL;
      SECOND_POLL: begin
        if (script_done_i) begin
          if (!toggled_i) state_d = suspending_q ? SUSPENDED : IDLE;
          else if (fault) state_d = fault_seen_q ? RECOVER : FIRST_POLL;
          else if (expired) state_d = DRAIN;
          else if (window_due_q) state_d = SUSPEND;
          else state_d = AWAIT_CHIP;
        end
      end
      AWAIT_CHIP: if (chip_ready_i || poll_due || expired || window_due_q) state_d = FIRST_POLL;

      // The erase may end just as it is suspended. The datasheet asks for a resume and a look at
      // the toggle bit after every suspend, which settles that case too.
      SUSPEND, RESUME: if (script_done_i) state_d = FIRST_POLL;
      SUSPENDED: if (gap_over) state_d = RESUME;

      DRAIN: if (phy_idle_i && !window_granted_o) state_d = RESET_LOW;
      RESET_LOW: if (gap_over) state_d = RESET_HIGH;
      RESET_HIGH: if (gap_over) state_d = IDLE;
      default: state_d = DRAIN;
    endcase
  end

  // Each state that needs bus cycles starts their script in its first clock.
  reg in_script_q;
  wire enter = !in_script_q;
  wire scripted = state_q == ISSUE || state_q == READ || state_q == FIRST_POLL ||
                  state_q == SECOND_POLL || state_q == SUSPEND || state_q == RESUME ||
                  state_q == RECOVER;

  always @* begin
    start_op_o = enter && state_q == ISSUE;
    start_read_o = enter && (state_q == READ || state_q == FIRST_POLL || state_q == SECOND_POLL);
    start_suspend_o = enter && state_q == SUSPEND;
    start_resume_o = enter && state_q == RESUME;
    start_reset_o = enter && state_q == RECOVER && result_o == RESULT_FAILED;
    start_abort_reset_o = enter && state_q == RECOVER && result_o != RESULT_FAILED;
  end

  wire wants_other_sector = window_waits_i && other_sector_i;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q          <= DRAIN;
      in_script_q      <= 1'b0;
      commanded_q      <= 1'b0;
      result_o         <= RESULT_OK;
      window_granted_o <= 1'b0;
      chip_reset_no    <= 1'b0;
    end else begin
      state_q <= state_d;
      in_script_q <= scripted && !script_done_i;
      commanded_q <= start_i || (commanded_q && busy_o);
      // A new burst finds the grant low in a suspend, and gets it once its sector is known.
      window_granted_o <= state_q == IDLE || state_q == AWAIT_DATA ||
                          (suspended_o && wants_other_sector);
      if (state_q == RESET_LOW) chip_reset_no <= gap_over;

      if (start_i) result_o <= RESULT_OK;
      else if (failed) result_o <= q5_i ? RESULT_FAILED : RESULT_ABORTED;
      else if (still_busy && expired) result_o <= RESULT_TIMEOUT;
      else if (data_timed_out) result_o <= RESULT_NO_DATA;
    end
  end

  always @(posedge clk_i) begin
    flush_o <= start_i && op_i == OP_FLUSH;
    window_due_q <= wants_other_sector && may_suspend_i && op_i == OP_SECTOR_ERASE && gap_over &&
                    !suspending_q;

    if (state_q == IDLE) fault_seen_q <= 1'b0;
    else if (polled) fault_seen_q <= toggled_i && fault;

    if (state_q == IDLE || state_q == DRAIN || state_q == SUSPENDED) suspending_q <= 1'b0;
    else if (state_q == SUSPEND) suspending_q <= 1'b1;
  end

  assign busy_o      = state_q != IDLE;
  assign done_o      = commanded_q && state_q == IDLE;
  assign suspended_o = state_q == SUSPENDED;

  // The gap timer is loaded in the state before the one that waits for it.
  wire load_reset_high = state_q == RESET_LOW && gap_over;
  wire load_stay = suspending_q && !suspended_o;

  vf_nor_timer timer (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .time_base_i   (time_base_i),
      .gap_load_i    (state_q == DRAIN || load_reset_high || load_stay || state_q == RESUME),
      .gap_us_i      (state_q == DRAIN ? POWER_UP_US[11:0] : state_q == RESET_LOW ? RESET_HIGH_US :
                      state_q == RESUME ? gap_us_i : stay_us_i),
      .gap_over_o    (gap_over),
      .restart_i     (state_q == IDLE || state_q == ISSUE || state_q == RESET_LOW),
      .pause_i       (suspended_o),
      .timeout_log2_i(timeout_log2_i),
      .poll_o        (poll_due),
      .expired_o     (expired)
  );

endmodule

`default_nettype wire
