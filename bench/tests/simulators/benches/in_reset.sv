// Three controllers that never leave a synchronous reset, each with an inout shell and its twin.
// Until the first clock their pins have whatever the simulator starts them with.
`timescale 1ns / 1ps
/* verilator lint_off PINCONNECTEMPTY */
module in_reset;
  logic clk = 0;
  initial forever #5 clk = !clk;

  logic ce_n, cle, ale, we_n, re_n, wp_n, cs_n, sclk, nor_ce_n, oe_n, nor_we_n, reset_n, byte_n;
  logic [24:0] a;
  logic [15:0] value, enable;
  logic rst = 1;

  always @(posedge clk) begin
    {ce_n, cle, ale, we_n, re_n, wp_n} <= rst ? 6'b100110 : 6'($urandom);
    {cs_n, sclk} <= rst ? 2'b10 : 2'($urandom);
    {nor_ce_n, oe_n, nor_we_n, reset_n, byte_n} <= rst ? 5'b11111 : 5'($urandom);
    {a, value, enable} <= rst ? 0 : 57'($urandom);
  end

  wire [7:0] io = enable[0] ? value[7:0] : 'z;
  wire [3:0] sio = enable[0] ? value[3:0] : 'z;
  wire [15:0] dq = enable[0] ? value : 'z;

  `define NAND .vcc(1'b1), .ce_n, .cle, .ale, .we_n, .re_n, .wp_n, .pt(1'b0), .rb_n()
  `define NOR .vcc(1'b1), .ce_n(nor_ce_n), .oe_n, .we_n(nor_we_n), .reset_n, .wp_n, .byte_n, \
      .acc_hv(1'b0), .a9_hv(1'b0), .a, .ry_by_n()

  vf_nand #(.PART("MX30LF1G18AC")) nand_inout (`NAND, .io);
  vf_nand_split #(.PART("MX30LF1G18AC")) nand_split (
      `NAND, .io_i(value[7:0]), .io_host_oe(enable[7:0]), .io_o(), .io_oe());
  vf_spinand #(.PART("MX35UF1GE4AC")) spi_inout (.vcc(1'b1), .cs_n, .sclk, .sio);
  vf_spinand_split #(.PART("MX35UF1GE4AC")) spi_split (
      .vcc(1'b1), .cs_n, .sclk, .sio_i(value[3:0]), .sio_host_oe(enable[3:0]), .sio_o(), .sio_oe());
  vf_nor #(.PART("MX29GL512F")) nor_inout (`NOR, .dq);
  vf_nor_split #(.PART("MX29GL512F")) nor_split (
      `NOR, .dq_i(value), .dq_host_oe(enable), .dq_o(), .dq_oe());

  initial begin
    #1 $display("> %b", {ce_n, cle, ale, we_n, re_n, cs_n, sclk, nor_ce_n, oe_n, nor_we_n, reset_n,
                         byte_n, enable[3:0]});
    #1000 rst = 0;
    $finish;
  end
endmodule
