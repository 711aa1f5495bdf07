// A controller for asynchronous ONFI NAND: a queue of instructions behind AXI4-Lite, data on two
// byte-wide AXI4-Streams, and optional BCH. docs/onfi-controller.md is its manual.
//
//   s_axil -> registers -> queue -> sequencer -> PHY <-> pins
//   s_axis -> (BCH) ----------------^            |
//   m_axis <- (BCH) <- read buffer <-------------+
//
// Promises
//   - No sequence of instructions makes a gap on the pins shorter than its count.
//   - A stall on any AXI channel loses nothing. Only CONTROL.ABORT withdraws a byte from m_axis.
//   - A bus cycle takes two clocks at best, on 8 or 16 bits.
`default_nettype none

module vf_onfi_ctrl #(
    parameter IO_WIDTH       = 8,    // 8 or 16.
    parameter CHIPS          = 1,    // 1 to 4.
    parameter ECC_BITS       = 0,    // 0 for no BCH engine, 4, or 8 for both strengths.
    parameter ECC_PAGE_BYTES = 2048  // The largest main area that it corrects: 2048 or 4096.
) (
    input  wire clk_i,
    input  wire rst_ni,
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

    output wire [7:0] m_axis_tdata_o,
    output wire       m_axis_tlast_o,
    output wire       m_axis_tvalid_o,
    input  wire       m_axis_tready_i,

    output wire [   CHIPS-1:0] nand_ce_no,
    output wire                nand_cle_o,
    output wire                nand_ale_o,
    output wire                nand_we_no,
    output wire                nand_re_no,
    output wire                nand_wp_no,
    output wire [IO_WIDTH-1:0] nand_io_o,
    output wire                nand_io_oe_o,
    input  wire [IO_WIDTH-1:0] nand_io_i,
    input  wire [   CHIPS-1:0] nand_rb_ni
);

  `include "vf_onfi_regs.vh"

  // Verilog-2005 has no elaboration error, so a wrong parameter asks for a module that says so.
  generate
    if (IO_WIDTH != 8 && IO_WIDTH != 16) begin : g_bad_width
      IO_WIDTH_must_be_8_or_16 error ();
    end
    if (CHIPS < 1 || CHIPS > 4) begin : g_bad_chips
      CHIPS_must_be_1_to_4 error ();
    end
    if (ECC_BITS != 0 && ECC_BITS != 4 && ECC_BITS != 8) begin : g_bad_ecc
      ECC_BITS_must_be_0_4_or_8 error ();
    end
    if (ECC_PAGE_BYTES != 2048 && ECC_PAGE_BYTES != 4096) begin : g_bad_page
      ECC_PAGE_BYTES_must_be_2048_or_4096 error ();
    end
  endgenerate

  wire wr, wr_error, rd;
  wire [7:0] wr_addr, rd_addr;
  wire [31:0] wr_data, rd_data;

  wire [31:0] timeout, ecc_layout, pulse, turn, setup, sampling;
  wire abort, overflow, ecc_changed, ecc_ok, ecc_busy;
  wire active, halted, done, timed_out, invalid, stalled;

  wire [31:0] instr, result;
  wire [8:0] instr_level;
  wire instr_push, instr_valid, instr_ready, unused_instr_room;
  wire result_valid, result_ready, result_room;

  wire [7:0] write_data, read_data, status, page_failed;
  wire [6:0] page_corrected;
  wire [3:0] page_worst;
  wire wide, ecc, write_valid, write_ready, status_valid, status_ready, page_valid;
  wire word_valid, word_last, read_room, read_empty, read_ecc, read_last, read_valid, read_ready;

  wire [IO_WIDTH-1:0] phy_data, sample;
  wire [CHIPS-1:0] chips_ready;
  wire phy_valid, phy_ready, phy_idle, sample_valid;
  wire phy_command, phy_address, phy_write, phy_read, phy_wait, phy_select, phy_enable, phy_protect;

  wire unused_fields = ^{setup, sampling, ecc_layout};

  // Work moves only forward through these stages, and each shows it before the one before lets go.
  reg busy_q;
  always @(posedge clk_i) begin
    busy_q <= instr_push || instr_level != 9'd0 || active || !phy_idle || !read_empty || ecc_busy;
  end

  vf_axil_slave #(
      .ADDR_WIDTH(8)
  ) axil (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .s_axil_awaddr_i(s_axil_awaddr_i),
      .s_axil_awvalid_i(s_axil_awvalid_i),
      .s_axil_awready_o(s_axil_awready_o),
      .s_axil_wdata_i(s_axil_wdata_i),
      .s_axil_wstrb_i(s_axil_wstrb_i),
      .s_axil_wvalid_i(s_axil_wvalid_i),
      .s_axil_wready_o(s_axil_wready_o),
      .s_axil_bresp_o(s_axil_bresp_o),
      .s_axil_bvalid_o(s_axil_bvalid_o),
      .s_axil_bready_i(s_axil_bready_i),
      .s_axil_araddr_i(s_axil_araddr_i),
      .s_axil_arvalid_i(s_axil_arvalid_i),
      .s_axil_arready_o(s_axil_arready_o),
      .s_axil_rdata_o(s_axil_rdata_o),
      .s_axil_rresp_o(s_axil_rresp_o),
      .s_axil_rvalid_o(s_axil_rvalid_o),
      .s_axil_rready_i(s_axil_rready_i),
      .wr_o(wr),
      .wr_addr_o(wr_addr),
      .wr_data_o(wr_data),
      .wr_error_i(wr_error),
      .rd_o(rd),
      .rd_addr_o(rd_addr),
      .rd_data_i(rd_data)
  );

  vf_onfi_registers #(
      .IO_WIDTH(IO_WIDTH),
      .CHIPS(CHIPS),
      .ECC_BITS(ECC_BITS),
      .ECC_PAGE_BYTES(ECC_PAGE_BYTES)
  ) registers (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .wr_i(wr),
      .wr_addr_i(wr_addr),
      .wr_data_i(wr_data),
      .wr_error_o(wr_error),
      .rd_i(rd),
      .rd_addr_i(rd_addr),
      .rd_data_o(rd_data),
      .irq_o(irq_o),
      .instr_valid_o(instr_push),
      .instr_level_i(instr_level),
      .overflow_o(overflow),
      .abort_o(abort),
      .result_i(result),
      .result_valid_i(result_valid),
      .result_ready_o(result_ready),
      .busy_i(busy_q),
      .halted_i(halted),
      .chips_ready_i(chips_ready),
      .done_i(done),
      .timed_out_i(timed_out),
      .invalid_i(invalid),
      .stalled_i(stalled),
      .timeout_o(timeout),
      .ecc_o(ecc_layout),
      .ecc_changed_o(ecc_changed),
      .pulse_o(pulse),
      .turn_o(turn),
      .setup_o(setup),
      .sample_o(sampling)
  );

  vf_fifo #(
      .WIDTH(32),
      .DEPTH_LOG2(8)
  ) queue (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .clear_i(abort),
      .in_data_i(wr_data),
      .in_valid_i(instr_push),
      .in_ready_o(unused_instr_room),
      .out_data_o(instr),
      .out_valid_o(instr_valid),
      .out_ready_i(instr_ready),
      .level_o(instr_level)
  );

  vf_onfi_sequencer #(
      .IO_WIDTH(IO_WIDTH),
      .CHIPS(CHIPS)
  ) sequencer (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .clear_i(abort),
      .instr_i(instr),
      .instr_valid_i(instr_valid),
      .instr_ready_o(instr_ready),
      .timeout_i(timeout),
      .ecc_ok_i(ecc_ok),
      .halt_i(overflow),
      .active_o(active),
      .halted_o(halted),
      .done_o(done),
      .timed_out_o(timed_out),
      .invalid_o(invalid),
      .stalled_o(stalled),
      .wide_o(wide),
      .ecc_o(ecc),
      .write_data_i(write_data),
      .write_valid_i(write_valid),
      .write_ready_o(write_ready),
      .read_valid_o(word_valid),
      .read_last_o(word_last),
      .read_room_i(read_room),
      .status_o(status),
      .status_valid_o(status_valid),
      .status_ready_i(status_ready),
      .result_room_i(result_room),
      .phy_valid_o(phy_valid),
      .phy_ready_i(phy_ready),
      .phy_command_o(phy_command),
      .phy_address_o(phy_address),
      .phy_write_o(phy_write),
      .phy_read_o(phy_read),
      .phy_wait_o(phy_wait),
      .phy_select_o(phy_select),
      .phy_enable_o(phy_enable),
      .phy_protect_o(phy_protect),
      .phy_data_o(phy_data),
      .phy_sample_valid_i(sample_valid),
      .phy_sample_i(sample[7:0])
  );

  vf_onfi_phy #(
      .IO_WIDTH(IO_WIDTH),
      .CHIPS(CHIPS)
  ) phy (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .wp_i(pulse[PULSE_WP_LSB+:PULSE_WP_BITS]),
      .wh_i(pulse[PULSE_WH_LSB+:PULSE_WH_BITS]),
      .rp_i(pulse[PULSE_RP_LSB+:PULSE_RP_BITS]),
      .reh_i(pulse[PULSE_REH_LSB+:PULSE_REH_BITS]),
      .whr_i(turn[TURN_WHR_LSB+:TURN_WHR_BITS]),
      .rhw_i(turn[TURN_RHW_LSB+:TURN_RHW_BITS]),
      .adl_i(turn[TURN_ADL_LSB+:TURN_ADL_BITS]),
      .wb_i(turn[TURN_WB_LSB+:TURN_WB_BITS]),
      .cs_i(setup[SETUP_CS_LSB+:SETUP_CS_BITS]),
      .ww_i(setup[SETUP_WW_LSB+:SETUP_WW_BITS]),
      .rr_i(setup[SETUP_RR_LSB+:SETUP_RR_BITS]),
      .rb_i(sampling[SAMPLE_RB_LSB+:SAMPLE_RB_BITS]),
      .capture_i(sampling[SAMPLE_CAPTURE_LSB+:SAMPLE_CAPTURE_BITS]),
      .valid_i(phy_valid),
      .ready_o(phy_ready),
      .command_i(phy_command),
      .address_i(phy_address),
      .write_i(phy_write),
      .read_i(phy_read),
      .wait_i(phy_wait),
      .select_i(phy_select),
      .enable_i(phy_enable),
      .protect_i(phy_protect),
      .data_i(phy_data),
      .cancel_i(abort),
      .sample_valid_o(sample_valid),
      .sample_o(sample),
      .idle_o(phy_idle),
      .chips_ready_o(chips_ready),
      .nand_ce_no(nand_ce_no),
      .nand_cle_o(nand_cle_o),
      .nand_ale_o(nand_ale_o),
      .nand_we_no(nand_we_no),
      .nand_re_no(nand_re_no),
      .nand_wp_no(nand_wp_no),
      .nand_io_o(nand_io_o),
      .nand_io_oe_o(nand_io_oe_o),
      .nand_io_i(nand_io_i),
      .nand_rb_ni(nand_rb_ni)
  );

  vf_onfi_read_buffer #(
      .IO_WIDTH(IO_WIDTH)
  ) read_buffer (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .clear_i(abort),
      .data_i(sample),
      .wide_i(wide),
      .ecc_i(ecc),
      .last_i(word_last),
      .valid_i(word_valid),
      .room_o(read_room),
      .empty_o(read_empty),
      .data_o(read_data),
      .ecc_o(read_ecc),
      .last_o(read_last),
      .valid_o(read_valid),
      .ready_i(read_ready)
  );

  vf_onfi_results results (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .clear_i(abort),
      .status_i(status),
      .status_valid_i(status_valid),
      .status_ready_o(status_ready),
      .page_valid_i(page_valid),
      .page_failed_i(page_failed),
      .page_corrected_i(page_corrected),
      .page_worst_i(page_worst),
      .room_o(result_room),
      .result_o(result),
      .result_valid_o(result_valid),
      .result_ready_i(result_ready)
  );

  generate
    if (ECC_BITS != 0) begin : g_ecc
      vf_bch #(
          .MAX_T(ECC_BITS),
          .MAX_PAGE_BYTES(ECC_PAGE_BYTES)
      ) bch (
          .clk_i(clk_i),
          .rst_ni(rst_ni),
          .clear_i(abort || ecc_changed),
          .steps_i(ecc_layout[ECC_STEPS_LSB+:ECC_STEPS_BITS]),
          .spare_bytes_i(ecc_layout[ECC_SPARE_LSB+:ECC_SPARE_BITS]),
          .t8_i(ecc_layout[ECC_STRONG_BIT]),
          .config_ok_o(ecc_ok),
          .wr_ecc_i(ecc),
          .wr_data_i(s_axis_tdata_i),
          .wr_valid_i(s_axis_tvalid_i),
          .wr_ready_o(s_axis_tready_o),
          .wr_data_o(write_data),
          .wr_valid_o(write_valid),
          .wr_ready_i(write_ready),
          .rd_ecc_i(read_ecc),
          .rd_last_i(read_last),
          .rd_data_i(read_data),
          .rd_valid_i(read_valid),
          .rd_ready_o(read_ready),
          .rd_data_o(m_axis_tdata_o),
          .rd_last_o(m_axis_tlast_o),
          .rd_valid_o(m_axis_tvalid_o),
          .rd_ready_i(m_axis_tready_i),
          .done_o(page_valid),
          .corrected_o(page_corrected),
          .worst_o(page_worst),
          .failed_o(page_failed),
          .busy_o(ecc_busy)
      );
    end else begin : g_no_ecc
      wire unused_ecc = ^{ecc_changed, read_ecc};
      assign {write_data, write_valid, s_axis_tready_o} = {s_axis_tdata_i, s_axis_tvalid_i, write_ready};
      assign {m_axis_tdata_o, m_axis_tlast_o, m_axis_tvalid_o} = {read_data, read_last, read_valid};
      assign read_ready = m_axis_tready_i;
      assign {ecc_ok, ecc_busy, page_valid, page_failed, page_corrected, page_worst} = 22'd0;
    end
  endgenerate

endmodule

`default_nettype wire
