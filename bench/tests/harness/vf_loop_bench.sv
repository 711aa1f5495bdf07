// A stand-in for a controller, to test the rig: a stream loopback, a timer, a NAND chip whose pins
// are register bits, and ways to break AXI on request.
/* verilator lint_off MULTIDRIVEN */
/* verilator lint_off PINCONNECTEMPTY */
/* verilator lint_off UNUSEDSIGNAL */
module vf_loop_bench (
    input  wire clk_i, rst_ni, vcc_i, clk90_i, skip_i,
    output wire irq_o, need_clk90_o,

    input  wire [ 7:0] s_axil_awaddr_i, s_axil_araddr_i,
    input  wire [31:0] s_axil_wdata_i,
    input  wire [ 3:0] s_axil_wstrb_i,
    input  wire        s_axil_awvalid_i, s_axil_wvalid_i, s_axil_bready_i,
    input  wire        s_axil_arvalid_i, s_axil_rready_i,
    output wire        s_axil_awready_o, s_axil_wready_o, s_axil_bvalid_o,
    output wire        s_axil_arready_o, s_axil_rvalid_o,
    output wire [ 1:0] s_axil_bresp_o, s_axil_rresp_o,
    output wire [31:0] s_axil_rdata_o,

    input  wire [15:0] s_axis_tdata_i,
    input  wire        s_axis_tvalid_i, s_axis_tlast_i, m_axis_tready_i,
    output wire [15:0] m_axis_tdata_o,
    output wire        s_axis_tready_o, m_axis_tvalid_o, m_axis_tlast_o,

    output wire [31:0] idle_clocks_o,
    input  wire [31:0] skip_clocks_i
);

  localparam [7:0] SCRATCH = 0, TIMER = 4, PINS = 8, FAULTS = 12, QUARTERS = 16, UNRESET = 20;

  logic [31:0] scratch_q, timer_q, quarters_q, unreset_q, rd_data_i;
  logic [11:0] pins_q;
  logic [5:0] faults_q;
  logic [1:0] ready_q;
  logic timing_q, toggle_q;
  wire wr_o, rd_o, bvalid, rvalid, out_valid, rb_n;
  wire [7:0] wr_addr_o, rd_addr_o, chip_io;
  wire [15:0] out_data;
  wire [31:0] wr_data_o, rdata;

  vf_axil_slave registers (
      .wr_error_i(wr_addr_o > FAULTS), .s_axil_bvalid_o(bvalid), .s_axil_rvalid_o(rvalid),
      .s_axil_rdata_o(rdata), .*);

  vf_fifo #(.WIDTH(17), .DEPTH_LOG2(3)) fifo (
      .clk_i, .rst_ni, .clear_i(1'b0), .level_o(),
      .in_data_i({s_axis_tlast_i, s_axis_tdata_i}), .in_valid_i(s_axis_tvalid_i),
      .in_ready_o(s_axis_tready_o), .out_data_o({m_axis_tlast_o, out_data}),
      .out_valid_o(out_valid), .out_ready_i(m_axis_tready_i));

  assign m_axis_tvalid_o = out_valid && !(faults_q[0] && toggle_q);
  assign m_axis_tdata_o  = out_data ^ {15'b0, faults_q[1] && toggle_q};
  assign s_axil_bvalid_o = bvalid || faults_q[2];
  assign s_axil_rvalid_o = rvalid && !faults_q[3];
  assign s_axil_rdata_o  = rdata ^ {31'b0, faults_q[4] && toggle_q};
  assign need_clk90_o    = faults_q[5];

  // The interrupt comes when the timer has run out and the chip is ready.
  assign irq_o = timing_q && timer_q == 0 && ready_q[1];
  assign idle_clocks_o = timer_q != 0 ? timer_q : '1;

  always @(posedge skip_i) if (timer_q != 0) timer_q <= timer_q - skip_clocks_i;
  always @(posedge clk90_i) quarters_q <= rst_ni ? quarters_q + 32'(clk_i) : 0;

  always @(posedge clk_i) begin
    toggle_q <= !toggle_q;
    ready_q  <= {ready_q[0], rb_n};
    if (timer_q != 0) timer_q <= timer_q - 1;
    if (wr_o) begin
      if (wr_addr_o == SCRATCH) {scratch_q, unreset_q} <= {2{wr_data_o}};
      if (wr_addr_o == TIMER) {timing_q, timer_q} <= {1'b1, wr_data_o};
      if (wr_addr_o == PINS) pins_q <= wr_data_o[11:0];
      if (wr_addr_o == FAULTS) faults_q <= wr_data_o[5:0];
    end
    if (!rst_ni) {scratch_q, timer_q, timing_q, pins_q, faults_q} <= 0;
  end

  always_comb begin
    case (rd_addr_o)
      TIMER: rd_data_i = timer_q;
      PINS: rd_data_i = {23'b0, rb_n, chip_io};
      QUARTERS: rd_data_i = quarters_q;
      UNRESET: rd_data_i = unreset_q;
      default: rd_data_i = scratch_q;
    endcase
  end

  vf_nand_split #(.PART("MX30LF1G18AC")) flash (
      .vcc(vcc_i), .ce_n(!pins_q[8]), .cle(pins_q[9]), .ale(1'b0), .we_n(!pins_q[10]),
      .re_n(!pins_q[11]), .wp_n(1'b1), .pt(1'b0), .io_i(pins_q[7:0]), .io_host_oe({8{pins_q[9]}}),
      .io_o(chip_io), .io_oe(), .rb_n);

endmodule
