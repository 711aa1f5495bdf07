// The controller, its tristate pads and the inout shell on a four-state simulator: no X leaves the
// reset, the lanes turn round, and a capture set too early reads X.
`timescale 1ns / 1ps

module pads_tb;
  `include "vf_qspi_regs.vh"

  localparam real QUARTER = 2.404;  // 104 MHz

  reg clk_i = 0, clk90_i, rst_ni = 0;
  initial clk90_i = 0;
  initial forever #(2 * QUARTER) clk_i = !clk_i;
  always @(clk_i) clk90_i <= #QUARTER clk_i;

  reg [7:0] s_axil_awaddr_i;
  reg [31:0] s_axil_wdata_i;
  reg s_axil_awvalid_i = 0;
  reg [31:0] to_send, received;
  initial to_send = 32'h1E_A5_3C_96;

  wire s_axil_wvalid_i = s_axil_awvalid_i;
  wire [3:0] s_axil_wstrb_i = 4'hF;
  wire [7:0] s_axil_araddr_i = 0, s_axis_tdata_i = to_send[31:24];
  wire s_axil_arvalid_i = 0, s_axil_bready_i = 1, s_axil_rready_i = 1;
  wire s_axis_tvalid_i = 1, m_axis_tready_i = 1;
  wire s_axil_awready_o, s_axil_wready_o, s_axil_bvalid_o, s_axil_arready_o, s_axil_rvalid_o;
  wire s_axis_tready_o, m_axis_tlast_o, m_axis_tvalid_o, irq_o, pads_cs_n_o, cs_n, sclk;
  wire [1:0] s_axil_bresp_o, s_axil_rresp_o, pads_sclk_o, pads_phase_o;
  wire [3:0] pads_sio_o, pads_sio_oe_o, pads_sio_i, sio;
  wire [7:0] m_axis_tdata_o;
  wire [31:0] s_axil_rdata_o;
  wire unused = &{s_axil_awready_o, s_axil_wready_o, s_axil_arready_o, s_axil_rvalid_o,
                  s_axil_rresp_o, s_axil_rdata_o, m_axis_tlast_o};

  vf_qspi_ctrl ctrl (.*);
  vf_qspi_pads pads (
      .clk_i     (clk_i),
      .clk90_i   (clk90_i),
      .cs_n_i    (pads_cs_n_o),
      .sclk_i    (pads_sclk_o),
      .sio_i     (pads_sio_o),
      .sio_oe_i  (pads_sio_oe_o),
      .phase_i   (pads_phase_o),
      .sio_o     (pads_sio_i),
      .pin_cs_n_o(cs_n),
      .pin_sclk_o(sclk),
      .pin_sio_io(sio)
  );
  // A bit is valid from 15 to 17.6 ns after its falling edge, which only the seventh quarter meets.
  vf_spinand #(.PART("MX35UF1GE4AC"), .OPTIONS("power_up=done board_delay=7ns")) flash (
      .vcc(1'b1), .cs_n(cs_n), .sclk(sclk), .sio(sio));

  always @(posedge clk_i) begin
    if (s_axis_tready_o) to_send <= to_send << 8;
    if (m_axis_tvalid_o) received <= {received[23:0], m_axis_tdata_o};
  end

  task write(input [7:0] offset, input [31:0] value);
    @(negedge clk_i) {s_axil_awaddr_i, s_axil_wdata_i, s_axil_awvalid_i} = {offset, value, 1'b1};
    wait (s_axil_bvalid_o);
    @(negedge clk_i) s_axil_awvalid_i = 0;
    if (s_axil_bresp_o !== 2'b00) $fatal(1, "the write to %h failed", offset);
  endtask

  task run(input [31:0] addr, input [31:0] op);
    write(REG_ADDR, addr);
    write(REG_OP, op);
    wait (irq_o);
    repeat (8) @(posedge clk_i);
  endtask

  task read_back(input [4:0] capture, input [31:0] expected);
    write(REG_BUS, 1 << BUS_WP_N_BIT | 32'(capture) << BUS_CAPTURE_LSB);
    run(0, 32'h0402_A8EB);
    if (received !== expected) $fatal(1, "capture %0d reads %h, not %h", capture, received, expected);
  endtask

  initial begin
    repeat (4) @(negedge clk_i);
    rst_ni = 1;
    write(REG_IRQ_ENABLE, 1 << IRQ_ENABLE_DONE_BIT);
    write(REG_GAPS, 32'h0B04_0422);
    write(REG_BUS, 1 << BUS_WP_N_BIT);
    write(REG_LENGTH, 4);
    run(32'hB011, 32'h0002_001F);  // Set QE.
    run(0, 32'h0002_6032);  // Quad load.
    read_back(7, 32'h1E_A5_3C_96);
    read_back(6, 'x);
    $finish;
  end

  initial #100_000 $fatal(1, "the controller did not finish");
endmodule
