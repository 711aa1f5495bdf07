// The controller beside the chip. It has no tristates, so it takes the split shell.
module top (
    input logic clk,
    input logic rst,
    input logic [3:0] turnaround,
    output logic [7:0] id,
    output logic done,
    output logic rb_n,
    output logic [7:0] chip_oe
);
  logic ce_n, cle, ale, we_n, re_n, io_oe;
  logic [7:0] io_o, io_i;

  id_reader controller (.*);

  vf_nand_split #(.PART("MX30LF1G18AC"), .OPTIONS("power_up=done")) flash (
      .vcc(1'b1), .ce_n, .cle, .ale, .we_n, .re_n, .wp_n(1'b1), .pt(1'b0), .rb_n,
      .io_i(io_o), .io_host_oe({8{io_oe}}), .io_o(io_i), .io_oe(chip_oe));
endmodule
