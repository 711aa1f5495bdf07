// vf_qspi_ctrl with its pin registers and a chip, for the harness.
`default_nettype none

// The skipping of idle clocks writes into the sequencer, and the warning points there.
`verilator_config
lint_off -rule MULTIDRIVEN -file "*/vf_qspi_sequencer.v" -match "*"
`verilog

module vf_qspi_bench (
    input  wire clk_i,
    input  wire clk90_i,
    output wire need_clk90_o,
    input  wire no_clk90_i,    // Stands for a design without a quadrature clock.
    input  wire rst_ni,
    input  wire vcc_i,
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
    input  wire [31:0] skip_clocks_i,

    // While the driver tries capture points, the chip is not told of them. They are counted instead.
    input  wire         probing_i,
    output logic [31:0] probed_words_o,

    // The pins, for tests to watch.
    output wire       cs_n_o,
    output wire       sclk_o,
    output wire [3:0] sio_o,
    output wire [3:0] sio_host_oe_o
);

  wire pads_cs_n_o;
  wire [1:0] pads_sclk_o, pads_phase_o;
  wire [3:0] pads_sio_o, pads_sio_oe_o, pads_sio_i;
  wire [3:0] host_sio, chip_sio, chip_oe;

  vf_qspi_ctrl ctrl (.*);

  vf_qspi_ddr ddr (
      .clk_i,
      .clk90_i,
      .cs_n_i      (pads_cs_n_o),
      .sclk_i      (pads_sclk_o),
      .sio_i       (pads_sio_o),
      .sio_oe_i    (pads_sio_oe_o),
      .phase_i     (pads_phase_o & {1'b1, !no_clk90_i}),
      .sio_o       (pads_sio_i),
      .pin_cs_n_o  (cs_n_o),
      .pin_sclk_o  (sclk_o),
      .pin_sio_o   (host_sio),
      .pin_sio_oe_o(sio_host_oe_o),
      .pin_sio_i   (sio_o)
  );

  vf_spinand_split flash (
      .vcc        (vcc_i),
      .cs_n       (cs_n_o),
      .sclk       (sclk_o),
      .sio_i      (host_sio),
      .sio_host_oe(sio_host_oe_o),
      .sio_o      (chip_sio),
      .sio_oe     (chip_oe)
  );

  // The lanes have pull-ups, so that a chip without power reads as FFh.
  assign sio_o = (host_sio | ~sio_host_oe_o) & (chip_sio | ~chip_oe);

  wire odd_phase = pads_phase_o[0] && !no_clk90_i;

  initial probed_words_o = 0;

`ifdef VF_NETLIST
  // A netlist does not show when it takes a word, so capture stays unchecked.
  assign need_clk90_o  = odd_phase;
  assign idle_clocks_o = 0;
`else
  // The quadrature clock doubles the cost of a clock, so it runs only while bits are expected.
  assign need_clk90_o  = odd_phase && ctrl.phy.in_flight_q;

  // The lanes reach the PHY two clocks after a pad register took them. So a word is taken in the
  // clock in which its token is two places from the end, by the edge of the chosen phase. For
  // phase 0 that is the edge which brings the token there.
  wire checking = rst_ni && !probing_i;
  wire token_arrives = ctrl.phy.sample_line_q[3] || (ctrl.phy.rose_q && ctrl.phy.entry[2]);
  wire token_is_there = ctrl.phy.sample_line_q[2];

  always @(posedge clk_i) if (token_arrives && ddr.phase_i == 0 && checking) flash.sample();
  always @(posedge clk90_i) if (token_is_there && ddr.phase_i == 1 && checking) flash.sample();
  always @(negedge clk_i) if (token_is_there && ddr.phase_i == 2 && checking) flash.sample();
  always @(negedge clk90_i) if (token_is_there && ddr.phase_i == 3 && checking) flash.sample();

  always @(posedge clk_i) if (probing_i && token_is_there) probed_words_o <= probed_words_o + 1;

  // Once the gap counter has run out, nothing moves between operations, and only the sequencer's
  // two timers between polls. Neither may be carried past its limit.
  wire quiet = ctrl.phy_idle && &ctrl.phy.gap_q && !ctrl.frame && !ctrl.phy.stale_q &&
      !ctrl.phy.settling_q && !ctrl.phy.any_tristated_q && !ctrl.abort_op;
  wire pausing = ctrl.sequencer.state_q == ctrl.sequencer.PAUSE &&
      ctrl.sequencer.pause_q < ctrl.interval;
  wire [31:0] to_poll = 32'(ctrl.interval) - 32'(ctrl.sequencer.pause_q);
  wire [31:0] to_timeout = ctrl.sequencer.expired_q ? '1 : ctrl.timeout - ctrl.sequencer.elapsed_q;

  assign idle_clocks_o = !quiet ? 0 : !ctrl.registers.busy_q ? '1 : !pausing ? 0 :
      to_poll < to_timeout ? to_poll : to_timeout;

  always @(posedge skip_i) begin
    if (pausing) begin
      ctrl.sequencer.pause_q   <= ctrl.sequencer.pause_q + 16'(skip_clocks_i);
      ctrl.sequencer.elapsed_q <= ctrl.sequencer.elapsed_q + skip_clocks_i;
    end
  end
`endif

endmodule

`default_nettype wire
