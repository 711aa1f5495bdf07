// vf_onfi_ctrl with its chips, for the harness. The first chip is `flash`; any others share its bus.
`default_nettype none

// Skipping idle clocks moves two of the sequencer's counters on from here.
`verilator_config
lint_off -rule MULTIDRIVEN -file "*/vf_onfi_sequencer.v" -match "*"
`verilog

module vf_onfi_bench #(
    parameter int IO_WIDTH       = 8,
    parameter int CHIPS          = 1,
    parameter int ECC_BITS       = 0,
    parameter int ECC_PAGE_BYTES = 2048
) (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire vcc_i,
    input  wire pt_i,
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

    output wire [31:0] idle_clocks_o,
    input  wire        skip_i,
    input  wire [31:0] skip_clocks_i
);

  wire [CHIPS-1:0] nand_ce_no, nand_rb_ni;
  wire nand_cle_o, nand_ale_o, nand_we_no, nand_re_no, nand_wp_no, nand_io_oe_o;
  wire [IO_WIDTH-1:0] nand_io_o;
  logic [IO_WIDTH-1:0] nand_io_i;

`ifdef VF_NETLIST
  vf_onfi_ctrl ctrl (.*);
  assign idle_clocks_o = 0;
  wire [CHIPS-1:0] captures = 0;  // A netlist does not show when, so capture stays unchecked.
`else
  vf_onfi_ctrl #(
      .IO_WIDTH      (IO_WIDTH),
      .CHIPS         (CHIPS),
      .ECC_BITS      (ECC_BITS),
      .ECC_PAGE_BYTES(ECC_PAGE_BYTES)
  ) ctrl (.*);

  // The PHY's register takes the pins at every edge. It keeps a word at the one that brings a token
  // to the end of the line. A READ or POLL ends only then, so the chip is still the one that was read.
  wire token_arrives = ctrl.phy.sample_line_q[2] || |ctrl.phy.entry[1:0];
  wire [CHIPS-1:0] captures = token_arrives && rst_ni && !ctrl.abort ? ctrl.phy.chip_q : 0;

  // With every gap over and no data inside, only the watchdog and the pause of a POLL move.
  wire gaps_over = ctrl.phy_idle && ctrl.phy.whr_done && ctrl.phy.rhw_done && ctrl.phy.adl_done &&
      ctrl.phy.cs_done && ctrl.phy.ww_done && ctrl.phy.rr_done && ctrl.phy.wb_done &&
      &ctrl.phy.rb_fresh_q;
  wire drained = ctrl.read_empty && !ctrl.ecc_busy;
  wire resting = !ctrl.active && (ctrl.halted || !ctrl.busy_q);
  wire waiting = ctrl.phy_valid && ctrl.phy_wait && !ctrl.sequencer.progress_q &&
      (nand_rb_ni & ctrl.phy.chip_q) == 0 && !ctrl.phy_ready;
  wire pausing = ctrl.sequencer.state_q == ctrl.sequencer.POLL_PAUSE;
  wire [32:0] to_timeout = ctrl.sequencer.watchdog_q - 33'd2;
  wire [15:0] pause_left = {ctrl.sequencer.interval_q, 8'd0} - ctrl.sequencer.pause_q;
  wire [32:0] to_poll = 33'(pause_left) - 33'd1;
  wire [32:0] left = pausing && $signed(to_poll) < $signed(to_timeout) ? to_poll : to_timeout;

  assign idle_clocks_o = !gaps_over || !drained ? 0 :
                         resting ? '1 :
                         (waiting || pausing) && !left[32] ? left[31:0] : 0;

  always @(posedge skip_i) begin
    if (!resting) ctrl.sequencer.watchdog_q <= ctrl.sequencer.watchdog_q - 33'(skip_clocks_i);
    if (pausing) ctrl.sequencer.pause_q <= ctrl.sequencer.pause_q + 16'(skip_clocks_i);
  end
`endif

  wire [IO_WIDTH-1:0] chip_io[CHIPS];
  wire [IO_WIDTH-1:0] chip_oe[CHIPS];

  // The bus has pull-ups, so that a chip without power reads as FFh.
  always_comb begin
    nand_io_i = nand_io_oe_o ? nand_io_o : '1;
    for (int i = 0; i < CHIPS; ++i) nand_io_i &= chip_io[i] | ~chip_oe[i];
  end

`define VF_ONFI_PINS(n) \
    .vcc(vcc_i), .ce_n(nand_ce_no[n]), .cle(nand_cle_o), .ale(nand_ale_o), .we_n(nand_we_no), \
    .re_n(nand_re_no), .wp_n(nand_wp_no), .pt(pt_i), .io_i(nand_io_o), \
    .io_host_oe({IO_WIDTH{nand_io_oe_o}}), .io_o(chip_io[n]), .io_oe(chip_oe[n]), .rb_n(nand_rb_ni[n])

  vf_nand_split #(.IO_WIDTH(IO_WIDTH)) flash (`VF_ONFI_PINS(0));
  always @(posedge clk_i) if (captures[0]) flash.sample();

  for (genvar n = 1; n < CHIPS; ++n) begin : others
    vf_nand_split #(.IO_WIDTH(IO_WIDTH)) chip (`VF_ONFI_PINS(n));
    always @(posedge clk_i) if (captures[n]) others[n].chip.sample();
  end

`undef VF_ONFI_PINS

endmodule

`default_nettype wire
