// The register file. vf_nor_regs.vh describes each field.
//
// The counts start out safe for the slowest MX29GL512F at CLK_HZ and at any slower clock. A write
// to a register that a running command uses, or to one that cannot be written, gets SLVERR and
// changes nothing.
`default_nettype none

module vf_nor_registers #(
    parameter CLK_HZ         = 100_000_000,
    parameter BOARD_DELAY_NS = 20
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        wr_i,
    input  wire [ 7:0] wr_addr_i,
    input  wire [31:0] wr_data_i,
    output wire        wr_error_o,
    input  wire [ 7:0] rd_addr_i,
    output reg  [31:0] rd_data_o,

    output reg        start_o,
    output reg [ 3:0] op_o,
    output reg [ 4:0] timeout_log2_o,
    output reg [ 6:0] count_o,
    output reg [25:0] address_o,
    output reg [15:0] write_data_o,

    output reg [7:0] setup_o,
    output reg [7:0] access_o,
    output reg [7:0] page_o,
    output reg [7:0] float_o,
    output reg [7:0] pulse_o,
    output reg [7:0] hold_o,

    output reg [ 9:0] time_base_o,
    output reg        may_suspend_o,
    output reg [11:0] gap_us_o,
    output reg [11:0] stay_us_o,
    output reg        wp_no,
    output reg        irq_o,

    input wire        busy_i,
    input wire        done_i,
    input wire        suspended_i,
    input wire        chip_ready_i,
    input wire [ 2:0] result_i,
    input wire        byte_mode_i,
    input wire [ 7:0] level_i,
    input wire [15:0] read_data_i
);

  `include "vf_nor_regs.vh"

  // The count that lasts at least `ns`.
  function integer count(input integer ns);
    count = (ns * ((CLK_HZ + 999) / 1000) + 999_999) / 1_000_000 - 1;
  endfunction

  // The U-12G's limits. One more nanosecond puts each capture after the data, never at its edge.
  localparam TAA = 120, TPA = 30, TDF = 20, TASO = 15, TWP = 35, TWC = 120;
  localparam SAFE_SETUP = count(TASO);
  localparam SAFE_ACCESS = count(TAA - TASO + BOARD_DELAY_NS + 1);
  localparam SAFE_PAGE = count(TPA + BOARD_DELAY_NS + 1);
  localparam SAFE_FLOAT = count(TDF + BOARD_DELAY_NS);
  localparam SAFE_PULSE = count(TWP);
  localparam SAFE_HOLD = count(TWC - TASO - TWP);
  localparam SAFE_TIME_BASE = count(1000);

  // Verilog-2005 has no static assertion: a module that does not exist stops the build instead.
  generate
    if (CLK_HZ < 1 || CLK_HZ > 1_000_000_000 ||
        BOARD_DELAY_NS < 0 || SAFE_ACCESS > 255) begin : g_check
      vf_nor_error_CLK_HZ_or_BOARD_DELAY_NS_is_out_of_range error ();
    end
  endgenerate

  reg irq_enable_q, done_q;

  // The address comes a clock ahead of the write, so its decoding can have that clock.
  reg to_control_q, to_status_q, to_command_q, to_address_q, to_write_data_q;
  reg to_read_timing_q, to_write_timing_q, to_time_base_q, to_suspend_q;
  wire idle = !busy_i && !start_o && !done_i;  // So BUSY falls as DONE rises.

  always @(posedge clk_i) begin
    to_control_q <= wr_addr_i == REG_CONTROL;
    to_status_q <= wr_addr_i == REG_STATUS;
    to_command_q <= wr_addr_i == REG_COMMAND && idle &&
                    wr_data_i[COMMAND_OP_LSB+:COMMAND_OP_BITS] <= OP_FLUSH;
    to_address_q <= wr_addr_i == REG_ADDRESS && idle;
    to_write_data_q <= wr_addr_i == REG_WRITE_DATA && idle;
    to_read_timing_q <= wr_addr_i == REG_READ_TIMING;
    to_write_timing_q <= wr_addr_i == REG_WRITE_TIMING;
    to_time_base_q <= wr_addr_i == REG_TIME_BASE;
    to_suspend_q <= wr_addr_i == REG_SUSPEND;
  end

  assign wr_error_o = !(to_control_q || to_status_q || to_command_q || to_address_q ||
                        to_write_data_q || to_read_timing_q || to_write_timing_q ||
                        to_time_base_q || to_suspend_q);

  wire start = wr_i && to_command_q;
  wire acknowledge = wr_i && to_status_q && wr_data_i[STATUS_DONE_BIT];
  wire done_d = done_i || (done_q && !acknowledge && !start);

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      start_o        <= 1'b0;
      done_q         <= 1'b0;
      irq_o          <= 1'b0;
      irq_enable_q   <= 1'b0;
      wp_no          <= 1'b1;
      may_suspend_o  <= 1'b1;
      op_o           <= OP_READ;
      timeout_log2_o <= 5'd0;
      count_o        <= 7'd0;
      address_o      <= 26'd0;
      write_data_o   <= 16'd0;
      setup_o        <= SAFE_SETUP[7:0];
      access_o       <= SAFE_ACCESS[7:0];
      page_o         <= SAFE_PAGE[7:0];
      float_o        <= SAFE_FLOAT[7:0];
      pulse_o        <= SAFE_PULSE[7:0];
      hold_o         <= SAFE_HOLD[7:0];
      time_base_o    <= SAFE_TIME_BASE[9:0];
      gap_us_o       <= 12'd400;
      stay_us_o      <= 12'd100;
    end else begin
      start_o <= start;
      done_q  <= done_d;
      irq_o   <= done_d && irq_enable_q;

      if (wr_i && to_control_q) begin
        irq_enable_q  <= wr_data_i[CONTROL_IRQ_ENABLE_BIT];
        wp_no         <= !wr_data_i[CONTROL_WRITE_PROTECT_BIT];
        may_suspend_o <= wr_data_i[CONTROL_SUSPEND_BIT];
      end
      if (start) begin
        op_o           <= wr_data_i[COMMAND_OP_LSB+:COMMAND_OP_BITS];
        timeout_log2_o <= wr_data_i[COMMAND_TIMEOUT_LSB+:COMMAND_TIMEOUT_BITS];
        count_o        <= wr_data_i[COMMAND_COUNT_LSB+:COMMAND_COUNT_BITS];
      end
      if (wr_i && to_address_q) address_o <= wr_data_i[ADDRESS_BYTE_LSB+:ADDRESS_BYTE_BITS];
      if (wr_i && to_write_data_q) begin
        write_data_o <= wr_data_i[WRITE_DATA_WORD_LSB+:WRITE_DATA_WORD_BITS];
      end
      if (wr_i && to_read_timing_q) begin
        setup_o  <= wr_data_i[READ_TIMING_SETUP_LSB+:READ_TIMING_SETUP_BITS];
        access_o <= wr_data_i[READ_TIMING_ACCESS_LSB+:READ_TIMING_ACCESS_BITS];
        page_o   <= wr_data_i[READ_TIMING_PAGE_LSB+:READ_TIMING_PAGE_BITS];
        float_o  <= wr_data_i[READ_TIMING_FLOAT_LSB+:READ_TIMING_FLOAT_BITS];
      end
      if (wr_i && to_write_timing_q) begin
        pulse_o <= wr_data_i[WRITE_TIMING_PULSE_LSB+:WRITE_TIMING_PULSE_BITS];
        hold_o  <= wr_data_i[WRITE_TIMING_HOLD_LSB+:WRITE_TIMING_HOLD_BITS];
      end
      if (wr_i && to_time_base_q) begin
        time_base_o <= wr_data_i[TIME_BASE_CLOCKS_LSB+:TIME_BASE_CLOCKS_BITS];
      end
      if (wr_i && to_suspend_q) begin
        gap_us_o  <= wr_data_i[SUSPEND_GAP_LSB+:SUSPEND_GAP_BITS];
        stay_us_o <= wr_data_i[SUSPEND_STAY_LSB+:SUSPEND_STAY_BITS];
      end
    end
  end

  always @* begin
    rd_data_o = 32'd0;
    case (rd_addr_i)
      REG_ID: begin
        rd_data_o[ID_VERSION_LSB+:ID_VERSION_BITS] = VERSION_CURRENT;
        rd_data_o[ID_CORE_LSB+:ID_CORE_BITS] = CORE_NOR;
      end
      REG_CONTROL: begin
        rd_data_o[CONTROL_IRQ_ENABLE_BIT] = irq_enable_q;
        rd_data_o[CONTROL_WRITE_PROTECT_BIT] = !wp_no;
        rd_data_o[CONTROL_SUSPEND_BIT] = may_suspend_o;
      end
      REG_STATUS: begin
        rd_data_o[STATUS_BUSY_BIT] = !idle;
        rd_data_o[STATUS_DONE_BIT] = done_q;
        rd_data_o[STATUS_SUSPENDED_BIT] = suspended_i;
        rd_data_o[STATUS_READY_BIT] = chip_ready_i;
        rd_data_o[STATUS_RESULT_LSB+:STATUS_RESULT_BITS] = result_i;
        rd_data_o[STATUS_BYTE_MODE_BIT] = byte_mode_i;
        rd_data_o[STATUS_LEVEL_LSB+:STATUS_LEVEL_BITS] = level_i;
      end
      REG_COMMAND: begin
        rd_data_o[COMMAND_OP_LSB+:COMMAND_OP_BITS] = op_o;
        rd_data_o[COMMAND_TIMEOUT_LSB+:COMMAND_TIMEOUT_BITS] = timeout_log2_o;
        rd_data_o[COMMAND_COUNT_LSB+:COMMAND_COUNT_BITS] = count_o;
      end
      REG_ADDRESS: rd_data_o[ADDRESS_BYTE_LSB+:ADDRESS_BYTE_BITS] = address_o;
      REG_WRITE_DATA: rd_data_o[WRITE_DATA_WORD_LSB+:WRITE_DATA_WORD_BITS] = write_data_o;
      REG_READ_DATA: rd_data_o[READ_DATA_WORD_LSB+:READ_DATA_WORD_BITS] = read_data_i;
      REG_READ_TIMING: begin
        rd_data_o[READ_TIMING_SETUP_LSB+:READ_TIMING_SETUP_BITS] = setup_o;
        rd_data_o[READ_TIMING_ACCESS_LSB+:READ_TIMING_ACCESS_BITS] = access_o;
        rd_data_o[READ_TIMING_PAGE_LSB+:READ_TIMING_PAGE_BITS] = page_o;
        rd_data_o[READ_TIMING_FLOAT_LSB+:READ_TIMING_FLOAT_BITS] = float_o;
      end
      REG_WRITE_TIMING: begin
        rd_data_o[WRITE_TIMING_PULSE_LSB+:WRITE_TIMING_PULSE_BITS] = pulse_o;
        rd_data_o[WRITE_TIMING_HOLD_LSB+:WRITE_TIMING_HOLD_BITS] = hold_o;
      end
      REG_TIME_BASE: rd_data_o[TIME_BASE_CLOCKS_LSB+:TIME_BASE_CLOCKS_BITS] = time_base_o;
      REG_SUSPEND: begin
        rd_data_o[SUSPEND_GAP_LSB+:SUSPEND_GAP_BITS] = gap_us_o;
        rd_data_o[SUSPEND_STAY_LSB+:SUSPEND_STAY_BITS] = stay_us_o;
      end
      default: ;
    endcase
  end

endmodule

`default_nettype wire
