// Sends the bus cycles of one command, as the datasheet's table of command definitions lists them.
//
// Promises
//   - One done_o pulse for each start pulse: when the PHY has taken the last write, or when the
//     read's data is in read_data_o.
//   - A request every third clock, which keeps up with the PHY's shortest write.
//   - After a buffer program, reads go to the last address that it loaded.
//
// Assumes one start pulse at a time, steady inputs while rewind_i is low, and that the queue holds
// all of a buffer's data before the buffer program starts.
`default_nettype none

module vf_nor_script (
    input wire clk_i,
    input wire rst_ni,

    input wire        byte_mode_i,
    input wire [ 3:0] op_i,
    input wire [25:0] address_i,
    input wire [15:0] write_data_i,
    input wire [ 6:0] count_i,
    input wire        rewind_i,      // Between commands.

    input  wire start_op_i,           // The cycles of op_i, OP_WRITE to OP_CHIP_ERASE.
    input  wire start_read_i,
    input  wire start_suspend_i,
    input  wire start_resume_i,
    input  wire start_reset_i,
    input  wire start_abort_reset_i,
    output reg  done_o,

    output reg [15:0] read_data_o,
    output reg        toggled_o,    // Q6 differs between the last two reads.

    input  wire [15:0] queue_data_i,
    output wire        queue_pop_o,

    output reg         req_read_o,
    output reg         req_write_o,
    output wire [25:0] req_addr_o,
    output reg  [15:0] req_data_o,
    input  wire        read_ready_i,
    input  wire        write_ready_i,
    input  wire        rsp_valid_i,
    input  wire [15:0] rsp_data_i
);

  `include "vf_nor_regs.vh"

  // Word mode drops bit 0, which makes these 555h and 2AAh.
  localparam [25:0] FIRST_UNLOCK_ADDRESS = 26'hAAA, SECOND_UNLOCK_ADDRESS = 26'h555;

  localparam [4:0] NONE = 0, READ = 1, WORD = 2, UNLOCK_1 = 3, UNLOCK_2 = 4, PROGRAM = 5;
  localparam [4:0] BUFFER_LOAD = 6, BUFFER_COUNT = 7, BUFFER_DATA = 8, BUFFER_CONFIRM = 9;
  localparam [4:0] ERASE_SETUP = 10, UNLOCK_3 = 11, UNLOCK_4 = 12, CHIP_ERASE = 13;
  localparam [4:0] ERASE_OR_RESUME = 14, SUSPEND = 15, RESET = 16;

  reg [4:0] step_q, step_d;
  reg [15:0] data;
  reg began_q;  // The step's first clock.
  reg ended_q;  // The step's last clock.
  reg aborting_q;
  reg at_first_unlock_q, at_second_unlock_q;
  reg [7:0] offset_q;  // The low address bits: a buffer program wraps within 256 bytes.
  reg [7:0] words_q;  // Buffer words after the next one, less one: negative for the last word.

  wire start = start_op_i || start_read_i || start_suspend_i || start_resume_i || start_reset_i ||
               start_abort_reset_i;
  wire last_word = words_q[7];

  always @* begin
    step_d = NONE;
    data   = 16'h0000;
    case (step_q)
      NONE: begin
        if (start_read_i) step_d = READ;
        else if (start_suspend_i) step_d = SUSPEND;
        else if (start_resume_i) step_d = ERASE_OR_RESUME;
        else if (start_reset_i) step_d = RESET;
        else if (op_i == OP_WRITE) step_d = WORD;
        else step_d = UNLOCK_1;
      end
      WORD: data = write_data_i;
      UNLOCK_1: {data, step_d} = {16'hAA, UNLOCK_2};
      UNLOCK_2: begin
        data = 16'h55;
        if (aborting_q) step_d = RESET;
        else if (op_i == OP_PROGRAM) step_d = PROGRAM;
        else if (op_i == OP_BUFFER_PROGRAM) step_d = BUFFER_LOAD;
        else step_d = ERASE_SETUP;
      end
      PROGRAM: begin
        data   = 16'hA0;
        step_d = WORD;
      end
      BUFFER_LOAD: {data, step_d} = {16'h25, BUFFER_COUNT};
      BUFFER_COUNT: {data, step_d} = {9'd0, count_i, BUFFER_DATA};
      BUFFER_DATA: {data, step_d} = {queue_data_i, last_word ? BUFFER_CONFIRM : BUFFER_DATA};
      BUFFER_CONFIRM: data = 16'h29;
      ERASE_SETUP: {data, step_d} = {16'h80, UNLOCK_3};
      UNLOCK_3: {data, step_d} = {16'hAA, UNLOCK_4};
      UNLOCK_4: {data, step_d} = {16'h55, op_i == OP_CHIP_ERASE ? CHIP_ERASE : ERASE_OR_RESUME};
      CHIP_ERASE: data = 16'h10;
      ERASE_OR_RESUME: data = 16'h30;
      SUSPEND: data = 16'hB0;
      RESET: data = 16'hF0;
      default: ;
    endcase
  end

  wire final_write = step_q == WORD || step_q == BUFFER_CONFIRM || step_q == CHIP_ERASE ||
                     step_q == ERASE_OR_RESUME || step_q == SUSPEND || step_q == RESET;
  wire written = req_write_o && write_ready_i;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      step_q      <= NONE;
      began_q     <= 1'b0;
      ended_q     <= 1'b0;
      done_o      <= 1'b0;
      req_read_o  <= 1'b0;
      req_write_o <= 1'b0;
    end else begin
      if (start || ended_q) step_q <= step_d;
      began_q     <= start || (ended_q && !done_o);
      ended_q     <= written || rsp_valid_i;
      done_o      <= (written && final_write) || rsp_valid_i;
      req_read_o  <= began_q ? step_q == READ : req_read_o && !read_ready_i;
      req_write_o <= began_q ? step_q != READ : req_write_o && !write_ready_i;
    end
  end

  always @(posedge clk_i) begin
    req_data_o <= data;
    at_second_unlock_q <= step_q == UNLOCK_2 || step_q == UNLOCK_4;
    at_first_unlock_q <= step_q == UNLOCK_1 || step_q == UNLOCK_3 || step_q == PROGRAM ||
                         step_q == ERASE_SETUP || step_q == CHIP_ERASE || step_q == RESET;
    if (start) aborting_q <= start_abort_reset_i;

    if (rewind_i) begin
      offset_q <= address_i[7:0];
      words_q  <= {1'b0, count_i};
    end else begin
      if (queue_pop_o && !last_word) offset_q <= offset_q + (byte_mode_i ? 8'd1 : 8'd2);
      if (queue_pop_o || (ended_q && step_q == BUFFER_COUNT)) words_q <= words_q - 8'd1;
    end

    if (!rst_ni) begin
      read_data_o <= 16'd0;
    end else if (rsp_valid_i) begin
      read_data_o <= {byte_mode_i ? 8'd0 : rsp_data_i[15:8], rsp_data_i[7:0]};
    end
    if (rsp_valid_i) toggled_o <= rsp_data_i[6] != read_data_o[6];
  end

  assign queue_pop_o = ended_q && step_q == BUFFER_DATA;
  assign req_addr_o = at_first_unlock_q  ? FIRST_UNLOCK_ADDRESS :
                      at_second_unlock_q ? SECOND_UNLOCK_ADDRESS : {address_i[25:8], offset_q};

endmodule

`default_nettype wire
