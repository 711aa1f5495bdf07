// A NAND chip whose pins cocotb drives. Yours would hold your controller too.
`timescale 1ns / 1ps
module top (
    input  wire       ce_n,
    input  wire       cle,
    input  wire       ale,
    input  wire       we_n,
    input  wire       re_n,
    input  wire       host_drives,
    input  wire [7:0] to_chip,
    output wire [7:0] from_chip,
    output wire [7:0] chip_drives,
    output wire       rb_n
);
  vf_nand_split #(.PART("MX30LF1G18AC"), .OPTIONS("power_up=done")) flash (
      .vcc(1'b1), .ce_n, .cle, .ale, .we_n, .re_n, .wp_n(1'b1), .pt(1'b0), .rb_n,
      .io_i(to_chip), .io_host_oe({8{host_drives}}), .io_o(from_chip), .io_oe(chip_drives));
endmodule
