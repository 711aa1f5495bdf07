// Turns an operation into the items of one frame (opcode, address, dummy clocks, data), and repeats
// the frame of a poll. It counts bytes; the bus's times are the PHY's business.
//
// Promises
//   - Every start_i is answered by one pulse of done_o, timed_out_o or aborted_o, after CS# has
//     risen and the last byte has come back.
//   - An item can be offered every second clock, which keeps four lanes at the full clock busy.
//   - No byte is asked of the chip unless the receive queue will have room for it.
//   - A frame's opcode, address and dummy clocks are always whole, even on abort_i.
//
// Assumes that the operation's settings stand still from start_i until it is answered.
`default_nettype none

module vf_qspi_sequencer #(
    parameter QUEUE_LOG2 = 4  // The receive queue holds 2**QUEUE_LOG2 bytes.
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        start_i,
    input  wire        abort_i,
    input  wire [ 7:0] opcode_i,
    input  wire [ 1:0] opcode_lanes_i,
    input  wire [31:0] addr_i,
    input  wire [ 2:0] addr_bytes_i,
    input  wire [ 1:0] addr_lanes_i,
    input  wire [ 5:0] dummy_i,
    input  wire [ 1:0] data_i,
    input  wire [ 1:0] data_lanes_i,
    input  wire [23:0] length_i,
    input  wire [ 7:0] mask_i,
    input  wire [ 7:0] match_i,
    input  wire [15:0] interval_i,
    input  wire [31:0] timeout_i,
    output reg         done_o,
    output reg         timed_out_o,
    output reg         aborted_o,

    input  wire [7:0] tx_data_i,
    input  wire       tx_valid_i,
    output wire       tx_ready_o,
    output wire       queue_push_o,  // The PHY's byte belongs in the receive queue.
    input  wire       queue_pop_i,

    // To the PHY, which describes these.
    output reg        frame_o,
    output reg        item_valid_o,
    input  wire       item_taken_i,
    output reg  [7:0] item_byte_o,
    output reg  [5:0] item_periods_o,
    output reg  [1:0] item_lanes_o,
    output reg        item_send_o,
    output reg        item_receive_o,
    output reg        item_last_o,
    input  wire       phy_idle_i,
    input  wire       rx_valid_i,
    input  wire [7:0] rx_byte_i
);

  `include "vf_qspi_regs.vh"

  localparam [2:0] IDLE = 0;
  localparam [2:0] OPCODE = 1;  // One clock: no item is pending between frames.
  localparam [2:0] ADDR = 2;
  localparam [2:0] DUMMY = 3;
  localparam [2:0] DATA = 4;
  localparam [2:0] CLOSE = 5;  // Every item is out: the PHY ends the frame.
  localparam [2:0] CHECK = 6;  // One clock: is the operation over, or does a poll repeat?
  localparam [2:0] PAUSE = 7;  // Between two frames of a poll.

  reg [2:0] state_q, state_d;

  // ---- What the operation consists of, known from the clock after start_i ----

  reg has_addr_q, has_dummy_q, has_data_q, has_interval_q, writes_q, reads_q, polls_q;

  always @(posedge clk_i) begin
    has_addr_q     <= |addr_bytes_i;
    has_dummy_q    <= |dummy_i;
    has_data_q     <= data_i == DATA_POLL || (data_i != DATA_NONE && |length_i);
    has_interval_q <= |interval_i;
    writes_q       <= data_i == DATA_WRITE;
    reads_q        <= data_i == DATA_READ;
    polls_q        <= data_i == DATA_POLL;
  end

  // ---- Counters ----
  // Items are two clocks apart or more, so each comparison has a clock of its own.

  reg [         1:0] addr_index_q;  // The address byte that goes next.
  reg [        23:0] count_q;       // Data bytes, from 1.
  reg                last_byte_q;
  reg [        15:0] pause_q;       // Clocks in PAUSE, from 1.
  reg                pause_over_q;
  reg [        31:0] elapsed_q;     // Clocks since start_i.
  reg                expired_q;     // The timeout has passed.
  reg                last_try_q;    // It had when this frame began.
  reg                matched_q;     // Always so, unless the operation is a poll.
  reg                aborting_q;    // abort_i ended the data phase.
  reg [QUEUE_LOG2:0] reserved_q;    // Bytes in the receive queue, or on their way there.
  reg                issued_q;      // A data byte was issued in the last clock.
  reg                popped_q;

  wire idle = state_q == IDLE;
  wire free = !item_valid_o;
  wire may_issue = state_q == DATA && free && !abort_i;
  wire issue_data = may_issue && (writes_q ? tx_valid_i : polls_q || !reserved_q[QUEUE_LOG2]);
  wire issue_header = state_q == OPCODE || (free && (state_q == ADDR || state_q == DUMMY));
  wire reserve = issued_q && reads_q;

  assign tx_ready_o   = may_issue && writes_q;
  assign queue_push_o = rx_valid_i && reads_q;

  always @(posedge clk_i) begin
    if (state_q == OPCODE) addr_index_q <= addr_bytes_i[1:0] - 2'd1;
    else if (state_q == ADDR && free) addr_index_q <= addr_index_q - 2'd1;

    // Each item that is issued compares the number of the next data byte, and then counts on.
    if (start_i) count_q <= 24'd1;
    else if (state_q == OPCODE || issued_q) count_q <= count_q + 24'd1;
    if (state_q == OPCODE || issued_q) last_byte_q <= polls_q || count_q == length_i;

    pause_q      <= state_q == PAUSE ? pause_q + 16'd1 : 16'd1;
    pause_over_q <= state_q == PAUSE && pause_q == interval_i;

    elapsed_q <= idle ? 32'd0 : elapsed_q + 32'd1;
    expired_q <= !idle && (expired_q || elapsed_q == timeout_i);
    if (state_q == OPCODE) last_try_q <= expired_q;

    matched_q  <= !polls_q || ((rx_byte_i ^ match_i) & mask_i) == 8'd0;
    aborting_q <= !idle && (aborting_q || (state_q == DATA && abort_i));

    issued_q <= rst_ni && issue_data;
    popped_q <= rst_ni && queue_pop_i;
    if (!rst_ni) reserved_q <= {(QUEUE_LOG2 + 1) {1'b0}};
    else if (reserve != popped_q) reserved_q <= reserved_q + {{QUEUE_LOG2{popped_q}}, 1'b1};
  end

  // ---- The state machine ----

  // A phase that the operation lacks is left out.
  wire [2:0] after_dummy = has_data_q ? DATA : CLOSE;
  wire [2:0] after_addr = has_dummy_q ? DUMMY : after_dummy;

  always @* begin
    state_d = state_q;
    case (state_q)
      IDLE: if (start_i) state_d = OPCODE;
      OPCODE: state_d = has_addr_q ? ADDR : after_addr;
      ADDR: if (free && addr_index_q == 2'd0) state_d = after_addr;
      DUMMY: if (free) state_d = after_dummy;
      DATA: if (abort_i || (issue_data && last_byte_q)) state_d = CLOSE;
      CLOSE: if (free && phy_idle_i) state_d = CHECK;
      CHECK: state_d = aborting_q || matched_q || last_try_q ? IDLE : PAUSE;
      PAUSE: begin
        if (abort_i) state_d = IDLE;
        else if (pause_over_q || !has_interval_q) state_d = OPCODE;
      end
    endcase
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q      <= IDLE;
      item_valid_o <= 1'b0;
      frame_o      <= 1'b0;
      done_o       <= 1'b0;
      timed_out_o  <= 1'b0;
      aborted_o    <= 1'b0;
    end else begin
      state_q      <= state_d;
      item_valid_o <= issue_header || issue_data || (item_valid_o && !item_taken_i);
      frame_o      <= state_q == OPCODE || (frame_o && !(state_q == CLOSE && free));
      done_o       <= state_q == CHECK && !aborting_q && matched_q;
      timed_out_o  <= state_q == CHECK && !aborting_q && !matched_q && last_try_q;
      aborted_o    <= (state_q == CHECK && aborting_q) || (state_q == PAUSE && abort_i);
    end
  end

  // ---- The item ----

  wire [1:0] lanes = state_q == OPCODE ? opcode_lanes_i :
                     state_q == ADDR ? addr_lanes_i : data_lanes_i;

  always @(posedge clk_i) begin
    if (free) begin
      item_byte_o    <= ({8{state_q == OPCODE}} & opcode_i) |
                        ({8{state_q == ADDR}} & addr_i[8*addr_index_q+:8]) |
                        ({8{state_q == DATA}} & tx_data_i);
      item_periods_o <= state_q == DUMMY ? dummy_i : 6'd8 >> lanes;
      item_lanes_o   <= lanes;
      // Dummy clocks before a WRITE send zeros: the PHY would not take floating lanes back.
      item_send_o    <= state_q == OPCODE || state_q == ADDR || writes_q;
      item_receive_o <= state_q == DATA && !writes_q;
      item_last_o    <= last_byte_q;
    end
  end

endmodule

`default_nettype wire
