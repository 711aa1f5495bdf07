// A controller for the MX29GL512F parallel NOR flash: a read window that a CPU can boot from, and
// a sequencer that programs and erases. docs/nor-controller.md is its manual.
//
//   AXI4-Lite --> registers --> sequencer --> script --+
//   AXI4-Stream ------> queue -------------------^     +--> PHY --> pins
//   AXI4 read --> window ------------------------------+
//
// Promises
//   - The window works from reset with no set-up, and waits while the chip cannot give array data.
//   - Any stall on any channel is legal, loses nothing, and holds up no other channel.
//   - No output depends combinationally on an input.
//
// Assumes that the clock is no faster than CLK_HZ, and that the chip has power when reset ends.
`default_nettype none

module vf_nor_ctrl #(
    parameter CLK_HZ         = 100_000_000,
    parameter BOARD_DELAY_NS = 20,           // Pads and traces, out and back, for the first counts.
    parameter POWER_UP_US    = 500,          // How long RESET# is low: 20 to 4095.
    parameter ID_WIDTH       = 4
) (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire byte_mode_i,  // A strap, read during reset: the bus is 8 bits wide.
    output wire irq_o,

    input  wire [ 7:0] s_axil_awaddr_i,
    input  wire        s_axil_awvalid_i,
    output wire        s_axil_awready_o,
    input  wire [31:0] s_axil_wdata_i,
    input  wire [ 3:0] s_axil_wstrb_i,
    input  wire        s_axil_wvalid_i,
    output wire        s_axil_wready_o,
    output wire [ 1:0] s_axil_bresp_o,
    output wire        s_axil_bvalid_o,
    input  wire        s_axil_bready_i,
    input  wire [ 7:0] s_axil_araddr_i,
    input  wire        s_axil_arvalid_i,
    output wire        s_axil_arready_o,
    output wire [31:0] s_axil_rdata_o,
    output wire [ 1:0] s_axil_rresp_o,
    output wire        s_axil_rvalid_o,
    input  wire        s_axil_rready_i,

    input  wire [7:0] s_axis_tdata_i,
    input  wire       s_axis_tvalid_i,
    output wire       s_axis_tready_o,

    input  wire [ID_WIDTH-1:0] s_axi_arid_i,
    input  wire [        25:0] s_axi_araddr_i,
    input  wire [         7:0] s_axi_arlen_i,
    input  wire [         2:0] s_axi_arsize_i,
    input  wire [         1:0] s_axi_arburst_i,
    input  wire                s_axi_arvalid_i,
    output wire                s_axi_arready_o,
    output wire [ID_WIDTH-1:0] s_axi_rid_o,
    output wire [        31:0] s_axi_rdata_o,
    output wire [         1:0] s_axi_rresp_o,
    output wire                s_axi_rlast_o,
    output wire                s_axi_rvalid_o,
    input  wire                s_axi_rready_i,

    output wire        nor_ce_no,
    output wire        nor_oe_no,
    output wire        nor_we_no,
    output wire        nor_reset_no,
    output wire        nor_wp_no,
    output wire        nor_byte_no,
    output wire [24:0] nor_a_o,
    output wire [15:0] nor_dq_o,
    output wire [15:0] nor_dq_oe_o,
    input  wire [15:0] nor_dq_i,
    input  wire        nor_ry_by_ni   // Asynchronous. Tie it high if the board does not have it.
);

  localparam SECTOR_LOG2 = 17;

  reg byte_mode_q;
  (* async_reg = "true" *) reg [1:0] ready_sync_q;
  wire chip_ready = ready_sync_q[1];

  always @(posedge clk_i) begin
    if (!rst_ni) byte_mode_q <= byte_mode_i;
    ready_sync_q <= {ready_sync_q[0], nor_ry_by_ni};
  end

  assign nor_byte_no = !byte_mode_q;

  // ---- Registers

  wire wr, wr_error, unused_rd;
  wire [7:0] wr_addr, rd_addr;
  wire [31:0] wr_data, rd_data;

  wire start, busy, done, suspended, may_suspend;
  wire [2:0] result;
  wire [3:0] op;
  wire [4:0] timeout_log2;
  wire [6:0] count;
  wire [7:0] setup, access, page, float_count, pulse, hold, level;
  wire [9:0] time_base;
  wire [11:0] gap_us, stay_us;
  wire [15:0] write_data, read_data;
  wire [25:0] address;

  vf_axil_slave #(
      .ADDR_WIDTH(8)
  ) axil (
      .clk_i           (clk_i),
      .rst_ni          (rst_ni),
      .s_axil_awaddr_i (s_axil_awaddr_i),
      .s_axil_awvalid_i(s_axil_awvalid_i),
      .s_axil_awready_o(s_axil_awready_o),
      .s_axil_wdata_i  (s_axil_wdata_i),
      .s_axil_wstrb_i  (s_axil_wstrb_i),
      .s_axil_wvalid_i (s_axil_wvalid_i),
      .s_axil_wready_o (s_axil_wready_o),
      .s_axil_bresp_o  (s_axil_bresp_o),
      .s_axil_bvalid_o (s_axil_bvalid_o),
      .s_axil_bready_i (s_axil_bready_i),
      .s_axil_araddr_i (s_axil_araddr_i),
      .s_axil_arvalid_i(s_axil_arvalid_i),
      .s_axil_arready_o(s_axil_arready_o),
      .s_axil_rdata_o  (s_axil_rdata_o),
      .s_axil_rresp_o  (s_axil_rresp_o),
      .s_axil_rvalid_o (s_axil_rvalid_o),
      .s_axil_rready_i (s_axil_rready_i),
      .wr_o            (wr),
      .wr_addr_o       (wr_addr),
      .wr_data_o       (wr_data),
      .wr_error_i      (wr_error),
      .rd_o            (unused_rd),
      .rd_addr_o       (rd_addr),
      .rd_data_i       (rd_data)
  );

  vf_nor_registers #(
      .CLK_HZ        (CLK_HZ),
      .BOARD_DELAY_NS(BOARD_DELAY_NS)
  ) registers (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .wr_i          (wr),
      .wr_addr_i     (wr_addr),
      .wr_data_i     (wr_data),
      .wr_error_o    (wr_error),
      .rd_addr_i     (rd_addr),
      .rd_data_o     (rd_data),
      .start_o       (start),
      .op_o          (op),
      .timeout_log2_o(timeout_log2),
      .count_o       (count),
      .address_o     (address),
      .write_data_o  (write_data),
      .setup_o       (setup),
      .access_o      (access),
      .page_o        (page),
      .float_o       (float_count),
      .pulse_o       (pulse),
      .hold_o        (hold),
      .time_base_o   (time_base),
      .may_suspend_o (may_suspend),
      .gap_us_o      (gap_us),
      .stay_us_o     (stay_us),
      .wp_no         (nor_wp_no),
      .irq_o         (irq_o),
      .busy_i        (busy),
      .done_i        (done),
      .suspended_i   (suspended),
      .chip_ready_i  (chip_ready),
      .result_i      (result),
      .byte_mode_i   (byte_mode_q),
      .level_i       (level),
      .read_data_i   (read_data)
  );

  // ---- Commands

  wire flush, data_queued, queue_pop;
  wire [15:0] queue_data;
  wire start_op, start_read, start_suspend, start_resume, start_reset, start_abort_reset;
  wire script_done, toggled, script_read, script_write;
  wire [25:0] script_addr, window_addr;
  wire [15:0] script_data, rsp_data;
  wire window_waits, window_granted, window_page;
  wire [2:0] window_tag, rsp_tag;
  wire read_ready, write_ready, phy_idle, rsp_valid, rsp_for_window;

  vf_nor_queue queue (
      .clk_i          (clk_i),
      .rst_ni         (rst_ni),
      .flush_i        (flush),
      .byte_mode_i    (byte_mode_q),
      .s_axis_tdata_i (s_axis_tdata_i),
      .s_axis_tvalid_i(s_axis_tvalid_i),
      .s_axis_tready_o(s_axis_tready_o),
      .count_i        (count),
      .enough_o       (data_queued),
      .level_o        (level),
      .data_o         (queue_data),
      .pop_i          (queue_pop)
  );

  vf_nor_sequencer #(
      .POWER_UP_US(POWER_UP_US)
  ) sequencer (
      .clk_i              (clk_i),
      .rst_ni             (rst_ni),
      .time_base_i        (time_base),
      .may_suspend_i      (may_suspend),
      .gap_us_i           (gap_us),
      .stay_us_i          (stay_us),
      .start_i            (start),
      .op_i               (op),
      .timeout_log2_i     (timeout_log2),
      .busy_o             (busy),
      .suspended_o        (suspended),
      .done_o             (done),
      .result_o           (result),
      .data_queued_i      (data_queued),
      .flush_o            (flush),
      .window_waits_i     (window_waits),
      .other_sector_i     (window_addr[25:SECTOR_LOG2] != address[25:SECTOR_LOG2]),
      .window_granted_o   (window_granted),
      .start_op_o         (start_op),
      .start_read_o       (start_read),
      .start_suspend_o    (start_suspend),
      .start_resume_o     (start_resume),
      .start_reset_o      (start_reset),
      .start_abort_reset_o(start_abort_reset),
      .script_done_i      (script_done),
      .toggled_i          (toggled),
      .q5_i               (read_data[5]),
      .q1_i               (read_data[1]),
      .phy_idle_i         (phy_idle),
      .chip_ready_i       (chip_ready),
      .chip_reset_no      (nor_reset_no)
  );

  vf_nor_script script (
      .clk_i              (clk_i),
      .rst_ni             (rst_ni),
      .byte_mode_i        (byte_mode_q),
      .op_i               (op),
      .address_i          (address),
      .write_data_i       (write_data),
      .count_i            (count),
      .rewind_i           (!busy),
      .start_op_i         (start_op),
      .start_read_i       (start_read),
      .start_suspend_i    (start_suspend),
      .start_resume_i     (start_resume),
      .start_reset_i      (start_reset),
      .start_abort_reset_i(start_abort_reset),
      .done_o             (script_done),
      .read_data_o        (read_data),
      .toggled_o          (toggled),
      .queue_data_i       (queue_data),
      .queue_pop_o        (queue_pop),
      .req_read_o         (script_read),
      .req_write_o        (script_write),
      .req_addr_o         (script_addr),
      .req_data_o         (script_data),
      .read_ready_i       (read_ready),
      .write_ready_i      (write_ready),
      .rsp_valid_i        (rsp_valid && !rsp_for_window),
      .rsp_data_i         (rsp_data)
  );

  // ---- The window, and the bus that it shares with the script. The grant has always ended by the
  // time that the script makes a request.

  vf_nor_window #(
      .ID_WIDTH(ID_WIDTH)
  ) window (
      .clk_i          (clk_i),
      .rst_ni         (rst_ni),
      .byte_mode_i    (byte_mode_q),
      .s_axi_arid_i   (s_axi_arid_i),
      .s_axi_araddr_i (s_axi_araddr_i),
      .s_axi_arlen_i  (s_axi_arlen_i),
      .s_axi_arsize_i (s_axi_arsize_i),
      .s_axi_arburst_i(s_axi_arburst_i),
      .s_axi_arvalid_i(s_axi_arvalid_i),
      .s_axi_arready_o(s_axi_arready_o),
      .s_axi_rid_o    (s_axi_rid_o),
      .s_axi_rdata_o  (s_axi_rdata_o),
      .s_axi_rresp_o  (s_axi_rresp_o),
      .s_axi_rlast_o  (s_axi_rlast_o),
      .s_axi_rvalid_o (s_axi_rvalid_o),
      .s_axi_rready_i (s_axi_rready_i),
      .req_valid_o    (window_waits),
      .req_ready_i    (window_granted && read_ready),
      .req_addr_o     (window_addr),
      .req_page_o     (window_page),
      .req_tag_o      (window_tag),
      .page_lost_i    (script_read || script_write),
      .rsp_valid_i    (rsp_valid && rsp_for_window),
      .rsp_data_i     (rsp_data),
      .rsp_tag_i      (rsp_tag)
  );

  vf_nor_phy #(
      .TAG_WIDTH(4)
  ) phy (
      .clk_i        (clk_i),
      .rst_ni       (rst_ni),
      .byte_mode_i  (byte_mode_q),
      .setup_i      (setup),
      .access_i     (access),
      .page_i       (page),
      .float_i      (float_count),
      .pulse_i      (pulse),
      .hold_i       (hold),
      .req_read_i   (script_read || (window_granted && window_waits)),
      .req_write_i  (script_write),
      .req_page_i   (window_granted && window_page),
      .req_addr_i   (window_granted ? window_addr : script_addr),
      .req_data_i   (script_data),
      .req_tag_i    ({window_granted, window_tag}),
      .read_ready_o (read_ready),
      .write_ready_o(write_ready),
      .idle_o       (phy_idle),
      .rsp_valid_o  (rsp_valid),
      .rsp_data_o   (rsp_data),
      .rsp_tag_o    ({rsp_for_window, rsp_tag}),
      .ce_no        (nor_ce_no),
      .oe_no        (nor_oe_no),
      .we_no        (nor_we_no),
      .a_o          (nor_a_o),
      .dq_o         (nor_dq_o),
      .dq_oe_o      (nor_dq_oe_o),
      .dq_i         (nor_dq_i)
  );

endmodule

`default_nettype wire
