// The controller as a user builds it: its own CLK_HZ, the pads, the inout shell, and four-state
// logic with a reset of one clock. It boots, programs and erases with no set-up at all.
`timescale 1ns / 1ps
`default_nettype none

module vf_nor_boot_tb #(
    parameter CLK_HZ    = 100_000_000,
    parameter BYTE_MODE = 0
);

  `include "vf_nor_regs.vh"

  reg clk_i = 0, rst_ni = 0;
  initial forever #(0.5e9 / CLK_HZ) clk_i = !clk_i;

  reg [7:0] s_axil_awaddr_i, s_axis_tdata_i;
  reg [31:0] s_axil_wdata_i;
  reg [25:0] s_axi_araddr_i;
  reg s_axil_awvalid_i = 0, s_axis_tvalid_i = 0, s_axi_arvalid_i = 0;

  wire byte_mode_i = BYTE_MODE != 0;
  wire s_axil_wvalid_i = s_axil_awvalid_i, s_axil_arvalid_i = 0;
  wire s_axil_bready_i = 1, s_axil_rready_i = 1, s_axi_rready_i = 1;
  wire [3:0] s_axil_wstrb_i = 4'hF, s_axi_arid_i = 0;
  wire [7:0] s_axil_araddr_i = 0, s_axi_arlen_i = 0;
  wire [2:0] s_axi_arsize_i = 2;
  wire [1:0] s_axi_arburst_i = 1;

  /* verilator lint_off UNUSEDSIGNAL */
  wire irq_o, s_axil_awready_o, s_axil_wready_o, s_axil_bvalid_o, s_axil_arready_o, s_axil_rvalid_o;
  wire s_axis_tready_o, s_axi_arready_o, s_axi_rlast_o, s_axi_rvalid_o;
  wire [1:0] s_axil_bresp_o, s_axil_rresp_o, s_axi_rresp_o;
  wire [31:0] s_axil_rdata_o, s_axi_rdata_o;
  wire [3:0] s_axi_rid_o;
  /* verilator lint_on UNUSEDSIGNAL */
  wire nor_ce_no, nor_oe_no, nor_we_no, nor_reset_no, nor_wp_no, nor_byte_no;
  wire [24:0] nor_a_o;
  wire [15:0] nor_dq_o, nor_dq_oe_o, nor_dq_i, dq;
  tri1 nor_ry_by_ni;

  vf_nor_ctrl #(.CLK_HZ(CLK_HZ)) ctrl (.*);
  vf_nor_pads pads (.dq_i(nor_dq_o), .dq_oe_i(nor_dq_oe_o), .dq_o(nor_dq_i), .dq_io(dq));

  vf_nor #(
      .PART   ("MX29GL512FU-12G"),
      .OPTIONS("board_delay=20ns busy_scale=0.0002")
  ) flash (
      .vcc(1'b1), .ce_n(nor_ce_no), .oe_n(nor_oe_no), .we_n(nor_we_no), .reset_n(nor_reset_no),
      .wp_n(nor_wp_no), .byte_n(nor_byte_no), .acc_hv(1'b0), .a9_hv(1'b0), .a(nor_a_o), .dq(dq),
      .ry_by_n(nor_ry_by_ni));

  // The tasks work at falling edges, where the outputs have settled.
  task write(input [7:0] offset, input [31:0] value);
    {s_axil_awaddr_i, s_axil_wdata_i, s_axil_awvalid_i} = {offset, value, 1'b1};
    while (s_axil_awready_o !== 1) @(negedge clk_i);
    @(negedge clk_i) s_axil_awvalid_i = 0;
    if (s_axil_bresp_o !== 0) $fatal(1, "the write to %h was refused", offset);
  endtask

  task send(input [7:0] data);
    {s_axis_tdata_i, s_axis_tvalid_i} = {data, 1'b1};
    while (s_axis_tready_o !== 1) @(negedge clk_i);
    @(negedge clk_i) s_axis_tvalid_i = 0;
  endtask

  task expect_word(input [25:0] address, input [31:0] word);
    {s_axi_araddr_i, s_axi_arvalid_i} = {address, 1'b1};
    while (s_axi_arready_o !== 1) @(negedge clk_i);
    @(negedge clk_i) s_axi_arvalid_i = 0;
    while (s_axi_rvalid_o !== 1) @(negedge clk_i);
    if (s_axi_rdata_o !== word) $fatal(1, "%h reads %h, not %h", address, s_axi_rdata_o, word);
  endtask

  task start(input [3:0] op, input [31:0] address, input [31:0] count);
    write(REG_ADDRESS, address);
    write(REG_COMMAND, 32'(op) << COMMAND_OP_LSB | 12 << COMMAND_TIMEOUT_LSB |
                       count << COMMAND_COUNT_LSB);
  endtask

  task await;
    while (irq_o !== 1) @(negedge clk_i);
  endtask

  localparam SECTOR = 128 * 1024;

  initial begin
    @(posedge clk_i);
    @(negedge clk_i) rst_ni = 1;
    expect_word(0, 32'hFFFF_FFFF);
    write(REG_CONTROL, 1 << CONTROL_IRQ_ENABLE_BIT | 1 << CONTROL_SUSPEND_BIT);

    for (int i = 1; i <= 4; i++) send(8'(17 * i));
    start(OP_BUFFER_PROGRAM, 0, BYTE_MODE ? 3 : 1);
    await;
    write(REG_WRITE_DATA, 32'hFF5A);
    start(OP_PROGRAM, SECTOR, 0);
    await;
    expect_word(SECTOR, 32'hFFFF_FF5A);

    start(OP_SECTOR_ERASE, SECTOR, 0);
    expect_word(0, 32'h4433_2211);
    if (irq_o !== 0) $fatal(1, "the read did not suspend the erase");
    expect_word(SECTOR, 32'hFFFF_FFFF);
    $finish;
  end

  initial #2ms $fatal(1, "the controller hangs");

endmodule

`default_nettype wire
