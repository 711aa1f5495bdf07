// vf_nor_ctrl with a chip on its pins.
`default_nettype none

// The skipping of idle clocks writes into the timer, and the warning points there.
`verilator_config
lint_off -rule MULTIDRIVEN -file "*/vf_nor_timer.v" -match "*"
`verilog

module vf_nor_bench #(
    // The fastest clock that a rig may have. The first counts are then safe at every slower one.
    parameter CLK_HZ = 400_000_000
) (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire vcc_i,
    input  wire byte_mode_i,
    input  wire ready_wired_i,  // Without it the controller's RY/BY# input is tied high.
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

    input  wire [ 3:0] s_axi_arid_i,
    input  wire [25:0] s_axi_araddr_i,
    input  wire [ 7:0] s_axi_arlen_i,
    input  wire [ 2:0] s_axi_arsize_i,
    input  wire [ 1:0] s_axi_arburst_i,
    input  wire        s_axi_arvalid_i,
    output wire        s_axi_arready_o,
    output wire [ 3:0] s_axi_rid_o,
    output wire [31:0] s_axi_rdata_o,
    output wire [ 1:0] s_axi_rresp_o,
    output wire        s_axi_rlast_o,
    output wire        s_axi_rvalid_o,
    input  wire        s_axi_rready_i,

    // The pins, for tests to look at.
    output wire        nor_ce_no,
    output wire        nor_oe_no,
    output wire        nor_we_no,
    output wire        nor_reset_no,
    output wire [24:0] nor_a_o,
    output wire [15:0] nor_dq_o,
    output wire [15:0] nor_dq_oe_o,

    output logic [31:0] idle_clocks_o,
    input  wire         skip_i,
    input  wire  [31:0] skip_clocks_i
);

  wire nor_wp_no, nor_byte_no, ry_by_n;
  wire [15:0] chip_dq, chip_dq_oe;
  wire [15:0] nor_dq_i = (chip_dq & chip_dq_oe) | (nor_dq_o & nor_dq_oe_o);
  wire nor_ry_by_ni = ry_by_n || !ready_wired_i;

  vf_nor_ctrl #(.CLK_HZ(CLK_HZ)) ctrl (.*);

  vf_nor_split #(
      .PART("MX29GL512F")
  ) flash (
      .vcc       (vcc_i),
      .ce_n      (nor_ce_no),
      .oe_n      (nor_oe_no),
      .we_n      (nor_we_no),
      .reset_n   (nor_reset_no),
      .wp_n      (nor_wp_no),
      .byte_n    (nor_byte_no),
      .acc_hv    (1'b0),
      .a9_hv     (1'b0),
      .a         (nor_a_o),
      .dq_i      (nor_dq_o),
      .dq_host_oe(nor_dq_oe_o),
      .dq_o      (chip_dq),
      .dq_oe     (chip_dq_oe),
      .ry_by_n   (ry_by_n)
  );

`ifdef VF_NETLIST
  // A netlist does not show when it takes a word, so capture stays unchecked.
  assign idle_clocks_o = 0;
`else
  // The PHY's register takes the pins at every edge. It keeps a word at the one that ends READ.
  always @(posedge clk_i) begin
    if (rst_ni && ctrl.phy.phase_q[ctrl.phy.READ] && ctrl.phy.last_q) flash.sample();
  end

  // ---- Skipping idle clocks. While the controller waits, only vf_nor_timer moves.

  `define TIMER ctrl.sequencer.timer

  // Whatever else happens shows in one of these within a few clocks.
  wire [5:0] watched = {ctrl.sequencer.state_q, `TIMER.gap_over_o, ctrl.chip_ready};
  wire active = !ctrl.phy_idle || ctrl.sequencer.scripted || s_axi_rvalid_o || `TIMER.poll_o ||
                `TIMER.taps[ctrl.timeout_log2] != `TIMER.tap_q;
  logic [5:0] watched_q;
  logic [3:0] stable_q;

  always @(posedge clk_i) begin
    watched_q <= watched;
    stable_q  <= {stable_q[2:0], 1'b1};
    if (!rst_ni || active || watched != watched_q) stable_q <= 0;
    if (s_axi_arvalid_i && s_axi_arready_o) stable_q <= 0;
  end

  wire gap_runs = !`TIMER.gap_load_i && !`TIMER.gap_over_o;
  wire timeout_runs = !`TIMER.restart_i && !`TIMER.pause_i;

  // The clocks before the tick that ends the gap or brings a poll.
  function automatic [31:0] clocks_to_event();
    logic [31:0] ticks = 1 << 20;
    logic [31:0] between_polls = ((1 << ctrl.timeout_log2) - 1) >> 4;
    logic [31:0] before_poll = ~32'(`TIMER.elapsed_q) & between_polls;
    if (gap_runs) ticks = 32'(`TIMER.gap_q);
    if (timeout_runs && before_poll < ticks) ticks = before_poll;
    if (`TIMER.tick_q && ticks == 0) return 0;
    return 32'(`TIMER.prescaler_q) + 1 + (ticks - 32'(`TIMER.tick_q)) * (32'(ctrl.time_base) + 1);
  endfunction

  always_comb begin
    idle_clocks_o = 0;
    if (&stable_q && !active && watched == watched_q) idle_clocks_o = clocks_to_event();
  end

  // How often the prescaler is 0 in the next `clocks` clocks. Each time makes a tick a clock later.
  function automatic [31:0] wraps(input [31:0] clocks);
    if (clocks <= 32'(`TIMER.prescaler_q)) return 0;
    return (clocks - 32'(`TIMER.prescaler_q) - 1) / (32'(ctrl.time_base) + 1) + 1;
  endfunction

  always @(posedge skip_i) begin
    if (skip_clocks_i != 0) begin
      automatic logic [31:0] all = wraps(skip_clocks_i);
      automatic logic [31:0] earlier = wraps(skip_clocks_i - 1);
      automatic logic [27:0] ticks = 28'(earlier) + 28'(`TIMER.tick_q);
      `TIMER.tick_q <= all != earlier;
      `TIMER.prescaler_q <= `TIMER.prescaler_q +
                            10'(all * (32'(ctrl.time_base) + 1) - skip_clocks_i);
      if (gap_runs) `TIMER.gap_q <= `TIMER.gap_q - 13'(ticks);
      if (timeout_runs) `TIMER.elapsed_q <= `TIMER.elapsed_q + ticks;
    end
  end

  `undef TIMER
`endif

endmodule

`default_nettype wire
