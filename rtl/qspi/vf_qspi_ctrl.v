// A controller for SPI flash on one, two or four lanes. Software describes an operation as Linux's
// spi_mem_op does (opcode, address, dummy clocks, data); docs/qspi-controller.md is the manual.
//
// Promises
//   - SCLK runs at up to the clock itself, without a gap between bytes while the streams keep up.
//   - A stalled stream pauses SCLK, for any time, and loses nothing.
//   - A poll ends in a match or a timeout; ABORT ends anything else.
//   - Once BUS and GAPS are set, no sequence of operations shortens a gap.
//
// Assumes vf_qspi_pads, or vf_qspi_ddr, on the pads_* ports.
`default_nettype none

module vf_qspi_ctrl (
    input wire clk_i,
    input wire rst_ni,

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

    output wire [7:0] m_axis_tdata_o,
    output wire       m_axis_tlast_o,
    output wire       m_axis_tvalid_o,
    input  wire       m_axis_tready_i,

    output wire irq_o,

    output wire       pads_cs_n_o,
    output wire [1:0] pads_sclk_o,
    output wire [3:0] pads_sio_o,
    output wire [3:0] pads_sio_oe_o,
    output wire [1:0] pads_phase_o,
    input  wire [3:0] pads_sio_i
);

  // A byte is asked for up to 20 clocks before it leaves the queue, and one comes every second clock.
  localparam QUEUE_LOG2 = 4;

  wire wr, wr_error;
  wire [7:0] wr_addr, rd_addr;
  wire [31:0] wr_data, rd_data;

  wire start, abort_op, done, timed_out, aborted;
  wire [1:0] opcode_lanes, addr_lanes, data_lanes, data;
  wire [2:0] addr_bytes;
  wire [5:0] dummy;
  wire [7:0] opcode, mask, match;
  wire [15:0] interval;
  wire [23:0] length;
  wire [31:0] addr, timeout;

  wire mode3, wp_n;
  wire [3:0] cs_setup, cs_hold;
  wire [4:0] capture;
  wire [7:0] divider, cs_high, release_clocks, settle;

  wire frame, item_valid, item_taken, item_send, item_receive, item_last, phy_idle;
  wire [1:0] item_lanes;
  wire [5:0] item_periods;
  wire [7:0] item_byte, rx_byte;
  wire rx_valid, rx_last, queue_push;
  wire [QUEUE_LOG2:0] queued;

  // Reads have no side effects, and the sequencer keeps its own count of the queue's room.
  wire unused_rd, unused_queue_ready;

  vf_axil_slave #(.ADDR_WIDTH(8)) axil (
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

  vf_qspi_registers registers (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .wr_i          (wr),
      .wr_addr_i     (wr_addr),
      .wr_data_i     (wr_data),
      .wr_error_o    (wr_error),
      .rd_addr_i     (rd_addr),
      .rd_data_o     (rd_data),
      .irq_o         (irq_o),
      .start_o       (start),
      .abort_o       (abort_op),
      .opcode_o      (opcode),
      .opcode_lanes_o(opcode_lanes),
      .addr_o        (addr),
      .addr_bytes_o  (addr_bytes),
      .addr_lanes_o  (addr_lanes),
      .dummy_o       (dummy),
      .data_o        (data),
      .data_lanes_o  (data_lanes),
      .length_o      (length),
      .mask_o        (mask),
      .match_o       (match),
      .interval_o    (interval),
      .timeout_o     (timeout),
      .done_i        (done),
      .timed_out_i   (timed_out),
      .aborted_i     (aborted),
      .value_i       (rx_byte),
      .queued_i      (queued),
      .divider_o     (divider),
      .capture_o     (capture),
      .mode3_o       (mode3),
      .wp_n_o        (wp_n),
      .cs_setup_o    (cs_setup),
      .cs_hold_o     (cs_hold),
      .cs_high_o     (cs_high),
      .release_o     (release_clocks),
      .settle_o      (settle)
  );

  vf_qspi_sequencer #(.QUEUE_LOG2(QUEUE_LOG2)) sequencer (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .start_i       (start),
      .abort_i       (abort_op),
      .opcode_i      (opcode),
      .opcode_lanes_i(opcode_lanes),
      .addr_i        (addr),
      .addr_bytes_i  (addr_bytes),
      .addr_lanes_i  (addr_lanes),
      .dummy_i       (dummy),
      .data_i        (data),
      .data_lanes_i  (data_lanes),
      .length_i      (length),
      .mask_i        (mask),
      .match_i       (match),
      .interval_i    (interval),
      .timeout_i     (timeout),
      .done_o        (done),
      .timed_out_o   (timed_out),
      .aborted_o     (aborted),
      .tx_data_i     (s_axis_tdata_i),
      .tx_valid_i    (s_axis_tvalid_i),
      .tx_ready_o    (s_axis_tready_o),
      .queue_push_o  (queue_push),
      .queue_pop_i   (m_axis_tvalid_o && m_axis_tready_i),
      .frame_o       (frame),
      .item_valid_o  (item_valid),
      .item_byte_o   (item_byte),
      .item_periods_o(item_periods),
      .item_lanes_o  (item_lanes),
      .item_send_o   (item_send),
      .item_receive_o(item_receive),
      .item_last_o   (item_last),
      .item_taken_i  (item_taken),
      .phy_idle_i    (phy_idle),
      .rx_valid_i    (rx_valid),
      .rx_byte_i     (rx_byte)
  );

  vf_qspi_phy phy (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .divider_i     (divider),
      .capture_i     (capture),
      .mode3_i       (mode3),
      .wp_n_i        (wp_n),
      .cs_setup_i    (cs_setup),
      .cs_hold_i     (cs_hold),
      .cs_high_i     (cs_high),
      .release_i     (release_clocks),
      .settle_i      (settle),
      .frame_i       (frame),
      .item_valid_i  (item_valid),
      .item_byte_i   (item_byte),
      .item_periods_i(item_periods),
      .item_lanes_i  (item_lanes),
      .item_send_i   (item_send),
      .item_receive_i(item_receive),
      .item_last_i   (item_last),
      .item_taken_o  (item_taken),
      .idle_o        (phy_idle),
      .rx_valid_o    (rx_valid),
      .rx_byte_o     (rx_byte),
      .rx_last_o     (rx_last),
      .cs_n_o        (pads_cs_n_o),
      .sclk_o        (pads_sclk_o),
      .sio_o         (pads_sio_o),
      .sio_oe_o      (pads_sio_oe_o),
      .phase_o       (pads_phase_o),
      .sio_i         (pads_sio_i)
  );

  vf_fifo #(.WIDTH(9), .DEPTH_LOG2(QUEUE_LOG2)) queue (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (1'b0),
      .in_data_i  ({rx_last, rx_byte}),
      .in_valid_i (queue_push),
      .in_ready_o (unused_queue_ready),
      .out_data_o ({m_axis_tlast_o, m_axis_tdata_o}),
      .out_valid_o(m_axis_tvalid_o),
      .out_ready_i(m_axis_tready_i),
      .level_o    (queued)
  );

endmodule

`default_nettype wire
